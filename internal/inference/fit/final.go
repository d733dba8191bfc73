package fit

import (
	"maps"
	"math"
	"reflect"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// final polishes the candidates on the requested likelihood and returns the best. Where that is heavy work, it finds the
// optimum of a stand-in, and takes only the last steps on the real one. The curvature, and so the standard errors, then come from the stand-in.
func (f *fitter) final(s *objective.Space, candidates []candidate) (candidate, likelihood.Method) {
	const label = "Maximising the likelihood"
	standIn, has := f.standIn()
	if !has {
		f.begin(maximising, label, 0, 1)
		return f.bestOf(s, f.Method, candidates)
	}
	f.begin(approaching, "Maximising with fewer neighbours", 0, 1)
	c, method := f.bestOf(s, standIn, candidates)
	if f.Err != nil || c.on == nil {
		return c, method
	}
	f.Progress.LogLikelihood, f.approach = nil, c
	f.begin(maximising, label, 0, 1)
	o, method := f.Main(s, f.Method, s.Model(c.W))
	o.StandIn, c.on.IsMain = c.on, false
	c.moveTo(o)
	polish(o, &c.Iterate)
	return c, method
}

// standIn returns a cheaper method with nearly the same curvature, if the requested one is heavy work.
func (f *fitter) standIn() (likelihood.Method, bool) {
	count, seconds := f.Method.Count(), f.Data.Seconds(f.Method)
	if f.Method.Kind != likelihood.Vecchia {
		return f.Method, false
	}
	if window, shared := f.sharedMethod(); shared && window.Kind == likelihood.Window && seconds > f.StandInSeconds {
		if window = window.WithCount(max(window.Count(), f.StandInLags)); 2*f.Data.Seconds(window) < seconds {
			return window, true
		}
	}
	return f.Method.WithCount(f.StandInNeighbors), count > 2*f.StandInNeighbors && float64(len(f.Points))*float64(count*count) > f.HeavyWork
}

// vetStandIn says whose the errors are. A stand-in's are those of its own optimum, and mean nothing if that lies on
// other edges of the space. Then the curvature is measured on the real likelihood after all.
func (f *fitter) vetStandIn(best *uncertainty.Optimum, method likelihood.Method) {
	o := best.Objective
	if o.StandIn == nil {
		return
	}
	own := uncertainty.Optimum{Iterate: f.approach.Iterate, Objective: o.StandIn}
	f.findEdges(&own)
	sameEdge := func(a, b objective.Edge) bool { return a.Upper == b.Upper && a.Rank == b.Rank }
	switch standIn, _ := f.standIn(); {
	case !maps.EqualFunc(own.Edges, best.Edges, sameEdge):
		o.StandIn = nil
		if o.MeasureCurvature(&best.Iterate); best.Curvature == nil {
			best.Stop = report.Stalled
		}
	case standIn.Kind == likelihood.Window:
		f.remarks.Add(report.WindowErrors(standIn.Count()))
	default:
		f.remarks.Add(report.FewerNeighbours(standIn.Count(), method.Count()))
	}
}

// bestOf lets each candidate descend on a method's likelihood, and takes the best to its optimum.
func (f *fitter) bestOf(s *objective.Space, requested likelihood.Method, candidates []candidate) (best candidate, method likelihood.Method) {
	best.F = math.Inf(1)
	var o *objective.Objective
	var m likelihood.Method
	var done []candidate
	for _, c := range candidates {
		if f.Err == nil && (o == nil || requested.Adapts()) {
			o, m = f.Main(s, requested, s.Model(c.W))
		}
		if f.Err != nil {
			return best, method
		}
		c.moveTo(o)
		fine := o.Tolerance
		o.Tolerance = max(fine, f.RivalTolerance)
		f.chase(&c, done, best.F)
		if o.Tolerance, done = fine, append(done, c); c.F < best.F {
			best, method = c, m
		}
	}
	if best.on == nil || f.Err != nil {
		return best, method
	}
	if requested.Adapts() { // refresh the neighbours, now that the model is near its optimum
		model := s.Model(best.W)
		if measures := f.Data.ChooseMeasures(model, method.Ordering, method.Count(), method.Measures); !reflect.DeepEqual(measures, method.Measures) {
			method.Measures, best.on.Likelihood = measures, nil // free the old plan first
			o, method = f.Main(s, method, model)
			best.moveTo(o)
		}
	}
	polish(best.on, &best.Iterate)
	return best, method
}
