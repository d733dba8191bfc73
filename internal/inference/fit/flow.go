package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// fitWithFlow fits the constant model first, but refuses a bad flow before that.
func fitWithFlow(ctx context.Context, request Request) (Result, error) {
	const constantShare = 0.3 // of the time
	listener := request.Report
	stage := func(from, to float64) func(Progress) {
		return func(p Progress) {
			if p.Fraction = from + (to-from)*p.Fraction; listener != nil {
				listener(p)
			}
		}
	}
	request.Report = stage(0, constantShare)
	f, err := newFitter(ctx, request)
	if err == nil {
		_, _, err = f.flows(request.Method)
	}
	if err != nil {
		return Result{}, err
	}
	return f.finishWithFlow(f.explore(), request.Method, stage(constantShare, 1))
}

// finishWithFlow is [fitter.finish], and then fits any flows by a method, reporting to a listener of their own.
func (f *fitter) finishWithFlow(list shortlist, method likelihood.Method, listener func(Progress)) (Result, error) {
	ofData := remarksOf(f.remarks.Notices)
	constant, err := f.finish(list)
	if err != nil || !hasFlow(f.Terms) {
		return constant, err
	}
	f.Report, f.remarks = listener, ofData
	return f.addFlow(method, constant)
}

// settleForFlows gives a comparison's entrant a method that its flows allow.
func (f *fitter) settleForFlows(requested likelihood.Method) (err error) {
	if hasFlow(f.Terms) {
		_, f.Method, err = f.flows(requested)
	}
	return err
}

// AddFlow fits a request whose terms have flows, given its fit without them.
func AddFlow(ctx context.Context, request Request, constant Result) (Result, error) {
	if !hasFlow(request.Terms) {
		return constant, nil
	}
	f, err := newFitter(ctx, request)
	if err != nil {
		return Result{}, err
	}
	return f.addFlow(request.Method, constant)
}

// flows checks the requested flows, and returns them with all their numbers 0, and the method as it is settled for them.
func (f *fitter) flows(method likelihood.Method) (flows []*kernels.Flow, settled likelihood.Method, err error) {
	model := f.defaults.With(f.defaults.Theta)
	for i, t := range f.Terms {
		if t.Flow == nil {
			continue
		}
		if model.Terms[i].Flow, err = t.Flow.Shape(f.Data.Design); err != nil {
			return nil, method, err
		}
		spread, ok := f.defaults.Find(i, param.Spread)
		if held := t.Fixed[spread.Name]; ok && held != nil {
			if values, _ := linalg.Eigen(held, f.Dim); !(values[f.Dim-1] > 1e-9*values[0]) {
				return nil, method, fault.BadOption.Errorf("the spread is fixed at a singular matrix, which lets no velocity vary: free it, or leave out the flow")
			}
		}
	}
	if model, err = covariance.WithWinds(model, "data", f.Points, f.Covariates); err != nil {
		return nil, method, err
	}
	method.WithoutCopies = f.Method.WithoutCopies
	// No two blocks of a flow share a factor, as those of a constant velocity may, so by default they are smaller.
	if settled, err = f.Data.Settle(method, model); err != nil {
		return nil, method, err
	} else if method.IsAuto() && settled.Kind == likelihood.Vecchia {
		settled = settled.WithCount(settled.Count() * 2 / 3)
	}
	for _, term := range model.Terms {
		if flows = append(flows, term.Flow); term.Flow != nil && term.Flow.Covariates != nil &&
			!slices.ContainsFunc(term.Flow.Covariates, func(name string) bool { return floats.Max(f.Covariates[name]) > floats.Min(f.Covariates[name]) }) {
			return nil, method, fault.BadData.Errorf("the known winds %s never change, so they cannot be told from a constant velocity: leave out the flow", fault.Quoted(term.Flow.Covariates))
		}
	}
	return flows, settled, nil
}

func (f *fitter) addFlow(method likelihood.Method, constant Result) (Result, error) {
	flows, method, err := f.flows(method)
	if err != nil {
		return Result{}, err
	}
	start, unseen := f.flowStart(constant)
	model, err := covariance.Compile(start, f.Dim)
	if err != nil {
		return Result{}, err
	}
	for _, path := range unseen {
		f.holds[path] = objective.Unseen
	}
	progress := Progress{Stage: "Letting the velocity vary", Evaluations: constant.Evaluations}
	f.Pool.Progress = nil
	fitted, err := flow.Fit(flow.Problem{
		Problem: f.Problem, Flows: flows, Method: method, Units: f.Units, LogLikelihood: constant.LogLikelihood, Residuals: f.residuals(constant.Mean),
		Space: objective.NewSpace(model, f.holds, f.extent, f.typicalScales(model, constant.LogLikelihood/float64(len(f.Points)))),
		Advance: func(done float64) {
			if progress.Fraction, progress.Evaluations = done, progress.Evaluations+1; f.Report != nil {
				f.Report(progress)
			}
		},
	})
	if err != nil {
		return Result{}, err
	}
	r, extra := constant, 0.0
	if r.Terms, r.Remarks = slices.Clone(r.Terms), remarksOf(r.Notices); fitted != nil {
		r, extra = f.concludeFlow(constant, fitted), fitted.Effective
	}
	for i, t := range f.Terms {
		if t.Flow == nil {
			continue
		}
		if r.Terms[i].Flow == nil {
			shrank, d := report.FlowShrank(t.Flow.Kind), r.Terms[i].Drift
			r.Terms[i].Flow = &flow.Summary{Status: report.StatusNone, Speed: d.Speed, Unit: d.Unit, Text: shrank.Text}
			r.Add(shrank)
		}
		r.Terms[i].Flow.Kind, r.Terms[i].Flow.Covariates = t.Flow.Kind, t.Flow.Covariates
		extra += float64(len(flows[i].Splines)) // each has a smoothness, which was estimated even if at its limit
	}
	r.ParameterCount += int(math.Round(extra))
	count := float64(r.ParameterCount)
	r.AIC, r.BIC, r.Evaluations = 2*count-2*r.LogLikelihood, math.Log(float64(r.Observations))*count-2*r.LogLikelihood, progress.Evaluations
	return r, nil
}

// residuals returns the values less a fitted mean.
func (f *fitter) residuals(mean likelihood.Mean) []float64 {
	residuals := slices.Clone(f.Values)
	floats.AddConst(-mean.Value, residuals)
	for k, c := range mean.Coefficients {
		floats.AddScaled(residuals, -c.Value, f.Trend.Covariates[k].Values)
	}
	return residuals
}

// flowStart returns the constant model, and the parameters that it could not see. Of terms
// that are alike but for a flow, the first with one takes the part that carries the drift.
func (f *fitter) flowStart(constant Result) (start kernels.Model, unseen []param.Path) {
	start = constant.Model.Clone()
	first := slices.IndexFunc(f.Terms, func(t TermRequest) bool { return t.Flow != nil })
	if lead := constant.Drift.Term; lead != nil && f.Terms[*lead].Flow == nil && f.Terms[*lead].isLike(f.Terms[first]) {
		start.Terms[first], start.Terms[*lead] = start.Terms[*lead], start.Terms[first]
	}
	for _, e := range constant.Estimates {
		if e.NoteCode == report.NoteUnseen {
			unseen = append(unseen, e.Path())
		}
	}
	return start, unseen
}

// concludeFlow keeps of the constant fit what describes the data and the search.
func (f *fitter) concludeFlow(constant Result, fitted *flow.Fitted) Result {
	r := constant
	r.Model, r.Mean, r.LogLikelihood = fitted.Model, fitted.Value.Mean, fitted.Value.LogLikelihood
	r.Method, r.MethodText, r.Doubling = fitted.Method, f.Data.Describe(fitted.Method), nil
	r.Estimates, r.Boundaries, r.Terms = fitted.Estimates, fitted.Boundaries, nil
	if r.Converged, r.Stop = fitted.Converged, report.Converged; !r.Converged {
		r.Stop = report.Stalled
		f.remarks.Add(report.SearchStalled())
	}
	r.StopReason = report.StopReason(r.Stop, fitted.Tolerance)
	f.remarks.Add(fitted.Notices...)

	// A term whose velocity varies competes for the headline at its typical speed, which its mean may fall far short of.
	typical := r.Model.WithoutFlow()
	still, _ := covariance.Compile(typical, f.Dim)
	for i, term := range typical.Terms {
		summary, d := fitted.Summaries[i], fitted.Drifts[i]
		r.Terms = append(r.Terms, Term{
			Drift: d, Winds: fitted.Winds[i], Anisotropy: fitted.Anisotropies[i], Patterns: uncertainty.NewPatterns(term, f.Dim, f.Units), Flow: summary, Paper: paperParameters(still, i),
		})
		if summary == nil {
			continue
		}
		velocity := term.Params[velocityName(term.Family)]
		if floats.ScaleTo(velocity, summary.Speed/d.Speed/term.Pace(), d.Velocity); d.Speed == 0 {
			copy(velocity, objective.Axis(f.Dim, 0))
		}
		if summary.Status == report.StatusClear && (d.Status != report.StatusClear || d.Speed < summary.Variation) {
			d.Status, d.Reason = report.StatusClear, report.ReasonVaries
			d.Words, _, _ = report.WanderingDrift(flow.KindOf(r.Model.Terms[i].Flow), summary.Speed, summary.Unit)
			d.Text = d.Words
		}
	}
	r.Drift = uncertainty.NewHeadline(fitted.Drifts, uncertainty.AsymmetryShares(typical, f.Data.Design), f.Dim, f.Units)
	if h, summary := &r.Drift, fitted.Summaries[*r.Drift.Term]; h.Reason == report.ReasonVaries {
		_, h.Verdict, h.Backing = report.WanderingDrift(flow.KindOf(r.Model.Terms[*h.Term].Flow), summary.Speed, summary.Unit)
	} else if summary != nil && summary.Status == report.StatusClear {
		h.Verdict, h.Backing = report.VaryingDrift(h.Verdict, h.Backing, summary.Text)
	} else {
		h.NameWinds(fitted.Winds[*h.Term])
	}
	if f.isSparse(typical) {
		f.remarks.Add(report.SparseSites(f.Data.SiteGap(), f.Units.Length, r.Drift.Status == report.StatusClear))
	}
	r.Remarks = f.remarks
	return r
}

// VelocityCovariance returns what [flow.VelocitiesAt] needs for the errors of a term that has a velocity, or nil if it has none.
func (r Result) VelocityCovariance(term int) (triangle []float64) {
	if term >= len(r.Terms) || r.Terms[term].Drift == nil {
		return nil
	}
	if summary := r.Terms[term].Flow; summary != nil && summary.Covariance != nil {
		return summary.Covariance
	}
	if e := r.Terms[term].Drift.Ellipse; e != nil {
		sin, cos := math.Sincos(e.Angle)
		major, minor := e.Major*e.Major/uncertainty.Critical(2), e.Minor*e.Minor/uncertainty.Critical(2)
		return []float64{major*cos*cos + minor*sin*sin, (major - minor) * sin * cos, major*sin*sin + minor*cos*cos}
	}
	// In one and three dimensions a fit keeps the velocity's standard errors, but no correlations.
	pace := r.Model.Terms[term].Pace()
	for _, e := range r.Estimates {
		if e.Path() == (param.Path{Term: term, Name: "velocity"}) && len(e.Index) == 1 {
			if !(e.StandardError > 0) {
				return nil
			}
			triangle = append(append(triangle, make([]float64, e.Index[0])...), math.Pow(pace*e.StandardError, 2))
		}
	}
	return triangle
}
