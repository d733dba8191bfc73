package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// Descend runs gonum's BFGS from start, in variables that the curvature makes round,
// and returns the best point that it saw. Unless the curvature is a guess, it stops when
// that predicts no more gain; in any case it stops when the gains die away.
func (o *Objective) Descend(start Point, c *Curvature) Point {
	if start.Gradient == nil {
		start = o.SlopeAt(start.W)
	}
	if start.Gradient == nil || c.gain(start.Gradient) == 0 {
		return start
	}
	// BFGS first tries a step of length 1. Make that the Newton step, but no more than
	// one unit of any coordinate, by stiffening the directions that would go further.
	basis, length := make([][]float64, len(c.Directions)), 0.0
	for k, direction := range c.Directions {
		along := math.Abs(floats.Dot(direction, start.Gradient))
		stiffness := max(c.Stiffness(k), along)
		basis[k] = floats.ScaleTo(make([]float64, len(direction)), 1/math.Sqrt(stiffness), direction)
		length += along * along / stiffness
	}
	for _, b := range basis {
		floats.Scale(math.Sqrt(length), b)
	}

	best, current, wall := start, start, start.F+float64(o.Size)
	watch := &stall{tolerance: o.Tolerance, patience: o.Patience}
	visit := func(z []float64) {
		w := slices.Clone(start.W)
		for k, b := range basis {
			floats.AddScaled(w, z[k], b)
		}
		if !slices.Equal(w, current.W) {
			current = o.SlopeAt(w)
			watch.trials++
		}
		if current.F < best.F {
			best = current
		}
	}
	problem := optimize.Problem{
		// The line search interpolates, so a wall must be finite: level, and above the start.
		Func: func(z []float64) float64 { visit(z); return min(current.F, wall) },
		Grad: func(gradient, z []float64) {
			clear(gradient)
			if visit(z); current.F < wall {
				for k, b := range basis {
					gradient[k] = floats.Dot(b, current.Gradient)
				}
			}
		},
		Status: func() (optimize.Status, error) {
			if o.Err != nil || watch.trials > o.MaxTrials || c.origin != guessed && c.gain(best.Gradient) < o.Tolerance {
				return optimize.Success, nil
			}
			return optimize.NotTerminated, nil
		},
	}
	limit := o.Iterations
	if c.origin == borrowed && o.IsMain {
		limit = o.BorrowedIterations
	}
	settings := &optimize.Settings{Converger: watch, MajorIterations: int(limit[0] + limit[1]*float64(len(basis)))}
	search := &optimize.MoreThuente{DecreaseFactor: o.Wolfe[0], CurvatureFactor: o.Wolfe[1]}
	// A failed line search is no error here: the caller judges the point that was reached.
	_, _ = optimize.Minimize(problem, make([]float64, len(basis)), settings, &optimize.BFGS{Linesearcher: search})
	return best
}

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
