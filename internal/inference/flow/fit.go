package flow

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Summary describes how a term's velocity varies.
type Summary struct {
	Kind       report.FlowKind `json:"kind"`                 // as it was requested
	Covariates []string        `json:"covariates,omitempty"` // the known winds
	// Status is "none" if the field has shrunk to a constant, and the model then has no flow.
	// It is "unclear" for known winds whose factor may be 0.
	Status report.Status `json:"status"`
	// EffectiveParameters is what is left of the field's coefficients after their penalty.
	EffectiveParameters float64 `json:"effectiveParameters"`
	Gain                float64 `json:"gain"`      // in log-likelihood, over the constant fit under the same method
	Speed               float64 `json:"speed"`     // the root mean square over the data
	Variation           float64 `json:"variation"` // the root mean square of the velocity's departure from its mean
	Unit                string  `json:"unit"`      // of those two
	Text                string  `json:"text"`
	// Covariance is what the call velocity needs for its standard errors: the lower triangle, row by
	// row, of the covariance of the term's drift and the numbers that its flow adds to the drift.
	Covariance []float64 `json:"covariance,omitempty"`
}

// Request returns what was asked for, or nil for nil.
func (s *Summary) Request() *Request {
	if s == nil {
		return nil
	}
	return &Request{s.Kind, s.Covariates}
}

// Fitted is the outcome of [Fit]. Its model has no known winds attached.
type Fitted struct {
	Model     kernels.Model
	Value     likelihood.Value
	Method    likelihood.Method
	Gain      float64 // in log-likelihood, over the constant fit under the same method
	Converged bool
	Tolerance float64 // the gain in log-likelihood that may be left
	// Effective counts the numbers of all the flows, less what their penalties take away.
	Effective float64
	uncertainty.Assessment
	Summaries []*Summary // for each term; nil where the model has no flow
}

// Fit returns nil if every flow shrinks to a constant.
func Fit(p Problem) (*Fitted, error) {
	s := newSearch(p)
	s.until = 0.5
	s, q, err := s.explore()
	if err != nil || s.isConstant() {
		return nil, err
	}
	s.until = 1
	l, method, err := likelihood.New(s.Ctx, s.Data, s.Method, s.model(q.x), s.Pool)
	if err != nil {
		return nil, err
	}
	at, converged, err := s.finish(l, q)
	if err != nil || s.isConstant() {
		return nil, err
	}
	s.renew(q)
	solved := q.solve(s.layers)
	if solved.step == nil {
		return nil, likelihood.ErrSingular
	}
	// So far only a quadratic has spoken for the field. Known winds are kept whatever they gain.
	baseline, err := s.baseline(method)
	gain := at.LogLikelihood - baseline
	if err != nil || !s.hasWinds() && gain/q.dispersion-penalty(s.layers, at.x)-solved.occam < worthwhile {
		return nil, err
	}
	posterior := solved.covariance()
	covariance := q.withBias(s.layers, posterior)
	at, edges, err := s.snap(l, at, posterior)
	if err != nil {
		return nil, err
	}
	fitted := &Fitted{Model: s.model(at.x), Gain: gain, Method: method, Converged: converged, Tolerance: q.dispersion * s.tolerance(), Summaries: make([]*Summary, len(s.Flows))}
	if fitted.Value, err = s.Data.AllowForSiteEffects(s.Ctx, at.Value, fitted.Model, method); err != nil {
		return nil, err
	}
	own := s.Space.Size
	var corner []float64
	for i := range own {
		corner = append(corner, posterior.Row(i)[:own]...)
	}
	fitted.Assessment = uncertainty.AssessQuadratic(s.Problem.Problem, s.Space, at.x[:own], corner, edges, s.Units)
	for term := range s.Flows {
		s.summarise(fitted, term, at.x, posterior, covariance)
	}
	return fitted, nil
}

// baseline returns the log-likelihood of the constant fit under a method, with neighbours of its own unless they were given.
func (s *search) baseline(method likelihood.Method) (float64, error) {
	method.Measures = s.Method.Measures
	value, _, err := s.Data.Compute(s.Ctx, method, s.Space.Shape.With(s.Space.Shape.Theta), s.REML, s.Pool)
	if s.tick(); errors.Is(err, likelihood.ErrSingular) {
		return s.LogLikelihood, nil
	}
	return value.LogLikelihood, err
}

// snap moves each parameter onto an edge of its domain that is about as good as where it stopped.
func (s *search) snap(l likelihood.Likelihood, at place, covariance *linalg.Matrix) (place, map[param.Path]objective.Edge, error) {
	const near = 0.5 // in squared standard errors
	x, edges := slices.Clone(at.x), map[param.Path]objective.Edge{}
	for _, slot := range s.Space.Free {
		if slot.Role == param.Spread && s.Flows[slot.Path.Term] != nil {
			continue
		}
		good := slices.DeleteFunc(slot.Edges(at.x), func(e objective.Edge) bool {
			distance := 0.0
			for k, w := range slot.Coordinates(at.x) {
				distance += (w - e.W[k]) * (w - e.W[k]) / min(1, covariance.At(slot.First+k, slot.First+k))
			}
			return distance > near
		})
		if len(good) > 0 {
			edges[slot.Path] = good[0]
			copy(slot.Coordinates(x), good[0].W)
		}
	}
	if len(edges) == 0 {
		return at, nil, nil
	}
	snapped, err := s.evaluate(l, x, nil)
	if snapped.LogLikelihood < at.LogLikelihood-s.tolerance() {
		return at, nil, err
	}
	return snapped, edges, err
}

// summarise takes the layers that are off out of a term's flow, and describes what is left.
func (s *search) summarise(fitted *Fitted, term int, x []float64, posterior, covariance *linalg.Matrix) {
	fitting, summary := &fitted.Model.Terms[term], &Summary{Status: report.StatusClear, Gain: fitted.Gain}
	if fitting.Flow == nil {
		return
	}
	var unknowns []int // of the numbers that are kept
	var splines []kernels.Spline
	for _, l := range s.layers {
		if l.term == term && !l.off {
			splines = append(splines, fitting.Flow.Splines[l.spline])
			for i := range l.size {
				unknowns = append(unknowns, l.first+i)
			}
			l.each(func(i, j int, entry float64) { summary.EffectiveParameters -= entry * posterior.At(i, j) })
		}
	}
	if fitting.Flow.Covariates != nil {
		unknowns = []int{s.starts[term]}
	} else if fitting.Flow.Splines = splines; splines == nil {
		fitting.Flow = nil
		return
	}
	summary.EffectiveParameters += float64(len(unknowns))
	summary.Covariance = s.driftCovariance(term, x, unknowns, covariance)
	fitted.Effective, fitted.Summaries[term] = fitted.Effective+summary.EffectiveParameters, summary

	field, points, dim := newField(*fitting, summary.Covariance), s.somePoints(), s.Data.Dim
	mean, meanCovariance := field.mean(points)
	var lengths []float64
	lengths, summary.Unit = uncertainty.OnGround(dim, s.Units)
	for _, p := range points {
		v, _ := field.velocity(p)
		for k, length := range lengths {
			summary.Speed += math.Pow(v[k]*length, 2) / float64(len(points))
			summary.Variation += math.Pow((v[k]-mean[k])*length, 2) / float64(len(points))
		}
	}
	summary.Speed, summary.Variation = math.Sqrt(summary.Speed), math.Sqrt(summary.Variation)
	summary.Text = report.FlowText(KindOf(fitting.Flow), summary.Speed, summary.Variation, summary.Unit)
	if floats.Norm(meanCovariance, 1) > 0 && (fitting.Flow.Covariates != nil || fitted.Drifts[term].Reason != report.ReasonHeld) {
		fitted.Drifts[term] = uncertainty.NewDrift(mean, meanCovariance, s.Data.Design, s.Units)
	}
	if fitting.Flow.Winds = nil; fitting.Flow.Covariates != nil {
		b, e := fitting.Flow.Factor, math.Sqrt(covariance.At(unknowns[0], unknowns[0]))
		low, high := b-uncertainty.Z95*e, b+uncertainty.Z95*e
		if low*high <= 0 {
			summary.Status = report.StatusUnclear
		}
		summary.Text = report.WindsText(b, low, high, summary.Status == report.StatusClear)
		after := slices.IndexFunc(fitted.Estimates, func(e uncertainty.Estimate) bool { return e.Term == nil || *e.Term > term })
		fitted.Estimates = slices.Insert(fitted.Estimates, after, uncertainty.Estimate{
			Entry: uncertainty.Entry{Term: &term, Parameter: "flow.factor"}, Value: b, StandardError: e, Interval: []float64{low, high},
		})
	}
}

// KindOf says how a fitted flow varies, which may be less than was asked for.
func KindOf(f *kernels.Flow) report.FlowKind {
	switch {
	case f.Covariates != nil:
		return report.FlowOfWinds
	case f.IsSteady():
		return report.FlowInSpace
	case slices.ContainsFunc(f.Splines, func(s node.Spline) bool { return s.Size() > s.Counts[len(s.Counts)-1] }):
		return report.FlowInBoth
	}
	return report.FlowInTime
}

// driftCovariance returns [Summary.Covariance]. In a cascade the drift is a share of
// the velocity and of the flow, and that share moves with the other parameters.
func (s *search) driftCovariance(term int, x []float64, unknowns []int, covariance *linalg.Matrix) (triangle []float64) {
	const step = 1e-5
	own, dim := s.Space.Size, s.Data.Dim
	numbers := func(w []float64) []float64 {
		t := s.Space.Model(w).Terms[term]
		all, pace := t.Drift(), t.Pace()
		for _, i := range unknowns {
			all = append(all, pace*x[i])
		}
		return all
	}
	n, pace := dim+len(unknowns), s.Space.Model(x[:own]).Terms[term].Pace()
	slopes := linalg.New(len(x), n)
	for k := range own {
		axis := objective.Axis(own, k)
		floats.SubTo(slopes.Row(k), numbers(objective.Stepped(x[:own], step, axis)), numbers(objective.Stepped(x[:own], -step, axis)))
		floats.Scale(1/(2*step), slopes.Row(k))
	}
	for k, i := range unknowns {
		slopes.Set(i, dim+k, pace)
	}
	half, whole := linalg.New(len(x), n), linalg.New(n, n)
	linalg.SubMul(half, covariance, slopes)
	linalg.SubMulT(whole, slopes, half) // the two signs cancel
	for i := range n {
		for _, entry := range whole.Row(i)[:i+1] {
			short, _ := strconv.ParseFloat(strconv.FormatFloat(entry, 'e', 7, 64), 64) // which halves the size of a saved fit
			triangle = append(triangle, short)
		}
	}
	return triangle
}
