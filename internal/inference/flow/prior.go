package flow

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// layer is one spline of a flow, with its penalty. The penalty is minus the log density of a Gaussian prior on
// the coefficients, whose precision is a multiple of a fixed matrix. That multiple is what the data choose.
type layer struct {
	term, spline int
	first, size  int // its coefficients among all the unknowns
	dim          int
	precision    *linalg.Matrix // for one component of the vectors
	trace        float64        // of that matrix, without what holds the mean
	logDet       float64
	reach        float64 // the change of velocity over which a quadratic can be trusted

	weight float64 // the multiple; 0 until it is first chosen
	least  float64 // below which it may not be chosen
	off    bool    // the layer has shrunk to 0
}

// stiffness is the distance, as a share of the box, below which the prior resists bending more than it resists slope.
const stiffness = 1.0

// newLayer penalises the first and second differences of the coefficients, which leaves only a constant
// field free. The term's own velocity is that constant, so the spline's mean over some points is held at 0.
func newLayer(s kernels.Spline, points []form.Point) layer {
	n, dim := s.Size(), len(s.Counts)-1
	l := layer{size: n * dim, dim: dim, precision: linalg.New(n, n)}
	strides, spacings, longest := make([]int, dim+1), make([]float64, dim+1), 0.0
	for axis := range dim {
		longest = max(longest, s.To[axis]-s.From[axis])
	}
	for axis, stride := dim, 1; axis >= 0; axis-- {
		strides[axis], spacings[axis], stride = stride, 1/float64(max(1, s.Counts[axis]-3)), stride*s.Counts[axis]
		if axis < dim {
			spacings[axis] *= (s.To[axis] - s.From[axis]) / longest
		}
	}
	for i := range n {
		room := func(axis int) int { return s.Counts[axis] - 1 - i/strides[axis]%s.Counts[axis] }
		for a, step := range strides {
			if room(a) >= 1 {
				l.add(1/spacings[a], []int{i, i + step}, []float64{1, -1})
			}
			if room(a) >= 2 {
				l.add(stiffness/spacings[a]/spacings[a], []int{i, i + step, i + 2*step}, []float64{1, -2, 1})
			}
			for b, across := range strides[:a] {
				if room(a) >= 1 && room(b) >= 1 {
					l.add(math.Sqrt2*stiffness/spacings[a]/spacings[b], []int{i, i + step, i + across, i + step + across}, []float64{1, -1, -1, 1})
				}
			}
		}
	}
	all, mean := make([]int, n), make([]float64, n)
	for i := range n {
		all[i], l.trace = i, l.trace+l.precision.At(i, i)
	}
	alone, basis := kernels.Flow{Splines: []kernels.Spline{s}}, node.Basis{}
	for _, p := range points {
		_ = alone.Locate(&basis, p) // which a spline never refuses
		for _, share := range basis.Shares {
			mean[share.Offset/dim] += share.Weight / float64(len(points))
		}
	}
	l.add(100*math.Sqrt(l.trace), all, mean)

	root := linalg.New(n, n)
	root.Copy(l.precision)
	linalg.Cholesky(root, 0)
	for i := range n {
		l.logDet += 2 * math.Log(root.At(i, i))
	}
	return l
}

// add penalises the square of a contrast among some coefficients.
func (l *layer) add(scale float64, at []int, contrast []float64) {
	for a, i := range at {
		for b, j := range at {
			l.precision.Row(i)[j] += scale * scale * contrast[a] * contrast[b]
		}
	}
}

// drop turns the layer off, and clears it among some unknowns.
func (l *layer) drop(x []float64) {
	l.off = true
	clear(x[l.first:][:l.size])
}

// each visits the entries of the prior's precision, by their places among all the unknowns.
func (l *layer) each(visit func(i, j int, entry float64)) {
	for i := range l.size {
		for k, entry := range l.precision.Row(i / l.dim) {
			visit(l.first+i, l.first+k*l.dim+i%l.dim, l.weight*entry)
		}
	}
}

// penalty returns that of some unknowns.
func penalty(layers []layer, x []float64) (sum float64) {
	for _, l := range layers {
		if !l.off {
			l.each(func(i, j int, entry float64) { sum += entry * x[i] * x[j] / 2 })
		}
	}
	return sum
}
