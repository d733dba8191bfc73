package kernels

import (
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

var registry = []*Family{
	&lGauss, &lMatern, &lCH, &lCauchy, &lGH, &glMatern, &glCH, &frozenMatern, &frozenCH, &lCascade,
	&coxIsham, &stein,
	&gneiting, &cressieHuang, &fonsecaSteel, &separable, &metric, &station,
}

// Family describes a named covariance function. Controls, help texts and the
// optimiser's transforms are all derived from it.
type Family struct {
	ID         string      `json:"id"`
	Name       string      `json:"name"`
	Group      string      `json:"group"`
	Summary    string      `json:"summary"`
	Formula    string      `json:"formula"` // TeX
	Citation   string      `json:"citation"`
	Parameters []Parameter `json:"parameters"`
	// Optional lists what a term may have besides: an anisotropy, if the family reaches across space.
	Optional []Parameter `json:"optional"`

	// These receive parameters that have passed their checks.
	build func(p Params, dim int, mode form.Mode) form.Form
	// chain is for a form whose Shapes are not simply the family's remaining parameters, in order.
	chain     func(p Params, d *form.Partials)
	behaviour func(p Params, dim int) Behaviour
	mixture   func(p Params, dim int) (Mixture, bool) // nil unless the family is one
	motion    func(p Params) func(*form.Scale)        // nil unless a pattern's velocity or lifetime depends on its size
	waves     func(p Params, dim int) waveLaw         // optional; a mixture supplies its own
}

const (
	groupLagrangian = "Lagrangian"
	groupAsymmetric = "Other asymmetric"
	groupSymmetric  = "Symmetric"

	citeMa = "Ma (arXiv:2511.07959)"
)

// Families returns every named family.
func Families() []Family {
	families := make([]Family, len(registry))
	for i, f := range registry {
		families[i] = f.clone()
	}
	return families
}

// Lookup returns the family with the given id.
func Lookup(id string) (Family, error) {
	f, err := find(id)
	if err != nil {
		return Family{}, err
	}
	return f.clone(), nil
}

func (f Family) clone() Family {
	f.Parameters, f.Optional = slices.Clone(f.Parameters), []Parameter{}
	if f.hasRange() {
		f.Optional = append(f.Optional, anisotropy)
	}
	return f
}

func (f *Family) hasRange() bool {
	return slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Role == param.Range })
}

func find(id string) (*Family, error) {
	var ids []string
	for _, f := range registry {
		if f.ID == id {
			return f, nil
		}
		ids = append(ids, f.ID)
	}
	return nil, fault.BadModel.Errorf("unknown family %q: choose one of %s", id, strings.Join(ids, ", "))
}

// Default returns a term of the family in dim dimensions, with every parameter at its default.
func (f Family) Default(dim int) Term {
	term := Term{Family: f.ID, Params: Params{}}
	for _, p := range f.Parameters {
		values := make([]float64, p.Size(dim))
		if values[0] = p.Default; p.Domain.AtLeastDimension {
			values[0] = max(p.Default, float64(dim))
		}
		if p.Kind == Matrix {
			for i := range dim {
				values[i*dim+i] = p.Default
			}
		}
		term.Params[p.Name] = values
	}
	return term
}

// node returns the node of a term of the family.
func (f *Family) node(term Term, dim int) (*node.Stationary, error) {
	if term.Mixture != nil {
		return nil, fault.BadModel.Errorf("only the family %q takes scale and velocities", mixtureID)
	}
	return term.leaf(dim, func(t Term, mode form.Mode) ([]form.Form, func([]form.Partials, Term)) {
		return []form.Form{f.build(t.Params, dim, mode)}, func(partials []form.Partials, gradient Term) {
			if f.chain != nil {
				f.chain(t.Params, &partials[0])
			}
			gradient.Params.collect(f.Parameters, partials[0])
		}
	}), checkAll(f.Parameters, term.Params, dim)
}
