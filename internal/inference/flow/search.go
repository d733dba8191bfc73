// Package flow fits a velocity that varies in space and time, starting from a fit in which it is constant.
//
// The field is a penalised spline, or a multiple of known winds. Fisher scoring on a sample of the readings finds it,
// and chooses the penalty by Laplace's approximation to the marginal likelihood. The sample's information then
// guides a few steps on the likelihood that was asked for, and gives the standard errors.
package flow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

var debug = os.Getenv("FLOWDEBUG") != ""

// Problem is a constant fit, and the flows that its terms are to gain.
type Problem struct {
	*objective.Problem
	Space  *objective.Space // whose Shape is the fitted constant model
	Flows  []*kernels.Flow  // for each term, from [Request.Shape] and with any known winds attached; nil for one that gains none
	Method likelihood.Method
	Units  dataset.Units
	// Residuals are the readings less the constant fit's mean.
	Residuals []float64
	// Advance is told after each evaluation what share of the work is done.
	Advance func(done float64)
}

// The effort of a search. The tolerances are in log-likelihood, where ½ is one standard error of one number among dozens.
const (
	sampleNeighbors                    = 16
	leastSample, samplePerUnknown      = 2000, 25
	scoringSteps, scoringTolerance     = 40, 1.5
	finalSteps, finalTolerance         = 20, 0.25
	finalTolerancePerReading           = 5e-5
	scoringPerUnknown, finalPerUnknown = 0.1, 0.04
	// anchoring holds near the constant fit whatever a few neighbours cannot see, such as a long memory.
	anchoring = 4
)

type search struct {
	Problem
	starts      []int // of each term's flow among the unknowns
	size        int   // the number of unknowns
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
	return s
}

// somePoints returns the points over which a field's mean and variation are taken: all, or a few thousand in step with no period of the data.
func (s *search) somePoints() []form.Point {
	const most = 4000
	if len(s.Data.Points) <= 4*most {
		return s.Data.Points
	}
	points := make([]form.Point, most)
	for i := range points {
		_, place := math.Modf(float64(i) * math.Phi)
		points[i] = s.Data.Points[int(place*float64(len(s.Data.Points)))]
	}
	return points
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
	x := append(s.Space.Locate(theta), make([]float64, s.size-s.Space.Size)...)
	for _, slot := range s.Space.Free {
		switch w := slot.Coordinates(x); {
		case slot.Role == param.Spread && s.Flows[slot.Path.Term] != nil:
			size := floats.Norm(w, 2)
			for k := range dim { // the diagonal of its root
				w[k*(k+3)/2] += lift * (size + 0.5)
			}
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

// draw returns a sample whose neighbours follow the flow at some unknowns. Whatever the model says of
// the time over which patterns last, they reach into the next step, or no velocity could be seen.
func (s *search) draw(finder **neighbors.Finder, x []float64) *sample {
	d := s.Data
	count := min(sampleNeighbors, len(d.Points)-2)
	measures := d.GuessMeasures(s.model(x))
	if gap, step := d.SiteGap(), d.Step(); gap > 0 && step > 0 && d.Revisits() {
		measures[0].TimeScale = min(measures[0].TimeScale, 1.5*gap/step)
	}
	if *finder == nil {
		*finder = neighbors.NewFinder(d.Points, neighbors.Shuffled, measures[0])
	}
	return s.newSample((*finder).Sample(measures, count, max(leastSample, samplePerUnknown*s.size)))
}

// score descends on a sample, and returns the last quadratic as it would be for all the data.
func (s *search) score() (*quadratic, error) {
	var finder *neighbors.Finder
	x := s.start()
	anchor, own := slices.Clone(x), s.Space.Size
	p, gained := s.draw(&finder, x), 0.0
	for steps := 1; ; steps++ {
		f, q := p.expand(x)
		if s.tick(); q == nil || s.Ctx.Err() != nil {
			return nil, cmp.Or(s.Ctx.Err(), likelihood.ErrSingular)
		}
		anchored := *q
		anchored.gradient, anchored.damping = slices.Clone(q.gradient), slices.Clone(q.damping)
		floats.AddConst(anchoring, anchored.damping)
		floats.AddScaled(anchored.gradient[:own], anchoring, objective.Stepped(x[:own], -1, anchor[:own]))
		anchored.smooth(s.layers)
		loss := func(f float64, x []float64) float64 {
			return (f+anchoring*math.Pow(floats.Distance(x[:own], anchor[:own], 2), 2)/2)/q.dispersion + penalty(s.layers, x)
		}
		gain, step := 0.0, anchored.boundedStep(s.layers)
		if step != nil {
			x, gain = lineSearch(x, step, loss(f, x), anchored.fall(s.layers, step), func(x []float64) float64 { return loss(p.at(x), x) })
		}
		if debug {
			fmt.Printf("score %d f %.1f gain %.1f/%.1f disp %.2f ev %.1f w %.2f\n", steps, f, gain, anchored.fall(s.layers, step), q.dispersion, anchored.solve(s.layers).evidence, x[:own])
		}
		// Neighbours that suited the last flow may hide much of the next.
		if gained += gain * q.dispersion; gained > float64(len(p.blocks))/20 && steps < scoringSteps {
			p, gained = s.draw(&finder, x), 0
		} else if gain < scoringTolerance+scoringPerUnknown*float64(s.size) || steps >= scoringSteps {
			floats.Scale(1/p.share, q.information.Data)
			floats.Scale(1/p.share, q.shear.Data)
			q.x = x
			return q, nil
		}
	}
}

// lineSearch returns the best place that it finds along a step, and the gain there.
func lineSearch(from, step []float64, before, foretold float64, loss func([]float64) float64) (x []float64, gain float64) {
	x = from
	try := func(length float64) bool {
		there := objective.Stepped(from, length, step)
		if fall := before - loss(there); fall > gain {
			x, gain = there, fall
			return true
		}
		return false
	}
	try(1)
	// Far from the optimum the likelihood curves less than its information says.
	for length := 2.0; length <= 8 && gain > scoringTolerance && gain > 0.6*length*foretold && try(length); length *= 2 {
	}
	for length := 0.5; length > 0.01 && gain < 0.5*length*foretold && (try(length) || gain == 0); length /= 2 {
	}
	return x, gain
}

// place is some unknowns with the requested likelihood there.
type place struct {
	likelihood.Value
	x, gradient, byTheta []float64
}

// evaluate returns a log-likelihood of −Inf where the model is not valid, and a gradient if it is given contrasts.
func (s *search) evaluate(l likelihood.Likelihood, x []float64, contrasts [][]float64) (place, error) {
	at, model := place{Value: likelihood.Value{LogLikelihood: math.Inf(-1)}, x: x}, s.model(x)
	compiled, err := covariance.Compile(model, s.Data.Dim)
	if err != nil {
		return at, nil
	}
	sums, err := l.Evaluate(s.Ctx, model, contrasts)
	if s.tick(); errors.Is(err, likelihood.ErrSingular) {
		return at, nil
	} else if err != nil {
		return at, err
	}
	if v := s.Data.Value(sums, s.REML); !math.IsNaN(0 * (v.LogLikelihood + floats.Sum(sums.Gradient))) {
		at.Value = v
	}
	if contrasts == nil {
		return at, nil
	}
	floats.Scale(0.5, sums.Gradient)
	at.gradient = make([]float64, len(x))
	for _, p := range compiled.Params {
		if p.Role == param.Flow {
			copy(at.gradient[s.starts[p.Path.Term]:], p.In(sums.Gradient))
		} else {
			at.byTheta = append(at.byTheta, p.In(sums.Gradient)...)
		}
	}
	for k, row := range s.Space.Jacobian(x[:s.Space.Size]) {
		at.gradient[k] = floats.Dot(row, at.byTheta)
	}
	return at, nil
}

// isConstant reports whether every flow has shrunk away.
func (s *search) isConstant() bool {
	return !slices.ContainsFunc(s.layers, func(l layer) bool { return !l.off }) &&
		!slices.ContainsFunc(s.Flows, func(f *kernels.Flow) bool { return f != nil && f.Splines == nil })
}

// finish takes quasi-Newton steps on a likelihood from a sample's quadratic, which it moves to where they end.
// The first few also choose the penalties again, and prune.
func (s *search) finish(l likelihood.Likelihood, q *quadratic) (at place, converged bool, err error) {
	const choosing = 3
	// The gradient holds the mean where the constant fit left it. The regressors are orthogonal, with a mean square of 1.
	at.Contrasts = [][]float64{{1}}
	for _, regressor := range s.Data.Columns[1:] {
		at.Contrasts[0] = append(at.Contrasts[0], floats.Dot(regressor, s.Residuals)/float64(len(regressor)))
	}
	if s.REML {
		at, err = s.evaluate(l, q.x, nil)
	}
	if err == nil && at.Contrasts != nil {
		at, err = s.evaluate(l, q.x, at.Contrasts)
	}
	if err != nil || at.Contrasts == nil {
		return at, false, cmp.Or(err, likelihood.ErrSingular)
	}
	metric := *q
	metric.information = q.information.Transpose() // a copy, which the steps correct

	loss := func(p place) float64 { return penalty(s.layers, p.x) - p.LogLikelihood/q.dispersion }
	for steps, length := 0, 1.0; ; steps++ {
		q.x, q.gradient, q.damping = at.x, at.gradient, s.folds(at.x, at.byTheta)
		if steps < choosing {
			q.smooth(s.layers)
			if q.prune(s.layers); s.isConstant() {
				return at, true, nil
			}
		}
		metric.x, metric.gradient, metric.damping = q.x, q.gradient, q.damping
		step := metric.boundedStep(s.layers)
		// A layer that was pruned must go, whatever that costs.
		leaving := slices.ContainsFunc(s.layers, func(l layer) bool { return l.off && floats.Norm(at.x[l.first:][:l.size], 1) > 0 })
		if step == nil {
			return at, false, likelihood.ErrSingular
		}
		foretold := metric.fall(s.layers, step)
		if debug {
			fmt.Printf("final %d ll %.2f foretold %.2f length %.2f ev %.1f w %.2f\n", steps, at.LogLikelihood, foretold, length, q.solve(s.layers).evidence, at.x[:s.Space.Size])
		}
		if converged = foretold*length < s.tolerance(); !leaving && converged || steps == finalSteps {
			return at, converged, nil
		}
		if leaving {
			length = 1
		}
		next, err := s.evaluate(l, objective.Stepped(at.x, length, step), at.Contrasts)
		if err != nil {
			return at, false, err
		}
		if next.Contrasts != nil {
			metric.learn(objective.Stepped(next.x, -1, at.x), objective.Stepped(next.gradient, -1, at.gradient))
		}
		if next.Contrasts != nil && (leaving || loss(next) < loss(at)) {
			at, length = next, min(1, 2*length)
		} else {
			length /= 2
		}
	}
}

func (s *search) tolerance() float64 {
	return finalTolerance + finalPerUnknown*float64(s.size) + finalTolerancePerReading*float64(len(s.Data.Points))
}
