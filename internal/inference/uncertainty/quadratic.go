package uncertainty

import (
	"math"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// AssessQuadratic is [Assess] from the covariance of the coordinates at w alone, in row order. It never evaluates the likelihood.
func AssessQuadratic(problem *objective.Problem, space *objective.Space, w, covariance []float64, edges map[param.Path]objective.Edge, units dataset.Units) Assessment {
	best := Optimum{Objective: &objective.Objective{Problem: problem, Space: space, Size: math.MaxInt32}, Theta: space.Theta(w), Edges: edges}
	best.W, best.region = w, &region{o: best.Objective, top: objective.Point{W: w}, stiff: new(objective.Curvature)}
	for term := range space.Model(w).Terms {
		best.Order = append(best.Order, term)
	}
	var variances []float64
	var directions [][]float64
	if len(w) > 0 {
		variances, directions = linalg.Eigen(covariance, len(w))
	}
	for k, variance := range variances {
		if r := best.region; 1/variance < problem.Flat {
			const far = 4 // two standard errors, at the least
			r.walks = append(r.walks, walk{stops: []stop{{objective.Stepped(w, far, directions[k]), 1}, {objective.Stepped(w, -far, directions[k]), 1}}, endless: true})
		} else {
			r.stiff.Values, r.stiff.Directions = append(r.stiff.Values, 1/variance), append(r.stiff.Directions, directions[k])
		}
	}
	return Assess(best, units)
}

// NewDrift describes a velocity that has a covariance, in row order.
func NewDrift(velocity, covariance []float64, d *design.Design, units dataset.Units) *Drift {
	return newDrift(evidence{departure: velocity, covariance: covariance}, units, units.Rose(d.Sites))
}

// OnGround returns the length of one unit of each coordinate, and the unit in which speeds are then given.
func OnGround(dim int, units dataset.Units) (lengths []float64, speedUnit string) {
	return onGround(dim, units)
}

// Critical returns the squared distance, in standard errors, to the edge of a 95% region in dim dimensions.
func Critical(dim int) float64 { return chiSquare95[dim] }
