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
		return f.bestOf(s, f.Method, 1, candidates)
	}
	f.begin(approaching, "Maximising with fewer neighbours", 0, 1)
	c, method := f.bestOf(s, standIn, f.thinning(standIn), candidates)
	if f.Err != nil || c.on == nil {
		return c, method
	}
	f.Progress.LogLikelihood = nil
	f.begin(maximising, label, 0, 1)
	o, method := f.Main(s, f.Method, s.Model(c.W))
	o.StandIn, c.on.IsMain = c.on, false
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

// bestOf lets each candidate descend on a method's likelihood, or on one in every few of its blocks, and takes the best to its optimum.
func (f *fitter) bestOf(s *objective.Space, requested likelihood.Method, every float64, candidates []candidate) (best candidate, method likelihood.Method) {
	best.F = math.Inf(1)
	var o *objective.Objective
	var m likelihood.Method
	var done []candidate
	build := func(m likelihood.Method, model kernels.Model) (*objective.Objective, likelihood.Method) {
		o, m := f.Main(s, m, model)
		if every > 1 && f.Err == nil { // whose optimum is only as sure as that of so many fewer readings
			o.Likelihood, o.Tolerance = likelihood.Thin(o.Likelihood, every), o.Tolerance*every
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
	if requested.Adapts() && every == 1 { // refresh the neighbours, now that the model is near its optimum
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
