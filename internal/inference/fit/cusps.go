package fit

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
)

// pinned returns an iterate at p, with one velocity pinned or set free.
func pinned(c *objective.Iterate, p objective.Point, velocity param.Path, pin bool) *objective.Iterate {
	next := &objective.Iterate{Point: p, Pinned: maps.Clone(c.Pinned)}
	next.Pinned[velocity] = pin
	return next
}

// glide descends by Fisher scoring until enough says so, if that is not nil, and settles the cusps at 0 on its way.
// A descent would zigzag toward such a cusp for long, so a velocity that nears it is tried there at once.
func glide(o *objective.Objective, c *objective.Iterate, enough func(c *objective.Iterate, gain float64) bool) {
	stopped, tried := false, map[param.Path]float64{} // the speed from which each velocity was last tried at rest
	for _, x := range o.Space.Velocities() {          // one that starts slow is meant to creep
		if speed := floats.Norm(x.Coordinates(c.W), 2); speed > 0 && speed < o.CuspRadius {
			tried[x.Path] = speed
		}
	}
	descend := func(c *objective.Iterate) {
		for again := true; again && !stopped; {
			var atRest *objective.Iterate
			o.Explore(c, func(at objective.Point, gain float64) bool {
				if stopped = enough != nil && enough(&objective.Iterate{Point: at, Pinned: c.Pinned}, gain); stopped {
					return true
				}
				for _, x := range o.Space.Velocities() {
					speed := floats.Norm(x.Coordinates(at.W), 2)
					if before, known := tried[x.Path]; c.Pinned[x.Path] || speed > o.CuspRadius || known && speed >= before/3 {
						continue
					}
					tried[x.Path] = speed
					if p, ok := pinAtZero(o, at, x); ok && p.F < at.F {
						atRest = pinned(c, p, x.Path, true)
						return true
					}
				}
				return false
			})
			if again = atRest != nil; again {
				*c = *atRest
			}
		}
	}
	if descend(c); !stopped {
		for _, x := range o.Space.Velocities() {
			tried[x.Path] = 0 // one that is released stays so
		}
		settleCusps(o, c, descend)
	}
}

// settleCusps pins a velocity to the cusp at 0, or releases it from a cusp, where that gains after another descent.
func settleCusps(o *objective.Objective, c *objective.Iterate, descend func(*objective.Iterate)) {
	for _, x := range o.Space.Velocities() {
		if c.Gradient == nil {
			return
		}
		try := pinAtZero
		if c.Pinned[x.Path] {
			try = release
		}
		if p, ok := try(o, c.Point, x); ok {
			trial := pinned(c, p, x.Path, !c.Pinned[x.Path])
			if descend(trial); trial.F < c.F {
				*c = *trial
			}
		}
	}
}

// pinAtZero returns the point with a velocity at 0, if that is near and nearly as good.
func pinAtZero(o *objective.Objective, from objective.Point, x objective.Slot) (objective.Point, bool) {
	if !o.Data.Revisits() || floats.Norm(x.Coordinates(from.W), 2) > o.CuspRadius {
		return from, false
	}
	w := slices.Clone(from.W)
	clear(x.Coordinates(w))
	p := o.At(w)
	return p, p.F < from.F+o.CuspLoss
}

// release returns a better point off a velocity's cusp, if steepest descent finds one.
func release(o *objective.Objective, from objective.Point, x objective.Slot) (objective.Point, bool) {
	downhill, slope := make([]float64, len(from.W)), x.Coordinates(from.Gradient)
	floats.ScaleTo(x.Coordinates(downhill), -1/floats.Norm(slope, 2), slope)
	return o.Probe(from, downhill, o.CuspSteps)
}

// polish takes an iterate to the optimum of an objective, whether that is smooth or a cusp.
func polish(o *objective.Objective, c *objective.Iterate) {
	o.Converge(c)
	settled := *c
	if settleCusps(o, &settled, func(trial *objective.Iterate) { o.Explore(trial, nil) }); settled.F < c.F {
		*c = settled
		o.Converge(c)
	}
	// A descent that stalls with a rough field at fixed sites has met a cusp away from 0.
	model := withTheta(o.Space.Shape, o.Space.Theta(c.W))
	for _, x := range o.Space.Velocities() {
		if nu := model.Values(x.Path.Term, param.Smoothness); o.Data.Revisits() && !c.Converged() && !c.Pinned[x.Path] && nu != nil && nu[0] < o.CuspSmoothness {
			*c = *pinned(c, c.Point, x.Path, true)
			o.Converge(c)
		}
	}
	if !c.Converged() {
		o.LookPastRipples(c)
	}
}
