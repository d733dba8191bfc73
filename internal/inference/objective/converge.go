package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/param"
)

// Iterate is a point on its way to an optimum.
type Iterate struct {
	Point
	// Pinned holds the velocities that sit on a cusp. For smoothness up to ½ the
	// likelihood of fixed stations has one at 0, and wherever the drift links two sites.
	Pinned    map[param.Path]bool
	Curvature *Curvature  // nil if unknown
	Stop      report.Stop // empty until it has tried to converge
}

// Converged reports whether the iterate has reached an optimum.
func (c *Iterate) Converged() bool { return c.Stop == report.Converged || c.Stop == report.Rippled }

// Explore descends by Fisher scoring, without measuring any curvature. Where there is no information it starts as if every
// coordinate were equally stiff. If enough is not nil, it hears of each point and the gain predicted from there, and may end the descent.
func (o *Objective) Explore(c *Iterate, enough func(at Point, gain float64) bool) {
	guess := &Curvature{isGuess: true, flat: o.Flat}
	for _, k := range o.Space.Moving(c.Pinned) {
		guess.Values, guess.Directions = append(guess.Values, o.GuessedCurvature*float64(o.Size)), append(guess.Directions, Axis(o.Space.Size, k))
	}
	c.Point = o.descend(c.Point, guess, enough)
}

// Converge descends until the measured curvature predicts no more gain. It also looks
// far along level and falling directions, since each edge of the space is stationary
// whether or not it is best.
func (o *Objective) Converge(c *Iterate) {
	if c.Stop = report.Stalled; c.Curvature != nil {
		c.Point = o.Descend(c.Point, c.Curvature)
	} else if o.Informer != nil {
		o.Explore(c, nil)
	}
	creeping := false // along a ridge that rises for ever, but by next to nothing
	for range o.Cycles {
		if o.MeasureCurvature(c); c.Curvature == nil {
			return
		}
		before := c.F
		if c.Curvature.gain(c.Gradient) < o.Negligible() && (creeping || !o.escape(c)) {
			c.Stop = report.Converged
			return
		}
		from := c.W
		if escaped := c.F < before; escaped && o.Informer != nil {
			o.Explore(c, nil)
			creeping = before-c.F < o.RidgeGain
			continue
		}
		if c.Point = o.Descend(c.Point, c.Curvature); before-c.F < o.Tolerance {
			return
		}
		if c.Gradient != nil && c.Curvature.gain(c.Gradient) < o.Negligible() && o.sharesCurvature(c.Curvature, from, c.W) && (creeping || !o.escape(c)) {
			c.Stop = report.Converged
			return
		}
	}
}

// sharesCurvature reports whether the curvature that was measured at one point holds at another.
func (o *Objective) sharesCurvature(c *Curvature, from, to []float64) bool {
	if o.Size >= o.ManyObservations && slices.Min(c.Values) > o.Stiff {
		return c.Loss(from, to) < 1
	}
	return c.Loss(from, to) < o.NearLoss && floats.Distance(from, to, 2) < o.NearDistance
}

// LookPastRipples finishes a stalled iterate by the broad shape of the likelihood. Each
// pair of readings that a rough field's drift nearly links puts a small cusp in it.
func (o *Objective) LookPastRipples(c *Iterate) {
	step := o.RippleStep / math.Sqrt(float64(o.Size))
	for round := 0; round < o.RippleRounds && c.Gradient != nil; round++ {
		broad, gradient := o.difference(c.Point, o.Space.Moving(c.Pinned), -step, step)
		if broad == nil {
			return
		}
		if c.Curvature = broad; broad.gain(gradient) < o.RippleGain && !o.escape(c) {
			c.Stop = report.Rippled
			return
		}
		c.Point = o.Descend(c.Point, broad)
	}
}

// escape moves the iterate along a level or falling direction, and reports whether any gained.
func (o *Objective) escape(c *Iterate) (gained bool) {
	for k, value := range c.Curvature.Values {
		if value < o.Flat && !gained {
			direction := Stepped(make([]float64, len(c.W)), 1/math.Sqrt(max(1, -value)), c.Curvature.Directions[k])
			c.Point, gained = o.Probe(c.Point, direction, o.EscapeSteps)
		}
	}
	return gained
}

// Probe returns the first of some steps along a direction that gains, or else the point itself.
func (o *Objective) Probe(from Point, direction, steps []float64) (Point, bool) {
	for _, step := range steps {
		if p := o.At(Stepped(from.W, step, direction)); p.F < from.F-o.Negligible() {
			return p, true
		}
	}
	return from, false
}
