package fit

import (
	"math"
	"reflect"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// final polishes the candidates on the requested likelihood and returns the best.
func (f *fitter) final(s *space, candidates []candidate) (candidate, *objective, likelihood.Method) {
	if m := f.Method; m.Kind == likelihood.Vecchia && m.Count() > 2*standInNeighbors && float64(len(f.Points))*math.Pow(float64(m.Count()), 2) > heavyWork {
		return f.finalByStandIn(s, candidates)
	}
	f.progress.begin("Maximising the likelihood", 0.6, 0.95, (12+2*s.size)*len(candidates))
	return f.bestOf(s, f.Method, candidates)
}

// Past heavyWork, in observations × neighbours², one gradient takes the better part of a minute.
const heavyWork, standInNeighbors = 2e9, 30

// finalByStandIn finds the optimum with few neighbours, and takes only the last steps with
// all. The curvature, and so the standard errors, come from the few.
func (f *fitter) finalByStandIn(s *space, candidates []candidate) (candidate, *objective, likelihood.Method) {
	f.progress.begin("Maximising with fewer neighbours", 0.6, 0.7, (12+2*s.size)*len(candidates))
	c, few, method := f.bestOf(s, f.Method.WithCount(standInNeighbors), candidates)
	if f.err != nil || few == nil {
		return c, few, method
	}
	f.progress.begin("Maximising the likelihood", 0.7, 0.95, 8+s.size)
	o, method := f.main(s, f.Method, s.model(c.w))
	o.standIn, few.isMain = few, false
	f.remarks.Add(report.FewerNeighbours(standInNeighbors, method.Count()))
	o.enter(&c)
	o.polish(&c)
	return c, o, method
}

// bestOf takes each candidate to an optimum of a method's likelihood.
func (f *fitter) bestOf(s *space, requested likelihood.Method, candidates []candidate) (best candidate, winner *objective, method likelihood.Method) {
	best.f = math.Inf(1)
	for _, c := range candidates {
		if f.err != nil {
			break
		}
		o, m := f.main(s, requested, s.model(c.w))
		o.enter(&c)
		if requested.Adapts() && c.curvature != nil && f.err == nil {
			// Refresh the neighbours once the model is near its optimum.
			c.point, c.curvature = o.descend(c.point, c.curvature), nil
			model := s.model(c.w)
			if measures := f.data.ChooseMeasures(model, m.Ordering, m.Count(), m.Measures); !reflect.DeepEqual(measures, m.Measures) {
				c.curvature = o.measureCurvature(&c.point, s.moving(c.pinned))
				m.Measures, o.likelihood = measures, nil // free the old plan first
				o, m = f.main(s, m, model)
				o.enter(&c)
			}
		}
		if o.polish(&c); c.f < best.f {
			best, winner, method = c, o, m
		}
	}
	return best, winner, method
}

// main returns the objective of a method, with neighbours that suit a model.
func (f *fitter) main(s *space, m likelihood.Method, model kernels.Model) (*objective, likelihood.Method) {
	o := &objective{fitter: f, space: s, size: len(f.data.Points), tolerance: 1e-5, isMain: true}
	if m.Kind == likelihood.Vecchia { // whose own error grows with the data
		o.tolerance = max(1e-4, 2e-7*float64(o.size))
	}
	o.likelihood, m = f.build(m, model)
	return o, m
}
