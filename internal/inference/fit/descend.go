package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// descend runs gonum's BFGS from start, in variables that the curvature makes round,
// and returns the best point that it saw. Unless the curvature is a guess, it stops when
// that predicts no more gain; in any case it stops when the gains die away.
func (o *objective) descend(start point, c *curvature) point {
	if start.gradient == nil {
		start = o.slopeAt(start.w)
	}
	if start.gradient == nil || c.gain(start.gradient) == 0 {
		return start
	}
	// BFGS first tries a step of length 1. Make that the Newton step, but no more than
	// one unit of any coordinate, by stiffening the directions that would go further.
	basis, length := make([][]float64, len(c.directions)), 0.0
	for k, direction := range c.directions {
		along := math.Abs(floats.Dot(direction, start.gradient))
		stiffness := max(c.stiffness(k), along)
		basis[k] = floats.ScaleTo(make([]float64, len(direction)), 1/math.Sqrt(stiffness), direction)
		length += along * along / stiffness
	}
	for _, b := range basis {
		floats.Scale(math.Sqrt(length), b)
	}

	best, current, wall := start, start, start.f+float64(o.size)
	watch := &stall{tolerance: o.tolerance, patience: 3}
	visit := func(z []float64) {
		w := slices.Clone(start.w)
		for k, b := range basis {
			floats.AddScaled(w, z[k], b)
		}
		if !slices.Equal(w, current.w) {
			current = o.slopeAt(w)
			watch.trials++
		}
		if current.f < best.f {
			best = current
		}
	}
	problem := optimize.Problem{
		// The line search interpolates, so a wall must be finite: level, and above the start.
		Func: func(z []float64) float64 { visit(z); return min(current.f, wall) },
		Grad: func(gradient, z []float64) {
			clear(gradient)
			if visit(z); current.f < wall {
				for k, b := range basis {
					gradient[k] = floats.Dot(b, current.gradient)
				}
			}
		},
		Status: func() (optimize.Status, error) {
			if o.err != nil || watch.trials > maxTrials || c.origin != guessed && c.gain(best.gradient) < o.tolerance {
				return optimize.Success, nil
			}
			return optimize.NotTerminated, nil
		},
	}
	settings := &optimize.Settings{Converger: watch, MajorIterations: 40 + 20*len(basis)}
	if c.origin == borrowed && o.isMain { // past this, measuring afresh is quicker
		settings.MajorIterations = 6 + len(basis)/2
	}
	search := &optimize.MoreThuente{DecreaseFactor: 1e-4, CurvatureFactor: 0.9}
	// A failed line search is no error here: the caller judges the point that was reached.
	_, _ = optimize.Minimize(problem, make([]float64, len(basis)), settings, &optimize.BFGS{Linesearcher: search})
	return best
}

// maxTrials ends a line search that is closing in on a cusp.
const maxTrials = 12

// stall is an optimize.Converger that stops after several iterations of little gain.
type stall struct {
	tolerance float64
	patience  int
	history   []float64
	trials    int // evaluations since the last iteration
}

func (s *stall) Init(int) {}

func (s *stall) Converged(at *optimize.Location) optimize.Status {
	s.history, s.trials = append(s.history, at.F), 0
	if back := len(s.history) - 1 - s.patience; back >= 0 && s.history[back]-at.F < s.tolerance {
		return optimize.FunctionConvergence
	}
	return optimize.NotTerminated
}
