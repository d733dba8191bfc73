// Package flow fits a velocity that varies in space and time, starting from a fit in which it is constant.
//
// The field is a penalised spline, or a multiple of known winds. Fisher scoring on a sample of the readings finds it,
// and chooses the penalty by Laplace's approximation to the marginal likelihood. The sample's information then
// guides a few steps on the likelihood that was asked for, and gives the standard errors.
package flow

import (
	"cmp"
	"errors"
	"math"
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

// The effort of a search. The tolerances are in log-likelihood, where ½ is one standard error of one number among dozens.
const (
	scoringNeighbors, renewingNeighbors = 11, 15 // with their response, whole tiles of the linear algebra
	leastSample, samplePerUnknown       = 2000, 25
	scoringSteps, scoringTolerance      = 40, 1.5
	finalSteps, finalTolerance          = 20, 0.25
	finalTolerancePerReading            = 5e-5
	scoringShare, finalPerUnknown       = 0.015, 0.04
	// A sample that gains between these shows a flow, but too dimly to find it, and is made larger.
	faint, firm = 8, 100
	// anchoring holds near the constant fit whatever a few neighbours cannot see, such as a long memory.
	anchoring = 4
)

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
				l.term, l.spline, l.first, l.reach = term, k, s.size, s.reach(term)
				s.layers, s.size = append(s.layers, l), s.size+l.size
			}
		}
	}
	s.sampleSize = max(leastSample, samplePerUnknown*s.size)
	return s
}

// reach returns the velocity that takes a term's patterns out of sight between one reading and the next.
func (s *search) reach(term int) float64 {
	t := s.Space.Shape.With(s.Space.Shape.Theta).Terms[term]
	length, duration := s.Data.Scales(t, t.Drift())
	if s.Data.Revisits() {
		length, duration = max(length, s.Data.SiteGap()), s.Data.Step()
	}
	return length / duration / t.Pace() * 2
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
func (s *search) draw(x []float64, count int) *sample {
	d := s.Data
	count = min(count, len(d.Points)-2)
	measures := d.GuessMeasures(s.model(x))
	if gap, step := d.SiteGap(), d.Step(); gap > 0 && step > 0 && d.Revisits() {
		measures[0].TimeScale = min(measures[0].TimeScale, 1.5*gap/step)
	}
	if s.finder == nil {
		// In a dense scan, neighbours on all sides would leave the other scans nothing to explain.
		ordering := neighbors.Shuffled
		if len(d.Sites) > 150 && d.HasStations() || d.Grid() != nil {
			ordering = neighbors.Time
		}
		s.finder = neighbors.NewFinder(d.Points, ordering, measures[0])
	}
	return s.newSample(s.finder.Evenly(measures, count, s.sampleSize))
}

// score descends on a sample, and returns the last quadratic as it would be for all the data.
func (s *search) score() (*quadratic, error) {
	x := s.start()
	anchor, own := slices.Clone(x), s.Space.Size
	p, gained, total := s.draw(x, scoringNeighbors), 0.0, 0.0
	stiffest := 32
	if other := s.matched(x); other != nil {
		// Their neighbours differ, but both foretell the same readings.
		rival := s.draw(other, scoringNeighbors)
		lead := p.lossOn(x, rival) - rival.lossOn(other, p)
		if lead > faint {
			x, p, total, stiffest = other, rival, lead, 4
		}
	}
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
		// At first the field is kept stiff, so that the parts which have found the motion lead those that have not.
		stiffening := float64(max(1, stiffest>>steps))
		layers := slices.Clone(s.layers)
		for k := range layers {
			layers[k].weight *= stiffening
		}
		loss := func(f float64, x []float64) float64 {
			return (f+anchoring*math.Pow(floats.Distance(x[:own], anchor[:own], 2), 2)/2)/q.dispersion + penalty(layers, x)
		}
		gain, foretold, step := 0.0, 0.0, anchored.boundedStep(layers)
		if step != nil {
			foretold = anchored.fall(layers, step)
			x, gain = lineSearch(x, step, loss(f, x), foretold, func(x []float64) float64 { return loss(p.at(x), x) })
		}
		total, gained = total+gain, gained+gain*q.dispersion
		settled := gain < scoringTolerance+scoringShare*total && (stiffening == 1 || steps > 1 && anchored.solve(s.layers).evidence < 1)
		switch {
		case steps >= scoringSteps:
			return p.forAll(q, x), nil
		case settled && total > faint && total < firm && p.share < 0.4:
			s.sampleSize *= 3
			fallthrough
		case gained > float64(len(p.blocks))/20: // neighbours that suited the last flow may hide much of the next
			p, gained = s.draw(x, scoringNeighbors), 0
		case settled:
			return p.forAll(q, x), nil
		}
	}
}

// forAll moves a sample's quadratic to some unknowns, and gives it the information of all the data.
func (p *sample) forAll(q *quadratic, x []float64) *quadratic {
	floats.Scale(1/p.share, q.information.Data)
	floats.Scale(1/p.share, q.shear.Data)
	q.x = x
	return q
}

// renew takes a quadratic's information again, from a fresh sample at its place.
func (s *search) renew(q *quadratic) {
	p := s.draw(q.x, renewingNeighbors)
	if _, fresh := p.expand(q.x); fresh != nil {
		p.forAll(fresh, q.x)
		q.information, q.shear, q.dispersion = fresh.information, fresh.shear, fresh.dispersion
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
	return !slices.ContainsFunc(s.layers, func(l layer) bool { return !l.off }) && !s.hasWinds()
}

func (s *search) hasWinds() bool {
	return slices.ContainsFunc(s.Flows, func(f *kernels.Flow) bool { return f != nil && f.Splines == nil })
}

// finish takes quasi-Newton steps on a likelihood from a sample's quadratic, which it moves to where they end.
// Before each it chooses the penalties again, and prunes.
func (s *search) finish(l likelihood.Likelihood, q *quadratic) (at place, converged bool, err error) {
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
	var metric quadratic // a copy, which the steps correct
	renewedAt := at.LogLikelihood

	loss := func(p place) float64 { return penalty(s.layers, p.x) - p.LogLikelihood/q.dispersion }
	for steps, length := 0, 1.0; ; steps++ {
		q.x, q.gradient, q.damping = at.x, at.gradient, s.folds(at.x, at.byTheta)
		if at.LogLikelihood-renewedAt > float64(s.size)/2+float64(len(s.Data.Points))/100 {
			s.renew(q)
			metric.information, renewedAt = nil, at.LogLikelihood
		}
		if metric.information == nil {
			metric.information, metric.dispersion = q.information.Transpose(), q.dispersion
		}
		q.smooth(s.layers)
		if q.prune(s.layers); s.isConstant() {
			return at, true, nil
		}
		metric.x, metric.gradient, metric.damping = q.x, q.gradient, q.damping
		step := metric.boundedStep(s.layers)
		// A layer that was pruned must go, whatever that costs.
		leaving := slices.ContainsFunc(s.layers, func(l layer) bool { return l.off && floats.Norm(at.x[l.first:][:l.size], 1) > 0 })
		if step == nil {
			return at, false, likelihood.ErrSingular
		}
		foretold := metric.fall(s.layers, step)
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
