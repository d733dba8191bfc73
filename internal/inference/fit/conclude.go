package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// conclude turns the winning candidate into a result.
func (f *fitter) conclude(c candidate, method likelihood.Method) Result {
	f.begin(checking, "Checking the result", 0, 1)
	o, shape := c.on, c.on.Space.Shape
	best := uncertainty.Optimum{Iterate: c.Iterate, Objective: o}
	f.snapToEdges(&best)
	best.Order = f.termOrder(withTheta(shape, best.Theta))
	value := best.Value
	if f.Err == nil {
		value, f.Err = f.Data.AllowForSiteEffects(f.Ctx, value, shape.With(best.Theta), method)
	}
	parameters := o.Space.Size
	if !o.REML { // the restricted likelihood has no coefficients left in it
		parameters += len(f.Trend.Covariates)
	}
	n, count, gainLeft := float64(len(f.Points)), float64(parameters), o.Negligible()
	if c.Stop == report.Rippled {
		gainLeft = f.RippleGain
	} else if !c.Converged() {
		f.remarks.Add(report.SearchStalled())
	}
	f.weighDrifts(&best, method)
	a := uncertainty.Assess(best, f.Units)
	f.remarks.Add(a.Notices...)
	found := shape.With(best.Theta)
	r := Result{
		Model: kernels.Model{Nugget: found.Nugget}, Mean: value.Mean, LogLikelihood: value.LogLikelihood, REML: o.REML,
		AIC: 2*count - 2*value.LogLikelihood, BIC: math.Log(n)*count - 2*value.LogLikelihood,
		ParameterCount: parameters, Observations: len(f.Points), Censored: censor.Count(f.Censored), Dimension: f.Dim,
		Method: method, MethodText: f.Data.Describe(method),
		Converged: c.Converged(), Stop: c.Stop, StopReason: report.StopReason(c.Stop, gainLeft),
		Estimates: a.Estimates, Boundaries: a.Boundaries, Version: version.Number,
	}
	for place, term := range best.Order {
		r.Model.Terms = append(r.Model.Terms, found.Terms[term])
		r.Terms = append(r.Terms, Term{
			Drift: a.Drifts[place], Winds: a.Winds[place], Anisotropy: a.Anisotropies[place], Patterns: uncertainty.NewPatterns(found.Terms[term], f.Dim, f.Units),
			Paper: paperParameters(withTheta(shape, best.Theta), term),
		})
	}
	r.Drift = uncertainty.NewHeadline(a.Drifts, uncertainty.AsymmetryShares(r.Model, f.Data.Design), f.Dim, f.Units)
	if r.Drift.Term != nil {
		r.Drift.NameWinds(a.Winds[*r.Drift.Term])
	}
	f.scrutinise(r)
	o.Likelihood, o.StandIn = nil, nil // the next plan is larger
	r.Doubling = f.double(r)
	r.Evaluations, r.Remarks = f.Progress.Evaluations, f.remarks
	return r
}

// snapToEdges moves each parameter onto an edge of its domain that is as good as where it
// stopped, and sets Theta. One that is as good at both ends is left alone: nothing identifies it.
func (f *fitter) snapToEdges(best *uncertainty.Optimum) {
	o := best.Objective
	best.Edges = map[param.Path]objective.Edge{}
	for _, x := range o.Space.Free {
		var good []objective.Edge
		var first objective.Point
		for _, e := range x.Edges(best.W) {
			w := slices.Clone(best.W)
			copy(x.Coordinates(w), e.W)
			if best.Curvature != nil && best.Curvature.Loss(best.W, w) > f.EdgeLoss {
				continue
			}
			if p := o.At(w); p.F < best.F+max(o.Negligible(), f.EdgeTolerance) {
				if good = append(good, e); len(good) == 1 {
					first = p
				}
			}
		}
		if len(good) == 1 || len(good) > 1 && objective.IsSpread(x.Role) { // whose edges lie within one another
			best.Edges[x.Path], best.Point = good[0], first
		}
	}
	best.Theta = o.Space.Theta(best.W)
	// The nugget's edge is a jitter above 0. Do without it, if that is as good.
	nugget, _ := o.Space.Shape.Find(-1, param.Nugget)
	if _, onEdge := best.Edges[nugget.Path]; onEdge {
		bare := withTheta(o.Space.Shape, best.Theta)
		clear(nugget.In(bare.Theta))
		if v, _, ok := o.Evaluate(bare.Theta, nil); ok && math.Abs(v.LogLikelihood+best.F) < f.JitterTolerance {
			best.Theta, best.Value = bare.Theta, v
		} else {
			f.remarks.Add(report.FitKeepsJitter(best.Theta[nugget.Offset] / bare.Variance()))
		}
	}
}

// termOrder lists the terms so that those which the request did not tell apart come in a
// stable order: the fastest first, and at equal speeds the largest.
func (f *fitter) termOrder(model *covariance.Model) []int {
	size := func(term int, role param.Role) float64 { return floats.Norm(model.Values(term, role), 2) }
	order := make([]int, len(f.Terms))
	for i := range order {
		order[i] = i
		for k := range i {
			a, b := order[k], order[i]
			if f.Terms[k].isLike(f.Terms[i]) && cmp.Or(size(b, param.Velocity)-size(a, param.Velocity), size(b, param.Variance)-size(a, param.Variance)) > 0 {
				order[k], order[i] = b, a
			}
		}
	}
	return order
}

func paperParameters(model *covariance.Model, term int) Paper {
	paper := Paper{Tau2: model.Nugget() / model.Values(term, param.Variance)[0]}
	if len(model.Winds(term)) > 1 {
		return paper
	}
	if v := model.Values(term, param.Velocity); v != nil {
		if paper.Lambda0 = new(floats.Norm(v, 2)); model.Dim == 2 && *paper.Lambda0 > 0 {
			paper.Theta0 = new(math.Atan2(v[1], v[0]))
		}
	}
	if spread := model.Values(term, param.Spread); spread != nil && model.Dim == 2 {
		values, axes := linalg.Eigen(spread, 2)
		if values[1] < 1e-12*values[0] { // rank 1, but for rounding
			values[1] = 0
		}
		paper.Lambda1, paper.Lambda2, paper.Theta1 = &values[1], &values[0], new(compass.AxisAngle(axes[1]))
	}
	return paper
}
