package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

const mixtureID = "mixture"

// Mixture is the paper's construction (Theorem 1): a base field with covariance
// exp(−|h|²/ρ²), carried by a random velocity V, and mixed over the scale ρ²:
//
//	K(h, u) = σ² · E exp(−|h − Vu|²/ρ²).
//
// Every law of ρ² and every law of V gives a valid covariance.
type Mixture struct {
	Scale      Law
	Velocities []Velocity // the components of the law of V
}

// Velocity is one component of the law of V. Its Params hold the mean, "velocity", and
// at most one of:
//
//   - "spread", Λ, for V ~ N(velocity, ρ²Λ/2), as in the Lagrangian families;
//   - "velocityCovariance", Σ, for V ~ N(velocity, Σ), as in the Cox–Isham model.
//
// With neither, the velocity is fixed.
type Velocity struct {
	Weight float64 // relative to the other components
	Params Params
}

// Term returns the mixture as a term with the given variance.
func (m Mixture) Term(variance float64) Term {
	return Term{Family: mixtureID, Params: Params{"variance": {variance}}, Mixture: &m}
}

// AsMixture returns the construction behind a term, and false if the term has none or
// is not valid in dim dimensions.
func (t Term) AsMixture(dim int) (Mixture, bool) {
	if _, err := New(Model{Terms: []Term{t}}, dim); err != nil {
		return Mixture{}, false
	}
	if t.Mixture != nil {
		return *t.Mixture.clone(), true
	}
	if family, _ := find(t.Family); family.mixture != nil {
		return family.mixture(t.Params.clone(), dim)
	}
	return Mixture{}, false
}

func (m Mixture) clone() *Mixture {
	m.Scale, m.Velocities = m.Scale.clone(), slices.Clone(m.Velocities)
	for i, v := range m.Velocities {
		m.Velocities[i].Params = v.Params.clone()
	}
	return &m
}

func (t Term) compileMixture(dim int) (builder, error) {
	if err := checkAll([]Parameter{variance}, t.Params, dim); err != nil {
		return nil, err
	}
	if t.Mixture == nil || len(t.Mixture.Velocities) == 0 {
		return nil, errors.New("it needs a scale, which is a law, and a list of at least one of velocities")
	}
	atoms, err := t.Mixture.Scale.atoms()
	if err != nil {
		return nil, err
	}
	total := 0.0
	for i, v := range t.Mixture.Velocities {
		if err := v.check(dim); err != nil {
			return nil, fmt.Errorf("velocity %d: %w", i+1, err)
		}
		total += v.Weight
	}
	return func(mode form.Mode) (forms []form.Form) {
		table := radial.NewTable(atoms, 0)
		if mode == form.Exact {
			table = radial.Exact(func(q float64) float64 { return radial.Mix(atoms, q) })
		}
		for _, v := range t.Mixture.Velocities {
			share, mean := t.Params.scalar("variance")*v.Weight/total, v.Params["velocity"]
			if covariance := v.Params["velocityCovariance"]; covariance != nil {
				forms = append(forms, form.NewCarried(form.NewFrame(dim, 1, mean, covariance), share, atoms, mode))
			} else {
				forms = append(forms, &form.Lagrangian{Frame: form.NewFrame(dim, 1, mean, v.Params["spread"]), Variance: share, Table: table})
			}
		}
		return forms
	}, nil
}

func (v Velocity) check(dim int) error {
	expected := []Parameter{velocity}
	for _, p := range []Parameter{spread, velocityCovariance} {
		if _, given := v.Params[p.Name]; given {
			expected = append(expected, p)
		}
	}
	if len(expected) == 3 {
		return errors.New("give spread or velocityCovariance, not both")
	}
	return cmp.Or(weight.Check([]float64{v.Weight}, dim), checkAll(expected, v.Params, dim))
}

// movedBy returns the mixture of a law under the velocity among a term's parameters.
func movedBy(scale Law, p Params) Mixture {
	v := Velocity{Weight: 1, Params: Params{}}
	for _, name := range []string{velocity.Name, spread.Name, velocityCovariance.Name} {
		if values, ok := p[name]; ok {
			v.Params[name] = values
		}
	}
	return Mixture{Scale: scale, Velocities: []Velocity{v}}
}
