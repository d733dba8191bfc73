package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
)

// widened returns the curvature for sampling covariances. That of each velocity is stretched until its
// interval is as wide as that of its profile likelihood. In a small sample the profile falls more
// slowly than the curvature says, since a larger spread can make up for a wrong velocity.
func widened(o *objective.Objective, c objective.Iterate) *objective.Curvature {
	if o.Size >= o.ManyObservations {
		return c.Curvature
	}
	rough, wider := *o, c.Curvature.Borrowed(1)
	rough.Tolerance, rough.IsMain = 0.03, false // which moves an end by under 1%
	for _, x := range o.Space.Velocities() {
		for k := x.First; k < x.First+x.Count && !c.Pinned[x.Path.Term]; k++ {
			stretch := max(1, (profileReach(&rough, c, k, -Z95)+profileReach(&rough, c, k, Z95))/2)
			for _, direction := range wider.Directions {
				direction[k] *= stretch
			}
		}
	}
	return wider
}

// profileReach returns how many times further than some standard errors the profile of
// coordinate k must go, to fall by as much as the curvature predicts there.
func profileReach(o *objective.Objective, c objective.Iterate, k int, errors float64) float64 {
	// The other coordinates follow k along path, and stay free to move across it.
	path, across := make([]float64, len(c.W)), c.Curvature.Borrowed(1)
	for i, direction := range across.Directions {
		floats.AddScaled(path, direction[k]/across.Stiffness(i), direction)
	}
	for _, direction := range across.Directions {
		floats.AddScaled(direction, -direction[k]/path[k], path)
	}
	const rounds, furthest, closeEnough = 3, 4, 1.05
	reach, p := 1.0, objective.Point{W: objective.Stepped(c.W, errors/math.Sqrt(path[k]), path)}
	for range rounds {
		if p = o.Descend(p, across); math.IsInf(p.F, 1) {
			break
		}
		factor := min(math.Abs(errors)/math.Sqrt(2*max(p.F-c.F, 0.01)), furthest/reach)
		if reach *= factor; factor < closeEnough {
			break
		}
		p = objective.Point{W: objective.Stepped(p.W, (factor-1)*(p.W[k]-c.W[k])/path[k], path)}
	}
	return reach
}
