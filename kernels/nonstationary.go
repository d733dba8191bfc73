package kernels

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Nonstationary is L-Matérn or L-CH with parameters that depend on the place s and the
// time t. Theorem 1 makes it a valid covariance whatever the functions are, smooth or not.
//
// With subscripts for the two points, bars for their means, φ̄⁻² the mean of φ⁻², and
// B = I + u²Λ, the Matérn form is
//
//	r² = (h − uλ̄)ᵀB⁻¹(h − uλ̄) + (λ₁ − λ₂)ᵀΛ⁻¹(λ₁ − λ₂)/4
//	K  = σ₁σ₂·|B|^(−1/2) · Γ(ν̄)/√(Γ(ν₁)Γ(ν₂)) · φ̄^(2ν̄)/(φ₁^ν₁·φ₂^ν₂) · M(r/φ̄; ν̄)
//
// and the CH form, whose range φ is shared, is
//
//	K  = σ₁σ₂·|B|^(−1/2) · Beta(ν̄, ᾱ)/√(Beta(ν₁, α₁)·Beta(ν₂, α₂)) · CH(r/φ; ν̄, ᾱ).
type Nonstationary struct {
	// Base is a term of the family "l-matern" or "l-ch". It gives the spread Λ, and each
	// parameter whose function is nil.
	Base Term

	// The functions must not change s.
	Variance   func(s []float64, t float64) float64
	Smoothness func(s []float64, t float64) float64
	Range      func(s []float64, t float64) float64   // for l-matern only
	Tail       func(s []float64, t float64) float64   // for l-ch only
	Velocity   func(s []float64, t float64) []float64 // needs an invertible spread

	// Steady says that the parameters vary in space alone. The functions are then called with t = 0.
	Steady bool
}

// Term returns the covariance as a term of a model, for [NewPairwise].
func (n Nonstationary) Term() Term {
	term := n.Base.clone()
	term.varying = &n
	return term
}

// Covariance is [Pairwise.Covariance] for this term alone.
func (n Nonstationary) Covariance(rows, columns [][]float64) ([]float64, error) {
	if len(rows) == 0 {
		return nil, errNoPoints
	}
	kernel, err := NewPairwise(Model{Terms: []Term{n.Term()}}, len(rows[0])-1)
	if err != nil {
		return nil, err
	}
	return kernel.Covariance(rows, columns)
}

// function returns the one that gives a parameter, or nil if the base does.
func (n *Nonstationary) function(role Role) func(s []float64, t float64) []float64 {
	scalars := map[Role]func([]float64, float64) float64{
		param.Variance: n.Variance, param.Smoothness: n.Smoothness, param.Range: n.Range, param.Tail: n.Tail,
	}
	if f := scalars[role]; f != nil {
		return func(s []float64, t float64) []float64 { return []float64{f(s, t)} }
	}
	if role == param.Velocity {
		return n.Velocity
	}
	return nil
}

// node returns the node of a term that varies, given that of its base.
func (n *Nonstationary) node(base Term, params []param.Param, dim int) (node.Node, error) {
	spread, _ := form.Eigen(base.Params["spread"], dim)
	switch isCH := base.Family == lCH.ID; {
	case isCH && n.Range != nil:
		return nil, fault.BadModel.Errorf("the range of l-ch is shared by all points: leave Range nil, and vary the smoothness or the tail")
	case !isCH && n.Tail != nil:
		return nil, fault.BadModel.Errorf("l-matern has no tail: leave Tail nil, or use l-ch")
	case n.Velocity != nil && !(spread[dim-1] > 1e-12*spread[0]):
		return nil, fault.BadModel.Errorf("spread has the eigenvalue %.3g, but must be invertible when the velocity varies: raise its diagonal", spread[dim-1])
	}
	return node.Varying(params, n.function, dim, n.Steady), nil
}
