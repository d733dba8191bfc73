package kernels

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
)

// A velocity that varies from point to point.
type (
	// Flow is added to a term's velocity, which makes the term a covariance for [NewPairwise] in the form that
	// [Nonstationary] describes. It is a sum of Splines, or a Factor times the winds that some Covariates of the data hold.
	Flow = node.Flow
	// Spline is a field of vectors over the box From–To in space and time, with Counts B-splines along
	// each axis and a vector of Coefficients for each product of them. It is held constant beyond the box.
	Spline = node.Spline
)

// TakesFlow reports whether the family's velocity may vary. It needs a spread, since patterns in a wind that varies must deform.
func (f Family) TakesFlow() bool {
	return slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Role == param.Spread })
}

// HasFlow reports whether any term has a flow.
func (m Model) HasFlow() bool {
	return slices.ContainsFunc(m.Terms, func(t Term) bool { return t.Flow != nil })
}

// WithoutFlow returns a copy in which each term moves at its parameter velocity everywhere.
func (m Model) WithoutFlow() Model {
	m = m.Clone()
	for i := range m.Terms {
		m.Terms[i].Flow = nil
	}
	return m
}

func flowParameter(f *Flow) Parameter {
	if len(f.Covariates) > 0 {
		return Parameter{Name: "factor", Role: param.Flow, Kind: Scalar, Symbol: "b", Domain: anyReal}
	}
	return Parameter{Name: "coefficients", Role: param.Flow, Kind: param.List, Unit: velocity.Unit, Domain: anyReal}
}

// flowingNode returns the node of a term that has a flow.
func (t Term) flowingNode(dim int) (node.Node, error) {
	still := t
	still.Flow = nil
	inner, err := still.node(dim)
	if err != nil {
		return nil, err
	}
	leaf, isStationary := inner.(*node.Stationary)
	if family, _ := find(t.Family); family == nil || !family.TakesFlow() || !isStationary {
		return nil, fault.BadModel.Errorf("%s cannot have a flow: use a Lagrangian family with a spread, such as l-matern or l-cascade", t.Family)
	}
	params := t.layout().params
	numbers := params[len(params)-1]
	if err := cmp.Or(t.Flow.Check(dim), numbers.Check(t.Flow.Numbers(), dim)); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Family, err)
	}
	return node.Flowing(leaf, t.Flow, numbers), nil
}
