package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Curvature is a Hessian over the coordinates that move, as eigenvalues and directions
// in the whole space.
type Curvature struct {
	Values     []float64
	Directions [][]float64
	isGuess    bool    // a descent puts the information in its place, if it can
	flat       float64 // the least stiffness
}

// MeasureCurvature sets an iterate's curvature, or nil if there is none, and fills in its gradient if need be.
func (o *Objective) MeasureCurvature(c *Iterate) {
	if c.Gradient == nil {
		c.Point = o.SlopeAt(c.W)
	}
	switch {
	case c.Gradient == nil:
		c.Curvature = nil
	case o.StandIn != nil:
		same := Iterate{Point: Point{W: c.W}, Pinned: c.Pinned}
		o.StandIn.tilt(c.Point)
		o.StandIn.MeasureCurvature(&same)
		c.Curvature = same.Curvature
	default:
		step := max(o.DifferenceLimits[0], min(o.DifferenceStep/float64(o.Size), o.DifferenceLimits[1]))
		c.Curvature, _ = o.difference(c.Point, o.Space.Moving(c.Pinned), step)
	}
}

// tilt gives a stand-in the slope that the real objective has at a point, by a penalty that is linear in each parameter or,
// for a scale, in its logarithm. The two then share their optimum, and press equally hard on the same edges.
func (o *Objective) tilt(to Point) {
	o.Penalty = nil
	own := o.SlopeAt(to.W)
	if own.Gradient == nil {
		return
	}
	from, slopes := o.Space.Theta(to.W), Stepped(to.byTheta, -1, own.byTheta)
	o.Penalty = func(theta, gradient []float64) (sum float64) {
		for _, x := range o.Space.Slots {
			for i := x.Offset; i < x.Offset+x.Size; i++ {
				moved, rate := theta[i]-from[i], 1.0
				if x.IsLogarithmic() {
					moved, rate = from[i]*math.Log(theta[i]/from[i]), from[i]/theta[i]
				}
				if sum += slopes[i] * moved; len(gradient) > 0 {
					gradient[i] += slopes[i] * rate
				}
			}
		}
		return sum
	}
}

// difference returns the curvature and the gradient at p by finite differences of the analytic
// gradient and of the objective, averaged over some steps along each moving coordinate.
func (o *Objective) difference(p Point, moving []int, steps ...float64) (*Curvature, []float64) {
	n, count := len(moving), float64(len(steps))
	hessian, gradient := make([]float64, n*n), make([]float64, len(p.W))
	for _, step := range steps {
		values := make([]likelihood.Value, n)
		for i, k := range moving {
			// Every gradient here must hold the mean at the same value.
			beside := o.atMean(Stepped(p.W, step, Axis(len(p.W), k)), p.contrasts)
			if beside.Gradient == nil {
				return nil, nil
			}
			gradient[k] += (beside.F - p.F) / (count * step)
			for j, l := range moving {
				half := (beside.Gradient[l] - p.Gradient[l]) / (2 * count * step)
				hessian[i*n+j] += half
				hessian[j*n+i] += half
			}
			values[i] = beside.Value
		}
		for i := range hessian {
			hessian[i] -= p.Value.Coupling(values[i/n], values[i%n]) / (count * step * step)
		}
	}
	c := &Curvature{flat: o.Flat}
	if n > 0 {
		c.Values, c.Directions = linalg.Eigen(hessian, n)
	}
	for i, vector := range c.Directions {
		c.Directions[i] = make([]float64, len(p.W))
		for j, k := range moving {
			c.Directions[i][k] = vector[j]
		}
	}
	return c, gradient
}

// Borrowed returns a copy for an objective that is about factor times as curved.
func (c *Curvature) Borrowed(factor float64) *Curvature {
	if c == nil {
		return nil
	}
	other := &Curvature{flat: c.flat}
	for k, direction := range c.Directions {
		other.Values, other.Directions = append(other.Values, factor*c.Values[k]), append(other.Directions, slices.Clone(direction))
	}
	return other
}

// Stiffness is the kth eigenvalue, made safe to divide by.
func (c *Curvature) Stiffness(k int) float64 { return max(math.Abs(c.Values[k]), c.flat) }

// gain predicts how much a Newton step would lower the objective.
func (c *Curvature) gain(gradient []float64) (sum float64) {
	for k, direction := range c.Directions {
		along := floats.Dot(direction, gradient)
		sum += along * along / (2 * c.Stiffness(k))
	}
	return sum
}

// Loss predicts how much a move from the optimum to w would raise the objective.
func (c *Curvature) Loss(optimum, w []float64) (sum float64) {
	step := Stepped(w, -1, optimum)
	for k, direction := range c.Directions {
		along := floats.Dot(direction, step)
		sum += along * along * max(0, c.Values[k]) / 2
	}
	return sum
}
