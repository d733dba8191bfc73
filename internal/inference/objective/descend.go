package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// descent is the state of a quasi-Newton search. Its variables are the distances along some directions.
type descent struct {
	*Objective
	directions [][]float64
	hessian    []float64 // positive definite, in row order
	informedAt []float64 // where the Hessian was last made from the information
}

// Descend goes downhill from start along a curvature's directions, and returns the best point that it saw.
//
// It takes Newton steps within a trust region, and corrects the curvature by the BFGS formula after each. A guessed
// curvature gives way to the information, found afresh whenever the point has moved far, which is Fisher scoring. The search stops when the curvature
// predicts no more gain, or when the gains die away.
func (o *Objective) Descend(start Point, c *Curvature) Point { return o.descend(start, c, nil) }

// descend also ends when a caller who watches each point, with the gain that is predicted from there, has seen enough.
func (o *Objective) descend(start Point, c *Curvature, enough func(at Point, gain float64) bool) Point {
	if start.Gradient == nil {
		start = o.SlopeAt(start.W)
	}
	if start.Gradient == nil || c.gain(start.Gradient) == 0 {
		return start
	}
	n := len(c.Directions)
	d := descent{Objective: o, directions: c.Directions, hessian: make([]float64, n*n)}
	for k := range n {
		d.hessian[k*n+k] = c.Stiffness(k)
	}
	here, radius, history := start, 1.0, []float64{start.F}
	for range int(o.Iterations[0] + o.Iterations[1]*float64(n)) {
		if c.isGuess && (d.informedAt == nil || floats.Distance(here.W, d.informedAt, math.Inf(1)) > o.InformedReach) {
			d.inform(here)
		}
		gradient := d.along(here.Gradient)
		cautious := d.newton(gradient, o.Flat/4) // which counts on little from a level direction
		if cautious == nil {
			break
		}
		gain := -floats.Dot(cautious, gradient) / 2
		if gain < o.Tolerance && (!c.isGuess || d.informedAt != nil) || enough != nil && enough(here, gain) {
			break
		}
		// Levenberg and Marquardt's damping shortens the step most along the directions that are least certain.
		step, confined := d.newton(gradient, o.Flat/1000), false
		for damping := o.Flat / 256; floats.Norm(step, 2) > radius; damping *= 2 {
			step, confined = d.newton(gradient, damping), true
		}
		next, share := d.search(here, step)
		if next.F >= here.F || o.Err != nil {
			break
		}
		floats.Scale(share, step)
		d.update(step, d.along(Stepped(next.Gradient, -1, here.Gradient)))
		if share < 1 {
			radius = max(2*floats.Norm(step, 2), radius/2)
		} else if confined {
			radius = min(2*radius, o.LongestStep)
		}
		here, history = next, append(history, next.F)
		if back := len(history) - 1 - o.Patience; back >= 0 && history[back]-here.F < o.Tolerance {
			break
		}
	}
	return here
}

// along returns a vector's products with the directions.
func (d *descent) along(v []float64) []float64 {
	products := make([]float64, len(d.directions))
	for k, direction := range d.directions {
		products[k] = floats.Dot(direction, v)
	}
	return products
}

// inform makes the Hessian from the information at a point, if there is any.
func (d *descent) inform(at Point) {
	whole, n := d.information(at.W), len(d.directions)
	if whole == nil {
		return
	}
	d.Space.addFolds(whole, at)
	for k, direction := range d.directions {
		copy(d.hessian[k*n:], d.along(linalg.Apply(whole, direction)))
	}
	d.informedAt = at.W
}

// update is the BFGS formula for the change in the gradient over a step, with Powell's damping to keep the Hessian positive definite.
func (d *descent) update(step, change []float64) {
	const least = 0.2
	predicted, n := linalg.Apply(d.hessian, step), len(step)
	before, after := floats.Dot(predicted, step), floats.Dot(change, step)
	if !(before > 0) {
		return
	}
	if after < least*before {
		change, after = Stepped(predicted, (1-least)*before/(before-after), Stepped(change, -1, predicted)), least*before
	}
	for i := range d.hessian {
		d.hessian[i] += change[i/n]*change[i%n]/after - predicted[i/n]*predicted[i%n]/before
	}
}

// newton returns the step to the least value of the quadratic model, with some stiffness added in every direction.
// It adds more if rounding has left the Hessian indefinite, and returns nil if that is not finite.
func (d *descent) newton(gradient []float64, damping float64) []float64 {
	n := len(gradient)
	u, x := linalg.New(n, n), linalg.New(n, 1)
	for ; !math.IsInf(damping, 1); damping *= 100 {
		for i := range n {
			copy(u.Row(i), d.hessian[i*n:])
			u.Set(i, i, u.At(i, i)+damping)
			x.Set(i, 0, -gradient[i])
		}
		if linalg.Cholesky(u, 0) {
			linalg.ForwardSolve(u, x)
			linalg.BackSolve(u, x)
			return x.Transpose().Row(0)
		}
	}
	return nil
}

// search returns a lower point at some share of a step, or else from itself. Once a share has proved too long,
// it looks for one at which the slope has eased as well, so that the Hessian learns of a cusp by stepping over it.
func (d *descent) search(from Point, step []float64) (best Point, bestShare float64) {
	move := make([]float64, len(from.W))
	for k, direction := range d.directions {
		floats.AddScaled(move, step[k], direction)
	}
	best, start := from, floats.Dot(move, from.Gradient)
	low, high, lowSlope := 0.0, 1.0, start
	var beyond Point
	for trial, share := 0, 1.0; trial < d.MaxTrials && d.Err == nil; trial++ {
		p := d.SlopeAt(Stepped(from.W, share, move))
		if p.F < best.F+d.Wolfe[0]*(share-low)*start {
			best, bestShare, low, lowSlope = p, share, share, floats.Dot(move, p.Gradient)
			if trial == 0 || lowSlope > d.Wolfe[1]*start {
				break
			}
		} else {
			beyond, high = p, share
		}
		// The most that is left to gain along a convex stretch.
		width := high - low
		if -lowSlope*width < d.Tolerance/2 {
			break
		}
		part := 0.25
		if beyond.Gradient != nil {
			part = cubicLeast(beyond.F-best.F, width*lowSlope, width*floats.Dot(move, beyond.Gradient))
		}
		share = low + width*max(0.1, min(part, 0.7))
	}
	return best, bestShare
}

// cubicLeast returns the minimum of the cubic that rises by so much from 0 to 1, with a slope at each end, the first of them negative.
func cubicLeast(rise, first, last float64) float64 {
	b, a := 3*rise-2*first-last, first+last-2*rise
	if root := b + math.Sqrt(b*b-3*a*first); root > 0 {
		return -first / root
	}
	return 0.5
}
