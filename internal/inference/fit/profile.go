package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
)

// NewProfile returns the profile likelihood of one number of a fit. The request supplies
// the data, the trend and the listeners; the rest is taken from the fit. An entry need
// not give the term of a model that has only one.
func NewProfile(ctx context.Context, request Request, fitted Result, entry uncertainty.Entry) (none uncertainty.Profile, err error) {
	if fitted.Model.HasFlow() {
		return none, fault.Unsupported.Errorf("a fit whose velocity varies has no profile: use its intervals, or profile the fit without a flow")
	}
	model, err := covariance.Compile(fitted.Model, request.Dim)
	if err != nil {
		return none, err
	}
	at := slices.IndexFunc(fitted.Estimates, func(e uncertainty.Estimate) bool {
		sameTerm := e.Path() == entry.Path() || entry.Term == nil && len(fitted.Model.Terms) == 1
		return sameTerm && e.Parameter == entry.Parameter && slices.Equal(e.Index, entry.Index)
	})
	if at < 0 {
		return none, fault.BadOption.Errorf("the fit has no estimate of %q with that term and index: take them from an entry of its estimates", entry.Parameter)
	}
	request.Method, request.REML, request.Terms = fitted.Method, fitted.REML, fitted.Requested()
	if slices.ContainsFunc(fitted.Estimates, func(e uncertainty.Estimate) bool { return e.Fixed && e.Term == nil }) {
		request.FixedNugget = &fitted.Model.Nugget
	}
	f, err := newFitter(ctx, request)
	if err != nil {
		return none, err
	}
	if len(f.Points) != fitted.Observations {
		return none, fault.BadData.Errorf("the fit was made on %d observations and these data have %d: pass the same data", fitted.Observations, len(f.Points))
	}
	if f.mayHideParameters() { // a stored fit need not say which, but the data do
		f.holdUnseen(f.pilot())
	}
	s := objective.NewSpace(model, f.holds, f.extent, f.typicalScales(model, fitted.LogLikelihood/float64(len(f.Points))))
	estimate := fitted.Estimates[at]
	k := slices.IndexFunc(s.Free, func(x objective.Slot) bool { return x.Path == estimate.Path() })
	if k < 0 {
		return none, fault.BadOption.Errorf("%s was not fitted, so it has no profile: fit again with it free", entry.Parameter)
	}

	f.Progress.Begin("Profiling the likelihood", 0, 1, 100+15*s.Size)
	o, _ := f.Main(s, f.Method, fitted.Model)
	o.Tolerance = max(o.Tolerance, f.ProfileTolerance)
	top := objective.Iterate{Point: o.SlopeAt(s.Locate(model.Theta)), Pinned: map[param.Path]bool{}}
	if top.Gradient == nil {
		return none, cmp.Or(f.Err, fault.BadData.Errorf("the fitted model cannot be evaluated on these data: pass the data that it was fitted to"))
	}
	for _, x := range s.Velocities() {
		top.Pinned[x.Path] = x.Path != estimate.Path() && fitted.isOnBoundary(x.Path)
	}
	p, err := uncertainty.NewProfile(o, top, s.Free[k], estimate)
	if math.Abs(top.F+fitted.LogLikelihood) > f.ProfileMismatch {
		p.Add(report.ProfileOfOtherData(fitted.LogLikelihood, -top.F))
	}
	return p, err
}
