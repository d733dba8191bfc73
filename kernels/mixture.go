package kernels

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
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
// is not valid in dim dimensions. A Mixture is isotropic, so a term with an anisotropy has none.
func (t Term) AsMixture(dim int) (Mixture, bool) {
	if _, err := New(Model{Terms: []Term{t}}, dim); err != nil || t.Params[anisotropy.Name] != nil {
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

// mixtureNode returns the node of a general mixture. It has a form for each velocity under each
// component of the law.
func (t Term) mixtureNode(dim int) (*node.Stationary, error) {
	if err := checkAll([]Parameter{variance}, t.Params, dim); err != nil {
		return nil, err
	}
	if t.Mixture == nil || len(t.Mixture.Velocities) == 0 {
		return nil, fault.BadModel.Errorf("it needs a scale, which is a law, and a list of at least one of velocities")
	}
	if _, err := t.Mixture.Scale.atoms(); err != nil {
		return nil, err
	}
	for i, v := range t.Mixture.Velocities {
		if err := v.check(dim); err != nil {
			return nil, fmt.Errorf("velocity %d: %w", i+1, err)
		}
	}
	return t.leaf(dim, func(t Term, mode form.Mode) ([]form.Form, func([]form.Partials, Term)) {
		m, sigma2 := t.Mixture, t.Params.scalar("variance")
		return m.forms(m.Scale, sigma2, dim, mode), func(partials []form.Partials, gradient Term) {
			gradient.Params["variance"][0] = m.chain(m.Scale, sigma2, &partials, &gradient.Mixture.Scale, gradient.Mixture.Velocities) / sigma2
		}
	}), nil
}

// forms returns those of a valid law that holds a share of the variance.
func (m *Mixture) forms(law Law, share float64, dim int, mode form.Mode) (forms []form.Form) {
	if law.Name == finiteLaw {
		for _, c := range law.Components {
			forms = append(forms, m.forms(c, share*c.Weight/law.totalWeight(), dim, mode)...)
		}
		return forms
	}
	atoms, _ := law.atoms()
	table := newTable(atoms, radial.Shapes, mode)
	for _, v := range m.Velocities {
		part, mean := share*v.Weight/m.totalWeight(), v.Params["velocity"]
		if covariance := v.Params["velocityCovariance"]; covariance != nil {
			forms = append(forms, fineQuadrature(atoms, mode).form(form.NewFrame(dim, 1, mean, covariance), part, mode, sharedVelocity(1)))
		} else {
			forms = append(forms, &form.Lagrangian{Frame: form.NewFrame(dim, 1, mean, v.Params["spread"]), Variance: part, Table: table})
		}
	}
	return forms
}

// chain takes the partials of a law's forms off a list, and adds to the gradients by the law and by
// the velocities. It returns the pulled sum of the forms themselves. Where that is S_j for a
// component of weight w_j, the derivative by w_j is S_j/w_j − ΣS/Σw.
func (m *Mixture) chain(law Law, share float64, partials *[]form.Partials, byLaw *Law, byVelocity []Velocity) (sum float64) {
	if law.Name == finiteLaw {
		for j, c := range law.Components {
			part := m.chain(c, share*c.Weight/law.totalWeight(), partials, &byLaw.Components[j], byVelocity)
			sum, byLaw.Components[j].Weight = sum+part, part/c.Weight
		}
		for j := range law.Components {
			byLaw.Components[j].Weight -= sum / law.totalWeight()
		}
		return sum
	}
	for j, v := range m.Velocities {
		d := (*partials)[j]
		part := d.Variance * share * v.Weight / m.totalWeight()
		sum, byVelocity[j].Weight = sum+part, byVelocity[j].Weight+part/v.Weight
		byVelocity[j].Params.collect(v.parameters(), d)
		if named, err := findLaw(law.Name); err == nil {
			byLaw.Params.collect(named.Parameters, form.Partials{Shapes: named.chain(law.Params, d.Shapes, d.Range/2)})
		}
	}
	for j := range m.Velocities {
		byVelocity[j].Weight -= sum / m.totalWeight()
	}
	*partials = (*partials)[len(m.Velocities):]
	return sum
}

func (m *Mixture) totalWeight() (total float64) {
	for _, v := range m.Velocities {
		total += v.Weight
	}
	return total
}

// parameters lists those that the velocity has.
func (v Velocity) parameters() []Parameter {
	given := []Parameter{velocity}
	for _, p := range []Parameter{spread, velocityCovariance} {
		if _, ok := v.Params[p.Name]; ok {
			given = append(given, p)
		}
	}
	return given
}

func (v Velocity) check(dim int) error {
	expected := v.parameters()
	if len(expected) == 3 {
		return fault.BadModel.Errorf("give spread or velocityCovariance, not both")
	}
	return cmp.Or(weight.Check([]float64{v.Weight}, dim), checkAll(expected, v.Params, dim))
}

// movedBy returns the mixture of a law under the velocity among a term's parameters.
func movedBy(scale Law, p Params) Mixture {
	v := Velocity{Weight: 1, Params: Params{}}
	for _, own := range (Velocity{Params: p}).parameters() {
		v.Params[own.Name] = p[own.Name]
	}
	return Mixture{Scale: scale, Velocities: []Velocity{v}}
}
