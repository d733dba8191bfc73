package fit

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// TermRequest names a family, with values at which to hold or start its parameters.
type TermRequest struct {
	Family string         `json:"family"`
	Scale  string         `json:"scale,omitempty"` // for the family "mixture": the id of its law of sizes, "gamma" by default
	Winds  *int           `json:"winds,omitempty"` // for the family "mixture": how many winds it has, from 1 (the default) to 3
	Fixed  kernels.Params `json:"fixed,omitempty"` // parameters to hold at these values
	Start  kernels.Params `json:"start,omitempty"` // values from which the search also starts
	// Anisotropic also fits how patterns are stretched. A fixed or started anisotropy implies it.
	Anisotropic bool `json:"anisotropic,omitempty"`
	// Flow lets the velocity vary: smoothly in "space", "time" or "space-time", or as a + b·(known winds).
	Flow *flow.Request `json:"flow,omitempty" ts:"'space' | 'time' | 'space-time' | { covariates: string[] }"`
}

func (t TermRequest) template() covariance.Template {
	return covariance.Template{Family: t.Family, Scale: t.Scale, Winds: t.Winds}
}

// Describe returns the requested family. A mixture's parameters are named by their paths.
func (t TermRequest) Describe() (kernels.Family, error) { return t.template().Describe() }

// defaults returns the requested term, with every parameter at its family's default.
func (t TermRequest) defaults(dim int) (kernels.Term, error) {
	family, err := t.Describe()
	if err != nil {
		return kernels.Term{}, err
	}
	term := t.template().Default(dim)
	anisotropy, ok := anisotropyOf(family)
	switch {
	case !t.isAnisotropic():
	case !ok:
		return kernels.Term{}, fault.BadOption.Errorf("%s cannot be anisotropic, since it links no two sites: ask that of the other terms", t.Family)
	case dim > 1 || t.givesAnisotropy(t.Fixed) || t.givesAnisotropy(t.Start):
		maps.Copy(term.Params, kernels.Family{Parameters: []kernels.Parameter{anisotropy}}.Default(dim).Params)
	}
	return term, nil
}

// TakesAnisotropy reports whether the terms of a family can be anisotropic.
func TakesAnisotropy(family kernels.Family) bool {
	_, ok := anisotropyOf(family)
	return ok
}

func anisotropyOf(family kernels.Family) (kernels.Parameter, bool) {
	for _, p := range family.Optional {
		if p.Role == param.Anisotropy {
			return p, true
		}
	}
	return kernels.Parameter{}, false
}

// givesAnisotropy reports whether some values for the term's family include an anisotropy.
func (t TermRequest) givesAnisotropy(values kernels.Params) bool {
	family, _ := t.Describe()
	p, ok := anisotropyOf(family)
	return ok && values[p.Name] != nil
}

func (t TermRequest) isAnisotropic() bool {
	return t.Anisotropic || t.givesAnisotropy(t.Fixed) || t.givesAnisotropy(t.Start)
}

func hasFlow(terms []TermRequest) bool {
	return slices.ContainsFunc(terms, func(t TermRequest) bool { return t.Flow != nil })
}

// isLike reports whether nothing but a flow tells two requests apart.
func (t TermRequest) isLike(other TermRequest) bool {
	return reflect.DeepEqual(t.template(), other.template()) && t.Anisotropic == other.Anisotropic && len(t.Fixed)+len(t.Start)+len(other.Fixed)+len(other.Start) == 0
}

// Name returns a name for a sum of terms, such as "L-Matérn + Station effect".
func Name(terms []TermRequest) string {
	var names []string
	for _, t := range terms {
		family, _ := t.Describe()
		if t.isAnisotropic() {
			family.Name = report.StretchedName(family.Name)
		}
		if t.Flow != nil {
			family.Name = report.FlowingName(family.Name, t.Flow.Kind)
		}
		names = append(names, family.Name)
	}
	return strings.Join(names, " + ")
}

// Drifts reports whether any term has a velocity that is not held at 0. If none has, the model is symmetric.
func Drifts(terms []TermRequest) bool {
	for _, t := range terms {
		family, _ := t.Describe()
		for _, p := range family.Parameters {
			if fixed := t.Fixed[p.Name]; p.Role == param.Velocity && (fixed == nil || !isZero(fixed)) {
				return true
			}
		}
	}
	return false
}
