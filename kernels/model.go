package kernels

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Params holds parameter values by name. A scalar has one value, a vector d, and a
// matrix d × d in row order.
type Params map[string][]float64

// scalar returns a parameter's first value, or 0 if there is none.
func (p Params) scalar(name string) float64 {
	if len(p[name]) == 0 {
		return 0
	}
	return p[name][0]
}

func (p Params) clone() Params {
	c := maps.Clone(p)
	for name, values := range c {
		c[name] = slices.Clone(values)
	}
	return c
}

// Term is one summand of a model: a named family, or the family "mixture" with a
// Mixture and the single parameter variance. Any but "station" may also have the parameter
// "anisotropy": a symmetric, positive definite matrix A of determinant 1, which replaces each
// squared distance |h|² by hᵀA⁻¹h.
type Term struct {
	Family  string
	Params  Params
	Mixture *Mixture
	Flow    *Flow // nil unless the velocity varies from point to point

	varying *Nonstationary // set by [Nonstationary.Term]
}

// Model is a sum of terms, plus independent noise on each observation.
type Model struct {
	Terms  []Term  `json:"terms"`
	Nugget float64 `json:"nugget"` // the variance of the noise
}

// Clone returns a copy that shares no values with m.
func (m Model) Clone() Model {
	m.Terms = slices.Clone(m.Terms)
	for i, t := range m.Terms {
		m.Terms[i] = t.clone()
	}
	return m
}

func (t Term) clone() Term {
	if t.Params = t.Params.clone(); t.Mixture != nil {
		t.Mixture = t.Mixture.clone()
	}
	t.Flow = t.Flow.Clone()
	return t
}

// Kernel is a valid covariance function. It is safe for concurrent use.
type Kernel interface {
	// At returns K(h, u), without the nugget. It returns NaN unless len(h) is Dim.
	At(h []float64, u float64) float64
	// Dim returns the dimension of space.
	Dim() int
}

// New returns the covariance function of a stationary model in dim dimensions of space.
// Its error names the term, the parameter, its value and the rule that it breaks.
func New(model Model, dim int) (Kernel, error) {
	t, err := compile(model, dim)
	if err != nil {
		return nil, err
	}
	root, ok := t.root.(*node.Stationary)
	if model.HasFlow() {
		return nil, fault.Unsupported.Errorf("the model has a flow, so it is no function of the lag: leave the flow out for the covariance at the mean velocity")
	} else if !ok {
		return nil, fault.Unsupported.Errorf("the model varies from point to point, so it is no function of the lag: use NewPairwise")
	}
	return lagKernel{dim, sync.OnceValue(func() *node.Lags { return root.Lags(t.theta, form.Exact) })}, nil
}

type lagKernel struct {
	dim  int
	lags func() *node.Lags
}

func (k lagKernel) Dim() int { return k.dim }

func (k lagKernel) At(h []float64, u float64) float64 {
	if len(h) != k.dim {
		return math.NaN()
	}
	return k.lags().At(form.Lag(h, u))
}
