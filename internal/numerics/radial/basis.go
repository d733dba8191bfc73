package radial

import (
	"math"
	"sync"

	"github.com/driftfield/driftfield/internal/numerics/lanes"
)

const (
	pieceBits = 3
	pieces    = 1 << pieceBits // in each octave of q
	terms     = 8              // coefficients of each piece
	halfWidth = 0.5 / pieces   // of a piece, where the octave is [1, 2)

	// An atom with s = q/ρ² above 2^vanishes adds nothing to an octave. Below
	// 2^quadratic, three terms of exp(−s) are exact to rounding.
	vanishes  = 5.5
	quadratic = -18
	lattice   = 8 // cached values of s per octave
)

// Piece is a polynomial on [−1, 1], lowest power first.
type Piece [terms]float64

// At evaluates the polynomial.
func (p *Piece) At(x float64) float64 {
	y := x * x
	return p[0] + x*p[1] + y*(p[2]+x*p[3]+y*(p[4]+x*p[5]+y*(p[6]+x*p[7])))
}

func (p *Piece) slope(x float64) float64 {
	y := x * x
	return p[1] + 2*x*p[2] + y*(3*p[3]+4*x*p[4]+y*(5*p[5]+6*x*p[6]+7*y*p[7]))
}

// octave holds the pieces of one function over [2ᵉ, 2ᵉ⁺¹).
type octave [pieces]Piece

func (o *octave) add(weight float64, b *octave) {
	w := lanes.Both(weight)
	for i := range o {
		p0, p1, p2, p3, q := (*[2]float64)(o[i][0:]), (*[2]float64)(o[i][2:]), (*[2]float64)(o[i][4:]), (*[2]float64)(o[i][6:]), &b[i]
		lanes.Load(p0).Add(w.Mul(lanes.Load((*[2]float64)(q[0:])))).StoreArray(p0)
		lanes.Load(p1).Add(w.Mul(lanes.Load((*[2]float64)(q[2:])))).StoreArray(p1)
		lanes.Load(p2).Add(w.Mul(lanes.Load((*[2]float64)(q[4:])))).StoreArray(p2)
		lanes.Load(p3).Add(w.Mul(lanes.Load((*[2]float64)(q[6:])))).StoreArray(p3)
	}
}

// addQuadratic adds c0 + c1·m + c2·m², for m in [1, 2).
func (o *octave) addQuadratic(c0, c1, c2 float64) {
	for i := range o {
		m := 1 + halfWidth*float64(2*i+1)
		o[i][0] += c0 + m*(c1+m*c2)
		o[i][1] += halfWidth * (c1 + 2*m*c2)
		o[i][2] += halfWidth * halfWidth * c2
	}
}

// exponential sets o to the Chebyshev interpolant of exp(−s·m), for m in [1, 2).
// Reducing the Taylor series modulo T₈, where sampling would round, keeps even the
// smallest coefficients accurate.
func (o *octave) exponential(s float64) {
	var c [26]float64
	c[0] = 1
	for k := 1; k < len(c); k++ {
		c[k] = c[k-1] * -s * halfWidth / float64(k)
	}
	for k := len(c) - 1; k >= terms; k-- { // T₈ = 0 gives x⁸ = 2x⁶ − 5x⁴/4 + x²/4 − 1/128
		c[k-2] += 2 * c[k]
		c[k-4] -= 1.25 * c[k]
		c[k-6] += 0.25 * c[k]
		c[k-8] -= c[k] / 128
	}
	for i := range o {
		level := math.Exp(-s * (1 + halfWidth*float64(2*i+1)))
		for k := range terms {
			o[i][k] = level * c[k]
		}
	}
}

var latticeBasis = sync.OnceValue(func() []octave {
	basis := make([]octave, (vanishes-quadratic)*lattice+1)
	for i := range basis {
		basis[i].exponential(math.Exp2(quadratic + float64(i)/lattice))
	}
	return basis
})

// basisAt returns the interpolant of exp(−s·m) for log₂ s between quadratic and
// vanishes, from the cache if it is there and otherwise in scratch.
func basisAt(log2s float64, cache []octave, scratch *octave) *octave {
	position := (log2s - quadratic) * lattice
	if i := int(position); float64(i) == position {
		return &cache[i]
	}
	scratch.exponential(math.Exp2(log2s))
	return scratch
}
