package covariance

import (
	"slices"

	"github.com/driftfield/driftfield/internal/model/param"
)

// All returns every parameter of a term that has a role.
func (m *Model) All(term int, role param.Role) []param.Param {
	return slices.DeleteFunc(slices.Clone(m.Params), func(p param.Param) bool { return p.Path.Term != term || p.Role != role })
}

// Reaches reports whether a term links one site with another, as all do but a site effect.
func (m *Model) Reaches(term int) bool {
	return slices.ContainsFunc(m.Params, func(p param.Param) bool { return p.Path.Term == term && p.Unit.Length != 0 })
}

// Wind is the parameters of one component of a mixture's law of velocity. One that has no spread has a Spread of size 0.
type Wind struct{ Weight, Velocity, Spread param.Param }

// Winds returns those of a term, and nil unless it is a mixture.
func (m *Model) Winds(term int) (winds []Wind) {
	for i, p := range m.Params {
		if p.Path.Term != term || p.Role != param.Velocity || m.Params[i-1].Role != param.Weight {
			continue
		}
		w := Wind{Weight: m.Params[i-1], Velocity: p}
		if next := m.Params[i+1]; next.Role == param.Spread {
			w.Spread = next
		}
		winds = append(winds, w)
	}
	return winds
}
