// Package spectrum describes a stationary covariance as a law of plane waves,
//
//	K(h, u) = σ² · E cos(ω·(h − u·drift) + τu),
//
// in the order of the paper's construction: first a scale ρ², then ω = √(2/ρ²)·Z for a
// standard normal vector Z, and last the frequency τ at which the wave strays from the drift.
package spectrum

import (
	"math"
	"sort"

	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// Component is a part of a covariance with one mean drift.
type Component struct {
	Variance float64
	Drift    Vector
	// Stretch, unless nil, is a d × d matrix that maps each place first. Drift is in the mapped space.
	Stretch []float64
	// Scale draws log ρ², and returns the law of τ at that scale. Its first random
	// number is p, which callers stratify: a small p should mean a small scale.
	Scale func(p float64, r *Random) (logRho2 float64, pace Pace)
}

// Pace draws τ given Z. Its law is symmetric about 0, unless patterns of this scale have a drift of their own.
type Pace func(z Vector, r *Random) float64

// Vector is a vector of space. Unused coordinates are 0.
type Vector [3]float64

// NewVector returns the vector with up to three given coordinates.
func NewVector(coordinates []float64) (v Vector) {
	copy(v[:], coordinates)
	return v
}

// Dot returns v·w. The conversions forbid fused operations, so every platform rounds alike.
func (v Vector) Dot(w Vector) float64 {
	return float64(v[0]*w[0]) + float64(v[1]*w[1]) + float64(v[2]*w[2])
}

// Times returns c·v.
func (v Vector) Times(c float64) Vector { return Vector{c * v[0], c * v[1], c * v[2]} }

// logLimit bounds the logarithms of scales and frequencies, which keeps their squares finite.
const logLimit = 320

// Exp is the exponential of a drawn logarithm, held between e^−320 and e^320.
func Exp(log float64) float64 { return math.Exp(Bound(log)) }

// Bound holds a drawn logarithm within ±320. Waves beyond are constant, or pure noise, all the same.
func Bound(log float64) float64 { return max(-logLimit, min(log, logLimit)) }

// Quantile returns the quantile function of the logarithm of a law, given by its atoms
// in increasing order.
func Quantile(atoms []radial.Atom) func(p float64) float64 {
	cumulative, total := make([]float64, len(atoms)), 0.0
	for i, a := range atoms {
		total += a.Weight
		cumulative[i] = total
	}
	return func(p float64) float64 {
		return atoms[min(sort.SearchFloat64s(cumulative, p*total), len(atoms)-1)].Log2 * math.Ln2
	}
}
