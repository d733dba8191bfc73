// Package flow fits a velocity that varies in space and time, starting from a fit in which it is constant.
//
// The field is a penalised spline, or a multiple of known winds. Fisher scoring on a sample of the readings finds it,
// and chooses the penalty by Laplace's approximation to the marginal likelihood. The sample's information then
// guides a few steps on the likelihood that was asked for, and gives the standard errors.
package flow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// Problem is a constant fit, and the flows that its terms are to gain.
type Problem struct {
	*objective.Problem
	Space         *objective.Space // whose Shape is the fitted constant model
	Flows         []*kernels.Flow  // for each term, from [Request.Shape] and with any known winds attached; nil for one that gains none
	Method        likelihood.Method
	Units         dataset.Units
	LogLikelihood float64 // of the constant fit
	// Residuals are the readings less the constant fit's mean.
	Residuals []float64
	// Advance is told after each evaluation what share of the work is done.
	Advance func(done float64)
}

// The effort of a search. Gains are in log-likelihood, where ½ is one standard error of one number among dozens.
const (
	// With its response, each count of neighbours fills whole tiles of the linear algebra. The larger one gives the standard errors.
	scoringNeighbors, renewingNeighbors = 11, 15
	leastSample, samplePerUnknown       = 2000, 20
	// Scoring ends with a step that gains less than its tolerance and a share of all that was gained before.
	scoringSteps, scoringTolerance, scoringShare = 40, 1.5, 0.015
	// A sample that gains between these shows a flow, but too dimly to find it, and is made larger.
	faint, firm = 8, 100
	// anchoring holds near the constant fit whatever a few neighbours cannot see, such as a long memory.
	anchoring = 4
	// What the last steps leave is small beside the estimate's own error, which costs ½ for each effective parameter.
	finalSteps, finalTolerance, finalPerUnknown, finalTolerancePerReading = 15, 0.25, 0.04, 2e-4
)

// search is the state of one fit. Its unknowns are the coordinates of the constant model, and then the numbers of each flow.
type search struct {
	Problem
	starts      []int // of each term's flow among the unknowns
	size        int   // the number of unknowns
	finder      *neighbors.Finder
	sampleSize  int
	layers      []layer
	done, until float64 // the share of the work so far, and that at which the stage ends
}

// tick reports an evaluation. Their number is not known beforehand, so each covers part of what is left of the stage.
func (s *search) tick() {
	s.done += (s.until - s.done) / 5
	s.Advance(s.done)
}

// newSearch puts the factors of known winds first, since they have no penalty.
func newSearch(p Problem) *search {
	s := &search{Problem: p, starts: make([]int, len(p.Flows)), size: p.Space.Size}
	for term, flow := range p.Flows {
		if flow != nil && flow.Splines == nil {
			s.starts[term], s.size = s.size, s.size+1
		}
	}
	points := s.somePoints()
	for term, flow := range p.Flows {
		if flow != nil && flow.Splines != nil {
			s.starts[term] = s.size
			for k, spline := range flow.Splines {
				l := newLayer(spline, points)
				l.term, l.spline, l.first = term, k, s.size
				s.layers, s.size = append(s.layers, l), s.size+l.size
			}
		}
	}
	terms := s.model(s.start()).Terms
	for k := range s.layers {
		l := &s.layers[k]
		l.reach = s.reach(l.term) / terms[l.term].Pace()
	}
	s.sampleSize = max(leastSample, samplePerUnknown*s.size)
	return s
}

// reach returns the drift that takes a term's patterns out of sight between one reading and the next.
func (s *search) reach(term int) float64 {
	t := s.Space.Shape.With(s.Space.Shape.Theta).Terms[term]
	length, duration := s.Data.Scales(t, t.Drift())
	if s.Data.Revisits() {
		length, duration = max(length, s.Data.SiteGap()), s.Data.Step()
	}
	return 2 * length / duration
}

// somePoints returns the points over which a field's mean and variation are taken: all, or a few thousand.
func (s *search) somePoints() []form.Point {
	const most = 4000
	if len(s.Data.Points) <= 4*most {
		return s.Data.Points
	}
	points := make([]form.Point, most)
	for i := range points {
		points[i] = s.Data.Points[scattered(i, len(s.Data.Points))]
	}
	return points
}

// scattered returns the ith of a sequence of numbers below n that covers them evenly, in step with no period of the data.
func scattered(i, n int) int {
	_, place := math.Modf(float64(i) * math.Phi)
	return int(place * float64(n))
}

// model returns that at some unknowns.
func (s *search) model(x []float64) kernels.Model {
	model := s.Space.Model(x[:s.Space.Size])
	for term, flow := range s.Flows {
		if model.Terms[term].Flow = flow.Clone(); flow != nil {
			for i, cell := range model.Terms[term].Flow.Cells() {
				*cell = x[s.starts[term]+i]
			}
		}
	}
	return model
}

// start returns the constant fit, lifted off its edges. There a gradient vanishes, and a singular spread would forbid all shear.
func (s *search) start() []float64 {
	const lift = 0.15
	theta, dim := slices.Clone(s.Space.Shape.Theta), s.Data.Dim
	// Without a drift to speak of, or with one that only its largest patterns carry, a constant
	// velocity has not told a cascade which sizes move. They all start out doing so.
	for i, term := range s.Space.Shape.With(theta).Terms {
		if still, ok := s.Space.Shape.Find(i, param.StillSize); ok && s.Flows[i] != nil && s.isFree(still) &&
			(floats.Norm(term.Drift(), 2) < s.reach(i)/8 || term.Pace() < 0.5) {
			velocity, _ := s.Space.Shape.Find(i, param.Velocity)
			copy(velocity.In(theta), term.Drift())
			theta[still.Offset] = 0
		}
	}
	x := append(s.Space.Locate(theta), make([]float64, s.size-s.Space.Size)...)
	for _, slot := range s.Space.Free {
		switch w := slot.Coordinates(x); {
		case slot.Role == param.Spread && s.Flows[slot.Path.Term] != nil:
			// It has been standing in for the flow, so its shape says little, and it is made rounder.
			size := floats.Norm(w, 2)
			floats.Scale(0.5, w)
			for k := range dim { // the diagonal of its root
				w[k*(k+3)/2] += size/2/math.Sqrt(float64(dim)) + lift*(size+0.5)
			}
		case slot.Role == param.Smoothness && s.Flows[slot.Path.Term] != nil && theta[slot.Offset] > s.StartSmoothness[1]:
			theta[slot.Offset] = s.StartSmoothness[1] // beyond which the likelihood is too level to come back
			copy(w, slot.Coordinates(s.Space.Locate(theta)))
		case slot.Count == 1:
			for _, edge := range slot.Edges(x) {
				if math.Abs(w[0]-edge.W[0]) < lift {
					w[0] = edge.W[0] + lift
				}
			}
		}
	}
	return x
}

func (s *search) isFree(p param.Param) bool {
	return slices.ContainsFunc(s.Space.Free, func(slot objective.Slot) bool { return slot.Path == p.Path })
}

// folds returns the curvature that comes from the bending of each coordinate, given the gradient by θ.
// At an edge of the space the information vanishes, and this is all the curvature that there is.
func (s *search) folds(x, byTheta []float64) []float64 {
	const step, least = 1e-3, 0.01
	w := x[:s.Space.Size]
	centre, folds := floats.Dot(s.Space.Theta(w), byTheta), make([]float64, len(w))
	for k := range w {
		beside := func(step float64) float64 {
			return floats.Dot(s.Space.Theta(objective.Stepped(w, step, objective.Axis(len(w), k))), byTheta) - centre
		}
		folds[k] = least + max(0, (beside(step)+beside(-step))/(step*step))
	}
	return folds
}

// isConstant reports whether every flow has shrunk away.
func (s *search) isConstant() bool {
	return !slices.ContainsFunc(s.layers, func(l layer) bool { return !l.off }) && !s.hasWinds()
}

func (s *search) hasWinds() bool {
	return slices.ContainsFunc(s.Flows, func(f *kernels.Flow) bool { return f != nil && f.Splines == nil })
}
