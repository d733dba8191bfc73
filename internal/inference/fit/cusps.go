package fit

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
)

// pinned returns an iterate at p, with one term's velocity pinned or set free.
func pinned(c *objective.Iterate, p objective.Point, term int, pin bool) *objective.Iterate {
	next := &objective.Iterate{Point: p, Pinned: maps.Clone(c.Pinned)}
	next.Pinned[term] = pin
	return next
}

// settleCusps pins a velocity to the cusp at 0, or releases it from a cusp, where that gains after another descent.
func settleCusps(o *objective.Objective, c *objective.Iterate, descend func(*objective.Iterate)) {
	for _, x := range o.Space.Velocities() {
		if c.Gradient == nil {
			return
		}
		try := pinAtZero
		if c.Pinned[x.Path.Term] {
			try = release
		}
		if p, ok := try(o, c.Point, x); ok {
			trial := pinned(c, p, x.Path.Term, !c.Pinned[x.Path.Term])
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
	settleCusps(o, c, o.Converge)
	// A descent that stalls with a rough field at fixed sites has met a cusp away from 0.
	model := withTheta(o.Space.Shape, o.Space.Theta(c.W))
	for _, x := range o.Space.Velocities() {
		term := x.Path.Term
		if nu := model.Values(term, param.Smoothness); o.Data.Revisits() && !c.Converged() && !c.Pinned[term] && nu != nil && nu[0] < o.CuspSmoothness {
			*c = *pinned(c, c.Point, term, true)
			o.Converge(c)
		}
	}
	if !c.Converged() {
		o.LookPastRipples(c)
	}
}
