package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// report turns the winning candidate into a result.
func (o *objective) report(c candidate, method likelihood.Method) Result {
	o.progress.begin("Checking the result", 0.95, 1, 6)
	edges := o.snapToEdges(&c)
	model := o.space.model(c.w)
	if _, onEdge := edges[key{-1, "nugget"}]; onEdge {
		model = o.withoutJitter(model, c.f)
	}
	_, value, _ := o.evaluate(model, nil)
	parameters := o.space.size
	if !o.REML { // the restricted likelihood has no coefficients left in it
		parameters += len(o.Trend.Covariates)
	}
	n, count := float64(len(o.Points)), float64(parameters)
	r := Result{
		Model: model, Mean: value.Mean, LogLikelihood: value.LogLikelihood, REML: o.REML,
		AIC: 2*count - 2*value.LogLikelihood, BIC: math.Log(n)*count - 2*value.LogLikelihood,
		ParameterCount: parameters, Observations: len(o.Points), Dimension: o.Dim,
		Method: method, MethodText: o.data.Describe(method), Converged: c.converged,
		Stop: report.Converged, Version: version.Number,
	}
	gain := 10 * o.tolerance
	if c.rippled {
		r.Stop, gain = report.Rippled, rippleGain
	}
	if !c.converged {
		r.Stop = report.Stalled
		o.remarks.Add(report.SearchStalled())
	}
	r.StopReason = report.StopReason(r.Stop, gain)
	o.widenVelocities(&c)
	o.addEstimates(&r, c, edges)
	o.likelihood, o.standIn = nil, nil // the next plan is larger
	r.Doubling = o.double(r)
	r.Evaluations, r.Remarks = o.progress.Evaluations, o.remarks
	o.sortTerms(&r)
	r.Drift = uncertainty.NewHeadline(r.drifts(), uncertainty.AsymmetryShares(r.Model, o.Dim, o.Points), o.Dim, o.Units)
	return r
}

// snapToEdges moves each parameter onto an edge of its domain that is as good as where
// it stopped. One that is as good at both ends is left alone: nothing identifies it.
func (o *objective) snapToEdges(c *candidate) map[key]edge {
	reached := map[key]edge{}
	for _, x := range o.space.free() {
		var good []edge
		var first point
		for _, e := range x.transform.edges(x.coordinates(c.w)) {
			w := slices.Clone(c.w)
			copy(x.coordinates(w), e.w)
			if c.curvature != nil && c.curvature.loss(floats.SubTo(make([]float64, len(w)), w, c.w)) > 8 {
				continue
			}
			if p := o.at(w); p.f < c.f+max(10*o.tolerance, 1e-3) {
				if good = append(good, e); len(good) == 1 {
					first = p
				}
			}
		}
		if len(good) == 1 || len(good) > 1 && x.Kind == kernels.Matrix {
			reached[key{x.term, x.Name}], c.point = good[0], first
		}
	}
	return reached
}

// withoutJitter returns the model with no nugget at all, if that is as good as the least.
func (o *objective) withoutJitter(model kernels.Model, f float64) kernels.Model {
	bare := kernels.Model{Terms: model.Terms}
	if _, v, ok := o.evaluate(bare, nil); ok && math.Abs(v.LogLikelihood+f) < 0.01 {
		return bare
	}
	o.remarks.Add(report.FitKeepsJitter(model.Nugget / covariance.Variance(model)))
	return model
}

// double evaluates the fitted model with twice the neighbours or lags.
func (f *fitter) double(r Result) *Doubling {
	if f.data.IsExact(r.Method) || f.err != nil {
		return nil
	}
	window := r.Method.Kind == likelihood.Window
	v, method, err := f.data.Compute(f.ctx, r.Method.WithCount(max(1, 2*r.Method.Count())), r.Model, f.REML, f.pool)
	if f.err = f.ctx.Err(); err != nil {
		f.remarks.Add(report.DoublingFailed(window, err))
		return nil
	}
	d := &Doubling{Method: method, LogLikelihood: v.LogLikelihood, Change: v.LogLikelihood - r.LogLikelihood}
	if math.Abs(d.Change) > 1 { // one parameter's worth of AIC
		f.remarks.Add(report.DoublingMatters(window, method.Count(), d.Change))
	}
	return d
}

// sortTerms puts terms that the request did not tell apart in a stable order: the
// fastest first, and at equal speeds the largest.
func (f *fitter) sortTerms(r *Result) {
	order := make([]int, len(f.Terms)) // order[new] = old
	groups := map[string][]int{}
	for i, t := range f.Terms {
		if order[i] = i; len(t.Fixed)+len(t.Start) == 0 {
			groups[t.Family] = append(groups[t.Family], i)
		}
	}
	for _, places := range groups {
		sorted := slices.SortedStableFunc(slices.Values(places), func(i, j int) int {
			a, b := r.Model.Terms[i].Params, r.Model.Terms[j].Params
			return cmp.Or(cmp.Compare(floats.Norm(b["velocity"], 2), floats.Norm(a["velocity"], 2)), cmp.Compare(b["variance"][0], a["variance"][0]))
		})
		for k, place := range places {
			order[place] = sorted[k]
		}
	}
	terms, derived := slices.Clone(r.Model.Terms), slices.Clone(r.Terms)
	for place, old := range order {
		r.Model.Terms[place], r.Terms[place] = terms[old], derived[old]
	}
	renumber := func(e *uncertainty.Entry) {
		if e.Term != nil {
			e.Term = new(slices.Index(order, *e.Term))
		}
	}
	for i := range r.Estimates {
		renumber(&r.Estimates[i].Entry)
	}
	for i := range r.Boundaries {
		renumber(&r.Boundaries[i].Entry)
	}
	last := new(len(order))
	slices.SortStableFunc(r.Estimates, func(a, b uncertainty.Estimate) int { return *cmp.Or(a.Term, last) - *cmp.Or(b.Term, last) })
}
