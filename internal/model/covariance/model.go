// Package covariance is how the solvers see a model: one parameter vector with its roles, a kernel
// over the rows of some points, and the capabilities that a fast path must ask for.
package covariance

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Model is a valid model, compiled.
type Model struct {
	Dim    int
	Params []param.Param // each term's in turn, and then the nugget
	Theta  []float64

	root node.Node
	tree tree
}

// tree is the side of a kernels.Pairwise that only this module sees.
type tree interface {
	Tree() (node.Node, []param.Param, []float64)
	With(theta []float64) kernels.Model
}

// Compile checks a model in dim dimensions of space.
func Compile(model kernels.Model, dim int) (*Model, error) {
	pairwise, err := kernels.NewPairwise(model, dim)
	if err != nil {
		return nil, err
	}
	m := &Model{Dim: dim, tree: pairwise.(tree)}
	m.root, m.Params, m.Theta = m.tree.Tree()
	return m, nil
}

// With returns the description of the model at another θ, unchecked.
func (m *Model) With(theta []float64) kernels.Model { return m.tree.With(theta) }

// Find returns the first parameter of a term that has a role.
func (m *Model) Find(term int, role param.Role) (param.Param, bool) {
	i := slices.IndexFunc(m.Params, func(p param.Param) bool { return p.Path.Term == term && p.Role == role })
	return m.Params[max(i, 0)], i >= 0
}

// Values returns those of [Model.Find]'s parameter, or nil if there is none. They are part of Theta.
func (m *Model) Values(term int, role param.Role) []float64 {
	if p, ok := m.Find(term, role); ok {
		return p.In(m.Theta)
	}
	return nil
}

// Drift returns the mean velocity of a term's patterns, weighted by their variance, or nil if it has no velocity.
func (m *Model) Drift(term int) []float64 { return m.With(m.Theta).Terms[term].Drift() }

// Velocities returns those at which a term's patterns mostly travel. That of patterns at rest is nil.
func (m *Model) Velocities(term int) (all [][]float64) {
	if still := m.Values(term, param.StillSize); still != nil && still[0] > 0 {
		return [][]float64{m.Drift(term), nil}
	}
	for _, p := range m.Params {
		if p.Path.Term == term && p.Role == param.Velocity {
			all = append(all, p.In(m.Theta))
		}
	}
	if all == nil {
		return [][]float64{nil}
	}
	return all
}

// TypicalDirection returns a lag in space that a term's anisotropy counts as one unit long.
func (m *Model) TypicalDirection(term int) form.Point {
	if a := m.Values(term, param.Anisotropy); a != nil {
		return form.Lag(linalg.Power(a, m.Dim, 0.5)[:m.Dim], 0)
	}
	return form.Point{X: 1}
}

// Nugget returns the variance of the noise.
func (m *Model) Nugget() float64 { return m.Theta[len(m.Theta)-1] }

// Variance returns the sum of the terms' variances. Where those vary it is only a typical size,
// and a kernel's Diag has the true ones.
func (m *Model) Variance() (total float64) {
	for _, p := range m.Params {
		if p.Role == param.Variance {
			total += m.Theta[p.Offset]
		}
	}
	return total
}

// IsTimeInvariant reports whether a covariance stays the same when all times move together.
func (m *Model) IsTimeInvariant() bool {
	_, ok := m.root.(node.TimeInvariant)
	return ok
}

func (m *Model) stationary() (*node.Stationary, error) {
	if root, ok := m.root.(*node.Stationary); ok {
		return root, nil
	}
	return nil, fault.Unsupported.Errorf("this needs a covariance that depends on the lag alone, but the model varies from point to point")
}

// Stationary returns the covariance as a function of the lag, from tables, or an error if it is none.
func (m *Model) Stationary() (*node.Lags, error) { return m.StationaryIn(form.Tabulated) }

// StationaryIn is [Model.Stationary] in any mode.
func (m *Model) StationaryIn(mode form.Mode) (*node.Lags, error) {
	root, err := m.stationary()
	if err != nil {
		return nil, err
	}
	return root.Lags(m.Theta, mode), nil
}

// Waves returns the laws of each term's plane waves, or nil unless the model is stationary.
func (m *Model) Waves() []node.Waves {
	root, err := m.stationary()
	if err != nil {
		return nil
	}
	return root.Waves(m.Theta)
}

// Correlation returns the exact correlation of a point with the one at a lag from it, for judging
// the model's scales. It is 0 where the model is not valid. Flows are left out.
func (m *Model) Correlation(anchor form.Point) func(lag form.Point) float64 {
	if slices.ContainsFunc(m.Params, func(p param.Param) bool { return p.Role == param.Flow }) {
		m, _ = Compile(m.With(m.Theta).WithoutFlow(), m.Dim)
	}
	if _, err := m.stationary(); err == nil {
		anchor = form.Point{} // which keeps the digits of a short lag
	}
	k := m.Kernel(form.Exact)
	return func(lag form.Point) float64 {
		a, err := k.Matrix([]form.Point{anchor.Add(lag), anchor})
		if err != nil {
			return 0
		}
		return a.At(0, 1) / math.Sqrt(a.At(0, 0)) / math.Sqrt(a.At(1, 1))
	}
}
