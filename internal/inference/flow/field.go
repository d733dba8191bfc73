package flow

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// field is the drift of a term at any point. It is linear in its numbers: the constant drift, and then the flow's.
type field struct {
	dim      int
	flow     *kernels.Flow // nil if the drift is constant
	numbers  []float64
	triangle []float64 // of their covariance; may be nil
	basis    node.Basis
}

// newField takes a valid term that has a velocity.
func newField(term kernels.Term, triangle []float64) *field {
	f := &field{flow: covariance.DriftFlow(term), numbers: term.Drift(), triangle: triangle}
	if f.dim = len(f.numbers); f.flow != nil {
		f.numbers = append(f.numbers, f.flow.Numbers()...)
	}
	return f
}

// velocity also moves the basis to the point.
func (f *field) velocity(p form.Point) ([]float64, error) {
	v := slices.Clone(f.numbers[:f.dim])
	if f.flow == nil {
		return v, nil
	}
	err := f.flow.Locate(&f.basis, p)
	floats.Add(v, f.basis.Times(f.numbers[f.dim:]).Space(f.dim))
	return v, err
}

// newSlopes returns room for the derivatives of each component by the numbers.
func (f *field) newSlopes() (slopes [][]float64) {
	for range f.dim {
		slopes = append(slopes, make([]float64, len(f.numbers)))
	}
	return slopes
}

// addSlopes adds a multiple of the derivatives at the last point.
func (f *field) addSlopes(slopes [][]float64, weight float64) {
	for k, slope := range slopes {
		var axis [3]float64
		if axis[k], slope[k] = weight, slope[k]+weight; f.flow != nil {
			f.basis.Pull(form.Lag(axis[:], 0), slope[f.dim:])
		}
	}
}

// covariance returns that of the components whose derivatives are given, in row order, and clears those.
func (f *field) covariance(slopes [][]float64) []float64 {
	type entry struct {
		component, number int
		slope             float64
	}
	var entries []entry
	for k, slope := range slopes {
		for i, value := range slope {
			if value != 0 {
				entries, slope[i] = append(entries, entry{k, i, value}), 0
			}
		}
	}
	matrix := make([]float64, f.dim*f.dim)
	for _, a := range entries {
		for _, b := range entries {
			i, j := max(a.number, b.number), min(a.number, b.number)
			matrix[a.component*f.dim+b.component] += a.slope * b.slope * f.triangle[i*(i+1)/2+j]
		}
	}
	return matrix
}

// mean returns the mean velocity over some points at which the field is known, with its covariance.
func (f *field) mean(points []form.Point) (mean, covariance []float64) {
	mean, slopes, weight := make([]float64, f.dim), f.newSlopes(), 1/float64(len(points))
	for _, p := range points {
		v, _ := f.velocity(p)
		floats.AddScaled(mean, weight, v)
		f.addSlopes(slopes, weight)
	}
	return mean, f.covariance(slopes)
}
