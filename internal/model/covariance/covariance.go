// Package covariance evaluates a whole model in bulk from tables: covariance matrices,
// lists of lags, and the gradients of weighted sums of their entries.
package covariance

import (
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Point is a place and a time, or a lag.
type Point = form.Point

// Evaluator evaluates one model. It is not safe for concurrent use.
type Evaluator struct {
	model    kernels.Model
	variance float64
	terms    [][]form.Form
	forms    []form.Form
	embedded []Point
	nugget   float64 // the accumulated derivative by the nugget
}

// New returns an evaluator of values.
func New(model kernels.Model, dim int) (*Evaluator, error) {
	return build(model, dim, form.Tabulated)
}

// NewDifferentiable returns an evaluator that also supports the Pull methods.
func NewDifferentiable(model kernels.Model, dim int) (*Evaluator, error) {
	return build(model, dim, form.Differentiable)
}

func build(model kernels.Model, dim int, mode form.Mode) (*Evaluator, error) {
	kernel, err := kernels.New(model, dim)
	if err != nil {
		return nil, err
	}
	terms := kernel.(form.Source).Forms(mode)
	return &Evaluator{model: model, variance: Variance(model), terms: terms, forms: slices.Concat(terms...)}, nil
}

// Nugget returns the model's nugget.
func (e *Evaluator) Nugget() float64 { return e.model.Nugget }

// Variance returns K(0, 0), without the nugget.
func (e *Evaluator) Variance() float64 { return e.variance }

// Variance returns K(0, 0) of a valid model, without the nugget.
func Variance(model kernels.Model) (total float64) {
	for _, term := range model.Terms {
		total += term.Params["variance"][0]
	}
	return total
}

// embed returns the points, measured from origin, in a form's coordinates. Subtracting
// first keeps the digits of data that lie far from 0.
func (e *Evaluator) embed(f form.Form, origin Point, points []Point) []Point {
	if cap(e.embedded) < len(points) {
		e.embedded = make([]Point, 2*len(points))
	}
	embedded := e.embedded[:len(points)]
	for i := range points {
		embedded[i] = points[i].Sub(origin)
	}
	f.Embed(embedded, embedded)
	return embedded
}

// Row sets out[j] to K(from − to[j]), without the nugget.
func (e *Evaluator) Row(from Point, to []Point, out []float64) {
	clear(out[:len(to)])
	for _, f := range e.forms {
		f.Add(Point{}, e.embed(f, from, to), out)
	}
}

// Lags sets out[j] to K(lags[j]), without the nugget.
func (e *Evaluator) Lags(lags []Point, out []float64) { e.Row(Point{}, lags, out) }

// Matrix writes the covariance matrix of observations at the points into the upper
// triangle of a, which must hold zeros. The nugget is on the diagonal.
func (e *Evaluator) Matrix(points []Point, a *linalg.Matrix) {
	diagonal := e.Variance() + e.model.Nugget
	for i := range points {
		a.Set(i, i, diagonal)
	}
	for _, f := range e.forms {
		embedded := e.embed(f, points[0], points)
		for i := 1; i < len(points); i++ {
			f.Add(embedded[i-1], embedded[i:], a.Data[(i-1)*a.Stride+i:])
		}
	}
}

// PullLags accumulates the gradient of Σ_j weight[j]·K(lags[j]).
func (e *Evaluator) PullLags(lags []Point, weight []float64) {
	for _, f := range e.forms {
		f.Pull(Point{}, e.embed(f, Point{}, lags), weight)
	}
}

// PullNugget accumulates the gradient of weight·nugget.
func (e *Evaluator) PullNugget(weight float64) { e.nugget += weight }

// PullMatrix accumulates the gradient of Σ_(i≤j) weight_ij·a_ij, where a is what
// [Evaluator.Matrix] writes.
func (e *Evaluator) PullMatrix(points []Point, weight *linalg.Matrix) {
	trace := 0.0
	for i := range points {
		trace += weight.At(i, i)
	}
	e.PullNugget(trace)
	for _, f := range e.forms {
		embedded := e.embed(f, points[0], points)
		f.Pull(embedded[0], embedded[:1], []float64{trace})
		for i := 1; i < len(points); i++ {
			f.Pull(embedded[i-1], embedded[i:], weight.Data[(i-1)*weight.Stride+i:])
		}
	}
}

// Gradient returns what the Pull methods accumulated, in the order of [Flatten], and
// starts again from 0.
func (e *Evaluator) Gradient() []float64 {
	gradient := kernels.Model{Nugget: e.nugget}
	for i, term := range e.model.Terms {
		g := form.Gradient{}
		for name, values := range term.Params {
			g[name] = make([]float64, len(values))
		}
		for _, f := range e.terms[i] {
			f.Drain(g)
		}
		gradient.Terms = append(gradient.Terms, kernels.Term{Params: kernels.Params(g)})
	}
	e.nugget = 0
	return Flatten(gradient)
}
