package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// widenVelocities stretches the sampling covariance of each velocity until its interval is
// as wide as that of its profile likelihood. In a small sample the profile falls more slowly
// than the curvature says, since a larger spread can make up for a wrong velocity.
// Afterwards the candidate's curvature serves for covariances alone.
func (o *objective) widenVelocities(c *candidate) {
	if c.curvature == nil || !c.converged || o.size >= manyObservations {
		return
	}
	rough, wider := *o, &curvature{values: c.curvature.values}
	rough.tolerance, rough.isMain = 0.03, false
	for _, direction := range c.curvature.directions {
		wider.directions = append(wider.directions, slices.Clone(direction))
	}
	for _, x := range o.space.velocities() {
		for k := x.first; k < x.first+o.Dim && !c.pinned[x.term]; k++ {
			stretch := max(1, (rough.profileReach(*c, k, -z95)+rough.profileReach(*c, k, z95))/2)
			for _, direction := range wider.directions {
				direction[k] *= stretch
			}
		}
	}
	c.curvature = wider
}

// profileReach returns how many times further than some standard errors the profile of
// coordinate k must go, to fall by as much as the curvature predicts there.
func (o *objective) profileReach(c candidate, k int, errors float64) float64 {
	// The other coordinates follow k along path, and stay free to move across it.
	path, across := make([]float64, len(c.w)), &curvature{values: c.curvature.values, origin: borrowed}
	for i, direction := range c.curvature.directions {
		floats.AddScaled(path, direction[k]/c.curvature.stiffness(i), direction)
	}
	for _, direction := range c.curvature.directions {
		across.directions = append(across.directions, stepped(direction, -direction[k]/path[k], path))
	}
	const rounds, furthest = 3, 4
	reach, p := 1.0, point{w: stepped(c.w, errors/math.Sqrt(path[k]), path)}
	for range rounds {
		p = o.descend(p, across)
		factor := min(math.Abs(errors)/math.Sqrt(2*max(p.f-c.f, 0.01)), furthest/reach)
		if math.IsInf(p.f, 1) {
			break
		}
		if reach *= factor; factor < 1.05 {
			break
		}
		p = point{w: stepped(p.w, (factor-1)*(p.w[k]-c.w[k])/path[k], path)}
	}
	return reach
}
