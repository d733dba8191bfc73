package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/num/dual"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// nudge is the step in a coordinate over which θ, and a covariance, change in proportion.
const nudge = 1e-4

// information returns Fisher's information about the coordinates at w, in row order, or nil if it cannot be had.
func (o *Objective) information(w []float64) []float64 {
	if o.Informer == nil || o.Err != nil {
		return nil
	}
	steps := make([][]float64, len(w))
	for k := range steps {
		steps[k] = o.Space.Theta(Stepped(w, nudge, Axis(len(w), k)))
	}
	information := o.Informer.Information(o.Space.Shape, o.Space.Theta(w), steps)
	floats.Scale(float64(o.Size)/(nudge*nudge), information)
	return information
}

// addFolds adds to a curvature what comes from the bending of the coordinates at a point, made positive. At an edge
// θ stands still, so the information vanishes and this is all the curvature there is.
func (s *Space) addFolds(curvature []float64, at Point) {
	theta := constants(s.Theta(at.W))
	for _, x := range s.Free {
		n, weights, t := x.Count, slices.Clone(x.In(at.byTheta)), x.transform
		if x.IsLogarithmic() { // whose own bending is better left out, as in Fisher scoring on that scale
			folded := t.(interval)
			folded.log = false
			t, weights[0] = folded, weights[0]*theta[x.Offset].Real
		} else {
			weights[0] *= s.factor(x, theta).Real
		}
		values := make([]dual.Number, x.Size)
		slope := func(w []float64, by int) (sum float64) {
			in := constants(w)
			in[by].Emag = 1
			t.forward(in, values)
			for i, weight := range weights {
				sum += weight * values[i].Emag
			}
			return sum
		}
		here, bend := x.Coordinates(at.W), make([]float64, n*n)
		for i := range n {
			for j, level := 0, slope(here, i); j <= i; j++ {
				bend[i*n+j] = (slope(Stepped(here, nudge, Axis(n, j)), i) - level) / nudge
				bend[j*n+i] = bend[i*n+j]
			}
		}
		sizes, axes := linalg.Eigen(bend, n)
		for k, size := range sizes {
			sizes[k] = math.Abs(size)
		}
		for i, entry := range linalg.Compose(sizes, axes) {
			curvature[(x.First+i/n)*s.Size+x.First+i%n] += entry
		}
	}
}
