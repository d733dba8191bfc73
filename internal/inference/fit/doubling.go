package fit

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Doubling says how the log-likelihood at the estimates changes with twice the
// neighbours or lags.
type Doubling struct {
	Method        likelihood.Method `json:"method"`
	LogLikelihood float64           `json:"logLikelihood"`
	Change        float64           `json:"change"`
	// Share is the part of the readings from which the change was scaled up, where all of them would take long. It is absent if all were used.
	Share float64 `json:"share,omitempty"`
}

// Matters reports whether the change exceeds 1, which is one parameter's worth of AIC and so can alter a ranking.
func (d *Doubling) Matters() bool { return d != nil && math.Abs(d.Change) > 1 }

func doubled(m likelihood.Method) likelihood.Method { return m.WithCount(max(1, 2*m.Count())) }

// doublingShare returns the share of the readings on which a doubled method is tried.
func (f *fitter) doublingShare(m likelihood.Method) float64 {
	if share := max(f.DoublingSeconds/f.Data.Seconds(m), f.LeastDoublingShare); m.Kind == likelihood.Vecchia && share < 0.5 {
		return share
	}
	return 1
}

// double evaluates the fitted model with twice the neighbours or lags.
func (f *fitter) double(r Result) *Doubling {
	if f.Data.IsExact(r.Method) || f.Err != nil {
		return nil
	}
	f.begin(doubling, "Checking the result", 0, 1)
	window := r.Method.Kind == likelihood.Window
	d, err := f.doubleOnPart(r)
	if d == nil {
		var l likelihood.Likelihood
		var v likelihood.Value
		d = new(Doubling)
		if l, d.Method, err = f.Plan(doubled(r.Method), r.Model); err == nil {
			v, err = f.Data.At(f.Ctx, l, r.Model, r.REML)
		}
		d.LogLikelihood, d.Change = v.LogLikelihood, v.LogLikelihood-r.LogLikelihood
	}
	if f.Err = f.Ctx.Err(); err != nil {
		f.remarks.Add(report.DoublingFailed(window, err))
		return nil
	}
	if d.Matters() {
		f.remarks.Add(report.DoublingMatters(window, d.Method.Count(), d.Change, d.Share, d.Change > 0 && f.keepsSiteMeans()))
	}
	return d
}

// doubleOnPart scales up the change on a stretch of the data. It returns nil if all can be afforded, or if the stretch cannot be fitted.
func (f *fitter) doubleOnPart(r Result) (*Doubling, error) {
	d, request := Doubling{Method: doubled(r.Method)}, f.Request
	share := f.doublingShare(d.Method)
	if share == 1 {
		return nil, nil
	}
	request.Report = nil
	request.leaveOut(f.outsideMiddle(share, r.Method.SearchMeasures()[0].TimeScale))
	part, err := newFitter(f.Ctx, request)
	if err != nil {
		return nil, nil
	}
	d.Share = float64(len(part.Points)) / float64(len(f.Points))
	before, _, err := part.Data.Compute(f.Ctx, r.Method, r.Model, r.REML, part.Pool)
	if err != nil {
		return &d, err
	}
	after, _, err := part.Data.Compute(f.Ctx, d.Method, r.Model, r.REML, f.Pool)
	d.Change = (after.LogLikelihood - before.LogLikelihood) / d.Share
	d.LogLikelihood = r.LogLikelihood + d.Change
	return &d, err
}

// outsideMiddle marks all but about a share of the readings. Those lie in the middle of the data's longest side, which
// keeps the most neighbours together. A unit of time counts as timeScale of length.
func (f *fitter) outsideMiddle(share, timeScale float64) []bool {
	size := f.Data.Size
	sides := []float64{size.X, size.Y, size.Z, size.T * timeScale}
	axis := slices.Index(sides, slices.Max(sides))
	along := func(p form.Point) float64 { return [...]float64{p.X, p.Y, p.Z, p.T}[axis] }
	sorted, outside := make([]float64, len(f.Points)), make([]bool, len(f.Points))
	for i, p := range f.Points {
		sorted[i] = along(p)
	}
	slices.Sort(sorted)
	margin := int(float64(len(sorted)) * (1 - share) / 2)
	for i, p := range f.Points {
		outside[i] = along(p) < sorted[margin] || along(p) > sorted[len(sorted)-1-margin]
	}
	return outside
}
