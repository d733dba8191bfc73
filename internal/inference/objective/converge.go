package objective

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Iterate is a point on its way to an optimum.
type Iterate struct {
	Point
	// Pinned holds the terms whose velocity sits on a cusp. For smoothness up to ½ the
	// likelihood of fixed stations has one at 0, and wherever the drift links two sites.
	Pinned    map[int]bool
	Curvature *Curvature  // nil if unknown
	Stop      report.Stop // empty until it has tried to converge
}

// Converged reports whether the iterate has reached an optimum.
func (c *Iterate) Converged() bool { return c.Stop == report.Converged || c.Stop == report.Rippled }

// Explore descends without measuring any curvature, as if every coordinate were equally stiff.
func (o *Objective) Explore(c *Iterate) {
	guess := &Curvature{origin: guessed, flat: o.Flat}
	for _, k := range o.Space.Moving(c.Pinned) {
		guess.Values, guess.Directions = append(guess.Values, o.GuessedCurvature*float64(o.Size)), append(guess.Directions, Axis(o.Space.Size, k))
	}
	c.Point = o.Descend(c.Point, guess)
}

// Converge descends until the measured curvature predicts no more gain. It also looks
// far along level and falling directions, since each edge of the space is stationary
// whether or not it is best.
func (o *Objective) Converge(c *Iterate) {
	if c.Stop = report.Stalled; c.Curvature != nil {
		c.Point = o.Descend(c.Point, c.Curvature)
	}
	for range o.Cycles {
		if o.MeasureCurvature(c); c.Curvature == nil {
			return
		}
		before := c.F
		if c.Curvature.gain(c.Gradient) < o.Negligible() && !o.escape(c) {
			c.Stop = report.Converged
			return
		}
		from := c.W
		if c.Point = o.Descend(c.Point, c.Curvature); before-c.F < o.Tolerance {
			return
		}
		// With many observations, the curvature is the same a standard error or two away.
		if o.Size >= o.ManyObservations && c.Gradient != nil && c.Curvature.gain(c.Gradient) < o.Negligible() &&
			c.Curvature.Loss(from, c.W) < 1 && slices.Min(c.Curvature.Values) > o.Stiff {
			c.Stop = report.Converged
			return
		}
	}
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
