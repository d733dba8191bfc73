package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/special"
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
}

// Covariance returns the matrix, in row order, of the covariances between each point of
// rows and each of columns. A point is its one to three coordinates and then its time.
// An error names the point, the parameter, its value and the rule that it breaks.
func (n Nonstationary) Covariance(rows, columns [][]float64) ([]float64, error) {
	if len(rows) == 0 || len(columns) == 0 {
		return nil, errors.New("rows and columns must each hold at least one point")
	}
	v, err := n.prepare(len(rows[0]) - 1)
	if err != nil {
		return nil, err
	}
	first, errRows := v.locals("rows", rows)
	second, errColumns := v.locals("columns", columns)
	if err := cmp.Or(errRows, errColumns); err != nil {
		return nil, err
	}
	matrix := make([]float64, 0, len(rows)*len(columns))
	for i := range first {
		for j := range second {
			k := v.between(&first[i], &second[j])
			if math.IsNaN(0 * k) {
				return nil, fmt.Errorf("the covariance of %v and %v is beyond floating point: "+
					"rescale the coordinates or moderate the parameters", rows[i], columns[j])
			}
			matrix = append(matrix, k)
		}
	}
	return matrix, nil
}

// varying is a Nonstationary that has passed its checks.
type varying struct {
	Nonstationary
	dim    int
	isCH   bool
	spread [3]float64 // eigenvalues
	axes   [3][3]float64
}

func (n Nonstationary) prepare(dim int) (*varying, error) {
	v := &varying{Nonstationary: n, dim: dim, isCH: n.Base.Family == lCH.ID}
	switch {
	case !v.isCH && n.Base.Family != lMatern.ID:
		return nil, fmt.Errorf("the base is of the family %q, but only %s and %s can vary", n.Base.Family, lMatern.ID, lCH.ID)
	case v.isCH && n.Range != nil:
		return nil, errors.New("the range of l-ch is shared by all points: leave Range nil, and vary the smoothness or the tail")
	case !v.isCH && n.Tail != nil:
		return nil, errors.New("l-matern has no tail: leave Tail nil, or use l-ch")
	}
	if _, err := New(Model{Terms: []Term{n.Base}}, dim); err != nil {
		return nil, err
	}
	v.spread, v.axes = form.Eigen(n.Base.Params["spread"], dim)
	if least := v.spread[dim-1]; n.Velocity != nil && !(least > 1e-12*v.spread[0]) {
		return nil, fmt.Errorf("spread has the eigenvalue %.3g, but must be invertible when the velocity varies: raise its diagonal", least)
	}
	return v, nil
}

// local holds the parameters at one point.
type local struct {
	place          [3]float64
	velocity       [3]float64
	time           float64
	sd             float64
	nu, alpha, phi float64
	logMass        float64 // of the law of ρ², before it is normalised
}

func (v *varying) locals(name string, points [][]float64) ([]local, error) {
	locals := make([]local, len(points))
	for i, point := range points {
		var err error
		if locals[i], err = v.localAt(point); err != nil {
			return nil, fmt.Errorf("at %s[%d] = %v: %w", name, i, point, err)
		}
	}
	return locals, nil
}

func (v *varying) localAt(point []float64) (l local, err error) {
	if len(point) != v.dim+1 {
		return l, fmt.Errorf("the point has %d numbers but rows[0] has %d: they must be equally long", len(point), v.dim+1)
	}
	for _, x := range point {
		if math.IsNaN(0 * x) {
			return l, errors.New("every coordinate must be finite")
		}
	}
	s, t := point[:v.dim:v.dim], point[v.dim]
	scalar := func(p *Parameter, at func([]float64, float64) float64) float64 {
		if at == nil {
			return v.Base.Params.scalar(p.Name)
		}
		value := at(s, t)
		err = cmp.Or(err, p.Check([]float64{value}, v.dim))
		return value
	}
	l.time, l.sd = t, math.Sqrt(scalar(&variance, v.Variance))
	l.nu, l.alpha, l.phi = scalar(&smoothness, v.Smoothness), scalar(&tail, v.Tail), scalar(&spaceRange, v.Range)
	drift := v.Base.Params["velocity"]
	if v.Velocity != nil {
		drift = v.Velocity(s, t)
		err = cmp.Or(err, velocity.Check(drift, v.dim))
	}
	copy(l.place[:], s)
	copy(l.velocity[:], drift)
	l.logMass = v.logMass(l.nu, l.alpha, l.phi)
	return l, err
}

// logMass returns log Beta(ν, α) for CH, and log Γ(ν)·φ^(2ν) for Matérn.
func (v *varying) logMass(nu, alpha, phi float64) float64 {
	logGamma := func(x float64) float64 {
		log, _ := math.Lgamma(x)
		return log
	}
	if v.isCH {
		return logGamma(nu) + logGamma(alpha) - logGamma(nu+alpha)
	}
	return logGamma(nu) + 2*nu*math.Log(phi)
}

func (v *varying) between(a, b *local) float64 {
	u, r2, determinant := a.time-b.time, 0.0, 1.0
	for k, axis := range v.axes[:v.dim] {
		var lag, shear float64
		for i, part := range axis {
			lag += part * (a.place[i] - b.place[i] - u*(a.velocity[i]+b.velocity[i])/2)
			shear += part * (a.velocity[i] - b.velocity[i])
		}
		widening := 1 + u*u*max(v.spread[k], 0)
		r2, determinant = r2+lag*lag/widening, determinant*widening
		if shear != 0 {
			r2 += shear * shear / (4 * v.spread[k])
		}
	}
	nu, alpha, phi := (a.nu+b.nu)/2, (a.alpha+b.alpha)/2, a.phi
	if a.phi != b.phi {
		phi = math.Sqrt2 / math.Hypot(1/a.phi, 1/b.phi)
	}
	// The overlap of the two laws of ρ², which only rounding can lift above 1.
	overlap := math.Exp(min(0, v.logMass(nu, alpha, phi)-(a.logMass+b.logMass)/2))
	scale, x := a.sd*b.sd*overlap/math.Sqrt(determinant), math.Sqrt(r2)/phi
	if v.isCH {
		return scale * special.CH(x, nu, alpha)
	}
	return scale * special.Matern(x, nu)
}
