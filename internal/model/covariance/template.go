package covariance

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/kernels"
)

// Template is the shape of a term without its values: a named family, or a mixture of one law under a few winds.
type Template struct {
	Family string
	Scale  string // the id of a mixture's law of sizes; gamma if empty
	Winds  *int   // how many a mixture has; 1 if nil
}

// mostWinds is as many as data can usually tell apart.
const mostWinds = 3

// TemplateOf returns the shape of a term.
func TemplateOf(term kernels.Term) Template {
	if m := term.Mixture; m != nil {
		return Template{term.Family, m.Scale.Name, new(len(m.Velocities))}
	}
	return Template{Family: term.Family}
}

// IsMixture reports whether the template is that of a general mixture.
func (t Template) IsMixture() bool { return t.Family == kernels.Mixture{}.Term(1).Family }

// Describe returns the family of such terms. A mixture's parameters are named by their paths, as in velocities[0].spread.
func (t Template) Describe() (kernels.Family, error) {
	if !t.IsMixture() {
		family, err := kernels.Lookup(t.Family)
		if err == nil && (t.Scale != "" || t.Winds != nil) {
			err = fault.BadOption.Errorf("scale and winds belong to the family mixture, not to %s: leave them out", t.Family)
		}
		return family, err
	}
	term, law, err := t.mixture(1)
	if err != nil {
		return kernels.Family{}, err
	}
	model, err := Compile(kernels.Model{Terms: []kernels.Term{term}}, 1)
	if err != nil {
		return kernels.Family{}, err
	}
	family := kernels.Family{ID: t.Family, Name: report.MixtureName(law.Name, len(term.Mixture.Velocities)), Optional: oneWind().Optional}
	for _, p := range model.Params[:len(model.Params)-1] {
		p.Name = p.Path.Name
		family.Parameters = append(family.Parameters, p.Spec)
	}
	return family, nil
}

// Default returns a term of a template that [Template.Describe] accepts, with every parameter at its default.
func (t Template) Default(dim int) kernels.Term {
	if t.IsMixture() {
		term, _, _ := t.mixture(dim)
		return term
	}
	family, _ := kernels.Lookup(t.Family)
	return family.Default(dim)
}

// oneWind is a family whose velocity and spread are those of each wind of a mixture.
func oneWind() kernels.Family {
	family, _ := kernels.Lookup("l-matern")
	return family
}

func (t Template) mixture(dim int) (term kernels.Term, law kernels.NamedLaw, err error) {
	var ids []string
	for _, law := range kernels.Laws() {
		ids = append(ids, law.ID)
	}
	at, winds := slices.Index(ids, cmp.Or(t.Scale, "gamma")), *cmp.Or(t.Winds, new(1))
	switch {
	case at < 0:
		return term, law, fault.BadOption.Errorf("scale is %q, but a mixture is fitted with one of the laws %s", t.Scale, fault.Quoted(ids))
	case winds < 1 || winds > mostWinds:
		return term, law, fault.BadOption.Errorf("winds is %d, but a mixture is fitted with 1 to %d", winds, mostWinds)
	}
	law = kernels.Laws()[at]
	m := kernels.Mixture{Scale: kernels.Law{Name: law.ID, Params: kernels.Family{Parameters: law.Parameters}.Default(dim).Params}}
	for range winds {
		own := oneWind().Default(dim).Params
		m.Velocities = append(m.Velocities, kernels.Velocity{Weight: 1, Params: kernels.Params{"velocity": own["velocity"], "spread": own["spread"]}})
	}
	return m.Term(1), law, nil
}
