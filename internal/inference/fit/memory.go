package fit

import (
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// furtherMethod returns the method of [fitter.lookFurther], and whether this fit may come to it.
func (f *fitter) furtherMethod() (likelihood.Method, bool) {
	if !f.mayChangeMethod || f.Method.Kind != likelihood.Window || f.Data.IsPanel() || !f.hasSiteEffect() {
		return f.Method, false
	}
	m := likelihood.Method{Kind: likelihood.Vecchia, WithoutCopies: f.Method.WithoutCopies}.WithCount(f.SemifinalNeighbors)
	m, err := f.Data.Settle(m, f.defaults.With(f.defaults.Theta))
	return m, err == nil && f.Data.Seconds(m) < f.FurtherSeconds
}

// lookFurther fits again by Vecchia's likelihood, where the window of a panel with gaps has seen no end to a site
// effect. Any memory of many windows looks endless to a window, whereas neighbours reach far into a site's own past.
func (f *fitter) lookFurther(best candidate, method likelihood.Method) (candidate, likelihood.Method) {
	vecchia, may := f.furtherMethod()
	if !may {
		return best, method
	}
	s, endless := best.on.Space, false
	model := withTheta(s.Shape, s.Theta(best.W))
	for _, x := range s.Free {
		term, duration := x.Path.Term, x.In(model.Theta)
		if x.Role == param.TimeRange && !model.Reaches(term) && duration[0] > f.extent.Duration &&
			model.Values(term, param.Variance)[0] > f.CollapsedVariance*model.Variance() {
			duration[0], endless = f.extent.Duration/f.LongMemory, true
		}
	}
	if !endless {
		return best, method
	}
	f.Method, f.Progress.LogLikelihood = vecchia, nil
	f.begin(lookingFurther, "Looking further back at each site", 0, 1)
	c := candidate{name: best.name, Iterate: objective.Iterate{Point: objective.Point{W: s.Locate(model.Theta)}, Pinned: best.Pinned}}
	c.on, _ = f.sample(s, s.Model(c.W), f.SemifinalNeighbors, f.SemifinalSize, nil) // for its information
	return f.bestOf(s, vecchia, []candidate{c}, func(*objective.Objective) {})
}
