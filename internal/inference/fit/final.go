package fit

import (
	"math"
	"reflect"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// final polishes the candidates on the requested likelihood and returns the best. Where that is heavy work, it finds the
// optimum of a stand-in, and takes only the last steps on the real one. The curvature, and so the standard errors, then come from the stand-in.
func (f *fitter) final(s *objective.Space, candidates []candidate) (candidate, likelihood.Method) {
	const label = "Maximising the likelihood"
	standIn, has := f.standIn()
	if !has {
		f.begin(maximising, label, 0, 1)
		return f.bestOf(s, f.Method, candidates, func(*objective.Objective) {})
	}
	f.begin(approaching, "Maximising with fewer neighbours", 0, 1)
	var whole likelihood.Likelihood
	every := f.thinning(standIn)
	c, method := f.bestOf(s, standIn, candidates, func(o *objective.Objective) {
		if whole = o.Likelihood; every > 1 { // its optimum is only as sure as that of so many fewer readings
			o.Likelihood, o.Tolerance = likelihood.Thin(whole, every), o.Tolerance*every
		}
	})
	if f.Err != nil || c.on == nil {
		return c, method
	}
	cheap := c.on
	if cheap.IsMain = false; every > 1 && c.Curvature != nil { // a step on all its blocks saves a step on the real likelihood
		all := &objective.Objective{Problem: f.Problem, Space: s, Likelihood: whole, Size: cheap.Size, Tolerance: cheap.Tolerance}
		c.moveTo(all)
		c.Point, all.Likelihood = all.Descend(c.Point, c.Curvature), nil
	}
	f.Progress.LogLikelihood = nil
	f.begin(maximising, label, 0, 1)
	o, method := f.Main(s, f.Method, s.Model(c.W))
	if o.StandIn = cheap; every > 1 {
		o.Tolerance, f.Slack = o.Tolerance*f.HeavyTolerance, f.Slack/f.HeavyTolerance
	}
	if standIn.Kind == likelihood.Window {
		f.remarks.Add(report.WindowErrors(standIn.Count()))
	} else {
		f.remarks.Add(report.FewerNeighbours(standIn.Count(), method.Count()))
	}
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

// thinning returns the number of a stand-in's blocks for which one stands.
func (f *fitter) thinning(standIn likelihood.Method) float64 {
	if standIn.Kind != likelihood.Vecchia {
		return 1
	}
	return max(1, float64(len(f.Points))/float64(f.StandInSize))
}

// bestOf lets each candidate descend on a method's likelihood, and takes the best to its optimum. Each objective is first passed to adjust.
func (f *fitter) bestOf(s *objective.Space, requested likelihood.Method, candidates []candidate, adjust func(*objective.Objective)) (best candidate, method likelihood.Method) {
	best.F = math.Inf(1)
	var o *objective.Objective
	var m likelihood.Method
	var done []candidate
	build := func(m likelihood.Method, model kernels.Model) (*objective.Objective, likelihood.Method) {
		o, m := f.Main(s, m, model)
		if f.Err == nil {
			adjust(o)
		}
		return o, m
	}
	for _, c := range candidates {
		if f.Err == nil && (o == nil || requested.Adapts()) {
			o, m = build(requested, s.Model(c.W))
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
	if requested.Adapts() && requested.Count() == f.Method.Count() { // refresh the real neighbours, now that the model is near its optimum
		model := s.Model(best.W)
		if measures := f.Data.ChooseMeasures(model, method.Ordering, method.Count(), method.Measures); !reflect.DeepEqual(measures, method.Measures) {
			method.Measures, best.on.Likelihood = measures, nil // free the old plan first
			o, method = build(method, model)
			best.moveTo(o)
		}
	}
	polish(best.on, &best.Iterate)
	return best, method
}
