package kernels

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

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
// Mixture and the single parameter variance.
type Term struct {
	Family  string
	Params  Params
	Mixture *Mixture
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
		m.Terms[i].Params = t.Params.clone()
		if t.Mixture != nil {
			m.Terms[i].Mixture = t.Mixture.clone()
		}
	}
	return m
}

// Kernel is a valid covariance function. It is safe for concurrent use.
type Kernel interface {
	// At returns K(h, u), without the nugget. It returns NaN unless len(h) is Dim.
	At(h []float64, u float64) float64
	// Dim returns the dimension of space.
	Dim() int
}

// New returns the covariance function of a model in dim dimensions of space. Its
// error names the term, the parameter, its value and the rule that it breaks.
func New(model Model, dim int) (Kernel, error) {
	if dim < 1 || dim > 3 {
		return nil, fmt.Errorf("space has %d dimensions, but must have 1, 2 or 3", dim)
	}
	if len(model.Terms) == 0 {
		return nil, errors.New("the model has no terms: give at least one, such as the family l-matern")
	}
	if err := (Parameter{Name: "nugget", Kind: Scalar, Domain: nonNegative}).Check([]float64{model.Nugget}, dim); err != nil {
		return nil, err
	}
	k := &sum{dim: dim, model: model.Clone()}
	for i, term := range k.model.Terms {
		build, err := term.compile(dim)
		if err != nil {
			if len(model.Terms) > 1 {
				err = fmt.Errorf("term %d: %w", i+1, err)
			}
			return nil, err
		}
		k.terms = append(k.terms, build)
	}
	k.exact = sync.OnceValue(func() []form.Form { return slices.Concat(k.Forms(form.Exact)...) })
	return k, nil
}

// builder makes the forms of a term that has passed its checks.
type builder func(mode form.Mode) []form.Form

func (t Term) compile(dim int) (builder, error) {
	if t.Family == mixtureID {
		build, err := t.compileMixture(dim)
		if err != nil {
			return nil, fmt.Errorf("mixture: %w", err)
		}
		return build, nil
	}
	family, err := find(t.Family)
	if err != nil {
		return nil, err
	}
	if t.Mixture != nil {
		return nil, fmt.Errorf("%s: only the family %q takes scale and velocities", t.Family, mixtureID)
	}
	if err := checkAll(family.Parameters, t.Params, dim); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Family, err)
	}
	return func(mode form.Mode) []form.Form { return []form.Form{family.build(t.Params, dim, mode)} }, nil
}

type sum struct {
	dim   int
	model Model
	terms []builder
	exact func() []form.Form
}

func (k *sum) Dim() int { return k.dim }

func (k *sum) At(h []float64, u float64) float64 {
	if len(h) != k.dim {
		return math.NaN()
	}
	points := []form.Point{form.Lag(h, u), {}, {}} // the lag, its image, and the origin
	out := []float64{0}
	for _, f := range k.exact() {
		f.Embed(points[1:2], points[:1])
		f.Add(points[1], points[2:], out)
	}
	return out[0]
}

// Forms implements form.Source.
func (k *sum) Forms(mode form.Mode) [][]form.Form {
	forms := make([][]form.Form, len(k.terms))
	for i, build := range k.terms {
		forms[i] = build(mode)
	}
	return forms
}
