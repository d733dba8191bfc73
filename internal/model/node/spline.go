package node

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Spline is a field of vectors over a box in space and time: a product of B-splines with evenly spaced knots.
// Outside the box it keeps the value at the nearest point of the box.
type Spline struct {
	From []float64 `json:"from"` // the box's lowest corner: its coordinates, and then its time
	To   []float64 `json:"to"`   // its highest corner
	// Counts is the number of B-splines along each axis. With 1 the field is constant along it,
	// with 2 linear, with 3 quadratic, and with more a cubic spline.
	Counts []int `json:"counts"`
	// Coefficients holds one vector after another, with the last axis changing fastest.
	Coefficients []float64 `json:"coefficients"`
}

// Size returns the number of vectors that the spline needs.
func (s *Spline) Size() int {
	size := 1
	for _, count := range s.Counts {
		size *= count
	}
	return size
}

func (s *Spline) check(dim int) error {
	const most = 10_000
	if len(s.From) != dim+1 || len(s.To) != dim+1 || len(s.Counts) != dim+1 {
		return fault.BadModel.Errorf("from, to and counts must each list %d numbers: one for each dimension of space, and one for time", dim+1)
	}
	for axis, count := range s.Counts {
		if width := s.To[axis] - s.From[axis]; count < 1 || count > most || count > 1 && !(width > 1e-300 && width < 1e300) {
			return fault.BadModel.Errorf("axis %d has %d B-splines from %v to %v, but needs 1 to %d, over a finite interval that is not empty",
				axis+1, count, s.From[axis], s.To[axis], most)
		}
	}
	if len(s.Coefficients) != s.Size()*dim {
		return fault.BadModel.Errorf("there are %d coefficients, but the counts %v need %d", len(s.Coefficients), s.Counts, s.Size()*dim)
	}
	return nil
}

// coordinate returns a point's place along one axis.
func (s *Spline) coordinate(p form.Point, axis int) float64 {
	if axis == len(s.Counts)-1 {
		return p.T
	}
	return [3]float64{p.X, p.Y, p.Z}[axis]
}

// Share is the weight of one vector of coefficients at some point.
type Share struct {
	Offset int // of the vector among the numbers of its flow
	Weight float64
}

// shares appends the B-splines that are not 0 at a point, for coefficients that start at an offset. Their weights add up to 1.
func (s *Spline) shares(out []Share, p form.Point, offset int) []Share {
	start, stride := len(out), len(s.Counts)-1
	out = append(out, Share{offset, 1})
	for axis, count := range slices.Backward(s.Counts) {
		if count == 1 {
			continue
		}
		first, weights := bSplines(count, (s.coordinate(p, axis)-s.From[axis])/(s.To[axis]-s.From[axis]))
		end := len(out)
		for k := 1; k < min(count, 4); k++ {
			for _, share := range out[start:end] {
				out = append(out, Share{share.Offset + (first+k)*stride, share.Weight * weights[k]})
			}
		}
		for i := start; i < end; i++ {
			out[i] = Share{out[i].Offset + first*stride, out[i].Weight * weights[0]}
		}
		stride *= count
	}
	return out
}

// bSplines returns the first of count B-splines over [0, 1] that is not 0 at x, and the values from that one on.
func bSplines(count int, x float64) (first int, values [4]float64) {
	if !(x > 0) {
		x = 0
	} else if x > 1 {
		x = 1
	}
	switch count {
	case 2:
		return 0, [4]float64{1 - x, x}
	case 3:
		return 0, [4]float64{(1 - x) * (1 - x) / 2, 0.5 + x*(1-x), x * x / 2}
	}
	x *= float64(count - 3)
	first = min(int(x), count-4)
	x -= float64(first)
	y := 1 - x
	return first, [4]float64{y * y * y / 6, 2.0/3 - x*x*(1-x/2), 2.0/3 - y*y*(1-y/2), x * x * x / 6}
}
