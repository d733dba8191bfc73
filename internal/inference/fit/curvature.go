package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// curvature is a Hessian over the coordinates that move, as eigenvalues and directions
// in the whole space.
type curvature struct {
	values     []float64
	directions [][]float64
	origin     origin
}

// origin says how far a curvature can be trusted.
type origin int

const (
	measured origin = iota // on this objective
	borrowed               // from another
	guessed
)

// flat is the curvature below which a direction is treated as level.
const flat = 0.25

// plainCurvature is the guess for a cold start: every coordinate is equally stiff.
func (o *objective) plainCurvature(moving []int) *curvature {
	c := &curvature{origin: guessed}
	for _, k := range moving {
		c.values, c.directions = append(c.values, float64(o.size)/10), append(c.directions, axis(o.space.size, k))
	}
	return c
}

// measureCurvature differences the analytic gradient at p, which it fills in if need be.
func (o *objective) measureCurvature(p *point, moving []int) *curvature {
	if p.gradient == nil {
		if *p = o.slopeAt(p.w); p.gradient == nil {
			return nil
		}
	}
	if o.standIn != nil {
		return o.standIn.measureCurvature(&point{w: p.w}, moving)
	}
	n, step := len(moving), max(1e-6, min(0.02/float64(o.size), 1e-4))
	hessian := make([]float64, n*n)
	for i, k := range moving {
		// Every gradient here must hold the mean at the same value.
		beside, _ := o.slopeWith(stepped(p.w, step, axis(len(p.w), k)), p.contrasts)
		if beside.gradient == nil {
			return nil
		}
		for j, l := range moving {
			half := (beside.gradient[l] - p.gradient[l]) / (2 * step)
			hessian[i*n+j] += half
			hessian[j*n+i] += half
		}
	}
	return newCurvature(hessian, moving, len(p.w))
}

// broadCurvature returns the curvature and the gradient over about a standard error on
// either side of p. Those see past the small ripples of a rough field's likelihood.
func (o *objective) broadCurvature(p point, moving []int) (*curvature, []float64) {
	n, step := len(moving), 0.3/math.Sqrt(float64(o.size))
	hessian, gradient := make([]float64, n*n), make([]float64, len(p.w))
	for i, k := range moving {
		for _, side := range []float64{-step, step} {
			beside, _ := o.slopeWith(stepped(p.w, side, axis(len(p.w), k)), p.contrasts)
			if beside.gradient == nil {
				return nil, nil
			}
			gradient[k] += (beside.f - p.f) / (2 * side)
			for j, l := range moving {
				hessian[i*n+j] += beside.gradient[l] / (4 * side)
				hessian[j*n+i] += beside.gradient[l] / (4 * side)
			}
		}
	}
	return newCurvature(hessian, moving, len(p.w)), gradient
}

// newCurvature decomposes a Hessian over some of a space's coordinates.
func newCurvature(hessian []float64, moving []int, size int) *curvature {
	c, n := new(curvature), len(moving)
	if n == 0 {
		return c
	}
	values, vectors := linalg.Eigen(hessian, n)
	for i, vector := range vectors {
		direction := make([]float64, size)
		for j, k := range moving {
			direction[k] = vector[j]
		}
		c.values, c.directions = append(c.values, values[i]), append(c.directions, direction)
	}
	return c
}

// scaled returns the curvature of a likelihood with factor times the observations.
func (c *curvature) scaled(factor float64) *curvature {
	if c == nil {
		return nil
	}
	values := slices.Clone(c.values)
	floats.Scale(factor, values)
	return &curvature{values, c.directions, borrowed}
}

// stiffness is the kth eigenvalue, made safe to divide by.
func (c *curvature) stiffness(k int) float64 { return max(math.Abs(c.values[k]), flat) }

// gain predicts how much a Newton step would lower the objective.
func (c *curvature) gain(gradient []float64) (sum float64) {
	for k, direction := range c.directions {
		along := floats.Dot(direction, gradient)
		sum += along * along / (2 * c.stiffness(k))
	}
	return sum
}

// loss predicts how much a step from the optimum would raise the objective.
func (c *curvature) loss(step []float64) (sum float64) {
	for k, direction := range c.directions {
		along := floats.Dot(direction, step)
		sum += along * along * max(0, c.values[k]) / 2
	}
	return sum
}

// covariance returns the sampling covariance of two quantities with the given gradients.
func (c *curvature) covariance(a, b []float64) (sum float64) {
	for k, direction := range c.directions {
		sum += floats.Dot(direction, a) * floats.Dot(direction, b) / max(c.values[k], 1e-4)
	}
	return sum
}
