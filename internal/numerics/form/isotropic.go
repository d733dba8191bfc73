package form

import (
	"math"
	"slices"
)

// Formula is a correlation in terms of s², the squared distance in a frame, and the
// time lag u ≥ 0. When partials is not nil it also returns the derivative by s², and
// stores those by its own parameters in partials, which arrives zeroed.
type Formula func(s2, u float64, partials []float64) (value, slope float64)

// Isotropic is σ² times a formula. The frame supplies the derivatives by range and velocity.
type Isotropic struct {
	Frame
	variance float64
	formula  Formula

	sums           pulled
	partials, rest []float64
}

// NewIsotropic returns the form of a formula with so many parameters of its own.
func NewIsotropic(frame Frame, variance float64, shapes int, formula Formula) *Isotropic {
	return &Isotropic{
		Frame: frame, variance: variance, formula: formula,
		partials: make([]float64, shapes), rest: make([]float64, shapes),
	}
}

// Add implements [Form].
func (f *Isotropic) Add(from Point, to []Point, out []float64) {
	for j := range to {
		e := from.Sub(to[j])
		value, _ := f.formula(e.X*e.X+e.Y*e.Y+e.Z*e.Z, math.Abs(e.T), nil)
		out[j] += f.variance * value
	}
}

// Pull implements [Form].
func (f *Isotropic) Pull(from Point, to []Point, weight []float64) {
	for j := range to {
		e := from.Sub(to[j])
		s2 := e.X*e.X + e.Y*e.Y + e.Z*e.Z
		value, slope := f.formula(s2, math.Abs(e.T), f.partials)
		f.sums.variance += weight[j] * value
		w := weight[j] * f.variance
		for k, partial := range f.partials {
			f.rest[k] += w * partial
			f.partials[k] = 0
		}
		if f.stretched {
			f.sums.addAnisotropy(-w*slope, e.X, e.Y, e.Z)
		}
		slope *= 2 * w
		f.sums.stretch += slope * s2
		f.sums.drift[0] += slope * e.T * e.X
		f.sums.drift[1] += slope * e.T * e.Y
		f.sums.drift[2] += slope * e.T * e.Z
	}
}

// Drain implements [Form].
func (f *Isotropic) Drain() Partials {
	defer clear(f.rest)
	return f.drain(&f.sums, slices.Clone(f.rest)...)
}
