package fit

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/kernels"
)

// candidate is one start on its way to an optimum.
type candidate struct {
	point
	name string
	// pinned holds the terms whose velocity sits on a cusp. For smoothness up to ½ the
	// likelihood of fixed stations has one at 0, and wherever the drift links two sites.
	pinned    map[int]bool
	from      *objective // the last that it met
	curvature *curvature // of that objective; nil if unknown
	converged bool
	rippled   bool // it converged only as far as ripples in the likelihood allow
}

func (s *space) velocities() []slot {
	return slices.DeleteFunc(s.free(), func(x slot) bool { return x.Kind != kernels.Vector })
}

// moving returns the coordinates that are not pinned.
func (s *space) moving(pinned map[int]bool) (coordinates []int) {
	for _, x := range s.free() {
		for k := range x.transform.size() {
			if x.Kind != kernels.Vector || !pinned[x.term] {
				coordinates = append(coordinates, x.first+k)
			}
		}
	}
	return coordinates
}

// repinned returns the candidate at p, with one term's velocity pinned or set free.
func (c candidate) repinned(p point, term int, pin bool) candidate {
	pinned := map[int]bool{}
	maps.Copy(pinned, c.pinned)
	pinned[term] = pin
	return candidate{point: p, name: c.name, pinned: pinned, from: c.from}
}

// explore descends without measuring any curvature.
func (o *objective) explore(c *candidate) {
	c.point = o.descend(c.point, o.plainCurvature(o.space.moving(c.pinned)))
}

// settleCusps lets a velocity leave a cusp, or land on the one at 0, where that gains.
// It descends again after each change, and reports whether there was one.
func (o *objective) settleCusps(c *candidate, descend func(*candidate)) (changed bool) {
	for _, x := range o.space.velocities() {
		if c.gradient == nil {
			break
		}
		trial := o.landing(*c, x)
		if c.pinned[x.term] {
			trial = o.takeOff(*c, x)
		}
		if trial != nil {
			if descend(trial); trial.f < c.f {
				*c, changed = *trial, true
			}
		}
	}
	return changed
}

func (o *objective) landing(c candidate, x slot) *candidate {
	w := slices.Clone(c.w)
	clear(x.coordinates(w))
	if !o.data.Revisits() || c.pinned[x.term] || floats.Distance(w, c.w, 2) > 0.1 {
		return nil
	}
	if p := o.at(w); p.f < c.f+1 {
		return new(c.repinned(p, x.term, true))
	}
	return nil
}

func (o *objective) takeOff(c candidate, x slot) *candidate {
	downhill := make([]float64, len(c.w))
	floats.ScaleTo(x.coordinates(downhill), -1/floats.Norm(x.coordinates(c.gradient), 2), x.coordinates(c.gradient))
	if p, ok := o.probe(c.point, downhill, 0.1, 0.02, 0.004, 0.0008); ok {
		return new(c.repinned(p, x.term, false))
	}
	return nil
}

// probe returns the first of some steps along a direction that gains.
func (o *objective) probe(from point, direction []float64, steps ...float64) (point, bool) {
	for _, step := range steps {
		if p := o.at(stepped(from.w, step, direction)); p.f < from.f-10*o.tolerance {
			return p, true
		}
	}
	return from, false
}

// manyObservations is the size from which a likelihood is taken to be quadratic near its optimum.
const manyObservations = 5000

// converge descends until the measured curvature predicts no more gain. It also looks
// far along level and falling directions, since each edge of the space is stationary
// whether or not it is best.
func (o *objective) converge(c *candidate) {
	const cycles = 8
	c.converged = false
	if c.curvature != nil {
		c.point = o.descend(c.point, c.curvature)
	}
	for range cycles {
		if c.curvature = o.measureCurvature(&c.point, o.space.moving(c.pinned)); c.curvature == nil {
			return
		}
		before := c.f
		if c.curvature.gain(c.gradient) < 10*o.tolerance {
			if c.converged = !o.escape(c); c.converged {
				return
			}
		}
		from := c.w
		if c.point = o.descend(c.point, c.curvature); before-c.f < o.tolerance {
			return
		}
		// With many observations, the curvature is the same a standard error or two away.
		if o.size >= manyObservations && c.gradient != nil && c.curvature.gain(c.gradient) < 10*o.tolerance &&
			c.curvature.loss(floats.SubTo(make([]float64, len(from)), c.w, from)) < 1 && slices.Min(c.curvature.values) > 10 {
			c.converged = true
			return
		}
	}
}

func (o *objective) escape(c *candidate) bool {
	for k, value := range c.curvature.values {
		if value >= flat {
			continue
		}
		s := 1 / math.Sqrt(max(1, -value))
		if p, ok := o.probe(c.point, c.curvature.directions[k], 6*s, -6*s, 1.5*s, -1.5*s); ok {
			c.point = p
			return true
		}
	}
	return false
}

// polish takes a candidate to the optimum of this objective.
func (o *objective) polish(c *candidate) {
	o.converge(c)
	o.settleCusps(c, o.converge)
	// A descent that stalls with a rough field at fixed sites has met a cusp away from 0.
	model := o.space.model(c.w)
	for _, x := range o.space.velocities() {
		if nu := model.Terms[x.term].Params["smoothness"]; o.data.Revisits() && !c.converged && !c.pinned[x.term] && nu != nil && nu[0] < 0.75 {
			*c = c.repinned(c.point, x.term, true)
			o.converge(c)
		}
	}
	if !c.converged && c.gradient != nil {
		o.lookPastRipples(c)
	}
}

// rippleGain is the gain that may be left on a rippled likelihood: half a standard error's worth.
const rippleGain = 0.125

// lookPastRipples finishes a stalled candidate by the broad shape of the likelihood. Each
// pair of readings that a rough field's drift nearly links puts a small cusp in it.
func (o *objective) lookPastRipples(c *candidate) {
	for range 3 {
		broad, gradient := o.broadCurvature(c.point, o.space.moving(c.pinned))
		if broad == nil {
			return
		}
		if c.curvature = broad; broad.gain(gradient) < rippleGain && !o.escape(c) {
			c.converged, c.rippled = true, true
			return
		}
		if c.point = o.descend(c.point, broad); c.gradient == nil {
			return
		}
	}
}

// enter moves a candidate to a new objective, with the curvature from its old one.
func (o *objective) enter(c *candidate) {
	if c.from != nil && c.curvature == nil {
		c.curvature = c.from.measureCurvature(&c.point, o.space.moving(c.pinned))
	}
	if c.from != nil {
		c.curvature = c.curvature.scaled(float64(o.size) / float64(c.from.size))
	}
	c.point, c.from = point{w: c.w, f: math.Inf(1)}, o
}
