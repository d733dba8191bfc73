package covariance

import (
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Evaluator serves callers that have not yet moved to [Compile].
type Evaluator struct{ *Kernel }

// New returns an evaluator of a stationary model.
func New(model kernels.Model, dim int) (*Evaluator, error) {
	m, err := Compile(model, dim)
	if err != nil {
		return nil, err
	}
	return &Evaluator{m.Kernel(form.Tabulated)}, nil
}

// Lags sets out[j] to the covariance at lags[j].
func (e *Evaluator) Lags(lags []form.Point, out []float64) {
	e.Kernel.Kernel.(*node.Lags).Lags(lags, out)
}

// Matrix is [Kernel.Observations] at some points.
func (e *Evaluator) Matrix(points []form.Point, a *linalg.Matrix) {
	_ = e.Locate(points)
	e.Observations(node.Rows(len(points)), a)
}

// Variance returns K(0, 0) of a valid model, without the nugget.
func Variance(model kernels.Model) (total float64) {
	for _, term := range model.Terms {
		total += term.Params["variance"][0]
	}
	return total
}

// Flatten lists the numbers of a model of named families, like θ.
func Flatten(model kernels.Model) (flat []float64) {
	for _, term := range model.Terms {
		family, _ := kernels.Lookup(term.Family)
		for _, p := range family.Parameters {
			flat = append(flat, term.Params[p.Name]...)
		}
	}
	return append(flat, model.Nugget)
}

// Unflatten undoes [Flatten].
func Unflatten(like kernels.Model, flat []float64) kernels.Model {
	model := like.Clone()
	for _, term := range model.Terms {
		family, _ := kernels.Lookup(term.Family)
		for _, p := range family.Parameters {
			flat = flat[copy(term.Params[p.Name], flat):]
		}
	}
	model.Nugget = flat[0]
	return model
}
