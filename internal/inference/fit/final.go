package fit

import (
	"math"
	"reflect"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// final polishes the candidates on the requested likelihood and returns the best. Where that
// is heavy work, it finds the optimum with few neighbours, and takes only the last steps with
// all. The curvature, and so the standard errors, then come from the few.
func (f *fitter) final(s *objective.Space, candidates []candidate) (candidate, likelihood.Method) {
	count, evaluations := f.Method.Count(), (12+2*s.Size)*len(candidates)
	if f.Method.Kind != likelihood.Vecchia || count <= 2*f.StandInNeighbors || float64(len(f.Points))*float64(count*count) <= f.HeavyWork {
		f.Progress.Begin("Maximising the likelihood", 0.6, 0.95, evaluations)
		return f.bestOf(s, f.Method, candidates)
	}
	f.Progress.Begin("Maximising with fewer neighbours", 0.6, 0.7, evaluations)
	c, method := f.bestOf(s, f.Method.WithCount(f.StandInNeighbors), candidates)
	if f.Err != nil || c.on == nil {
		return c, method
	}
	f.Progress.Begin("Maximising the likelihood", 0.7, 0.95, 8+s.Size)
	o, method := f.Main(s, f.Method, s.Model(c.W))
	o.StandIn, c.on.IsMain = c.on, false
	f.remarks.Add(report.FewerNeighbours(f.StandInNeighbors, method.Count()))
	c.moveTo(o)
	polish(o, &c.Iterate)
	return c, method
}

// bestOf takes each candidate to an optimum of a method's likelihood.
func (f *fitter) bestOf(s *objective.Space, requested likelihood.Method, candidates []candidate) (best candidate, method likelihood.Method) {
	best.F = math.Inf(1)
	for _, c := range candidates {
		if f.Err != nil {
			break
		}
		o, m := f.Main(s, requested, s.Model(c.W))
		c.moveTo(o)
		if requested.Adapts() && c.Curvature != nil && f.Err == nil {
			// Refresh the neighbours once the model is near its optimum.
			c.Point, c.Curvature = o.Descend(c.Point, c.Curvature), nil
			model := s.Model(c.W)
			if measures := f.Data.ChooseMeasures(model, m.Ordering, m.Count(), m.Measures); !reflect.DeepEqual(measures, m.Measures) {
				if o.MeasureCurvature(&c.Iterate); c.Curvature != nil {
					m.Measures, o.Likelihood = measures, nil // free the old plan first
					o, m = f.Main(s, m, model)
					c.moveTo(o)
				}
			}
		}
		if polish(o, &c.Iterate); c.F < best.F {
			best, method = c, m
		}
	}
	return best, method
}
