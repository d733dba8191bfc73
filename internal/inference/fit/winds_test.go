package fit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/construction"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func underWinds(weights []float64, velocities ...[]float64) kernels.Model {
	m := kernels.Mixture{Scale: kernels.Law{Name: "gamma", Params: kernels.Params{"shape": {1.5}, "rate": {1.5}}}}
	for k, v := range velocities {
		m.Velocities = append(m.Velocities, kernels.Velocity{Weight: weights[k], Params: kernels.Params{"velocity": v, "spread": {0.03, 0, 0, 0.03}}})
	}
	return kernels.Model{Terms: []kernels.Term{m.Term(1)}, Nugget: 0.02}
}

func TestTwoKnownWindsAreRecovered(t *testing.T) {
	t.Parallel()
	truth := underWinds([]float64{0.7, 0.3}, []float64{0.9, 0.1}, []float64{-0.3, 0.8})
	request := drawn(seeded(31), truth, 2, synthetic.Panel(seeded(31), 2, 20, 45, 2))
	request.Terms = []TermRequest{{Family: "mixture", Scale: "gamma", Winds: new(2)}}
	request.Method = likelihood.Method{Kind: likelihood.Window, Lags: new(2)}
	r := fitted(t, request)
	winds := r.Terms[0].Winds
	if len(winds) != 2 || !r.Converged || r.ParameterCount != 15 || math.Abs(winds[0].Share+winds[1].Share-1) > 1e-12 {
		t.Fatalf("%d parameters, %s, and the winds %+v", r.ParameterCount, r.StopReason, winds)
	}
	for _, want := range truth.Terms[0].Mixture.Velocities {
		k := slices.IndexFunc(winds, func(w uncertainty.Wind) bool { return floats.Distance(w.Velocity, want.Params["velocity"], 2) < 0.2 })
		if k < 0 || winds[k].Status != report.StatusClear || winds[k].Ellipse == nil {
			t.Fatalf("no clear wind is near %v: %+v", want.Params["velocity"], winds)
		}
		weight := r.Estimates[slices.IndexFunc(r.Estimates, func(e uncertainty.Estimate) bool { return e.Value == r.Model.Terms[0].Mixture.Velocities[k].Weight })]
		if ends := weight.Interval; len(ends) != 2 || math.Abs(weight.Value-want.Weight) > 3*weight.StandardError || ends[1]-ends[0] > 0.4 {
			t.Errorf("the weight is %+v, for %v", weight, want.Weight)
		}
	}
	if mean := truth.Terms[0].Drift(); floats.Distance(r.Drift.Velocity, mean, 2) > 0.2 || r.Drift.SpeedInterval == nil || !strings.Contains(r.Drift.Backing, "2 winds") {
		t.Errorf("the drift is %+v, for %v", r.Drift, mean)
	}
}

// Under one wind each law but the log-normal is a named family, whose fit is the independent answer.
func TestEveryLawReachesItsFamilysOptimum(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(32), underWinds([]float64{1}, []float64{0.7, 0.2}), 2, synthetic.Panel(seeded(32), 2, 8, 30, 2))
	request.Method = likelihood.Method{Kind: likelihood.Window, Lags: new(1)}
	for i := range request.Points { // in metres, so that a start which ignored the units would be lost
		request.Points[i].X, request.Points[i].Y = 1e4*request.Points[i].X, 1e4*request.Points[i].Y
	}
	var last Result
	for _, law := range kernels.Laws() {
		request.Terms = []TermRequest{{Family: "mixture", Scale: law.ID}}
		r := fitted(t, request)
		want := last.LogLikelihood - 2
		if named, ok := construction.Equivalent(*r.Model.Terms[0].Mixture, 1, 2); ok {
			request.Terms = termsOf(named.Family)
			last = fitted(t, request)
			want = last.LogLikelihood - 0.02
		}
		if !r.Converged || r.LogLikelihood < want {
			t.Errorf("%s reaches %v, short of %v. %s", law.ID, r.LogLikelihood, want, r.StopReason)
		}
	}
}

func TestAMixturesOptionsAreCheckedByName(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(33), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(33), 2, 6, 12, 2))
	for want, term := range map[string]TermRequest{
		"winds is 4":               {Family: "mixture", Winds: new(4)},
		"winds is 0":               {Family: "mixture", Winds: new(0)},
		`scale is "weibull"`:       {Family: "mixture", Scale: "weibull"},
		"not to l-matern":          {Family: "l-matern", Winds: new(2)},
		"velocities[0].spread":     {Family: "mixture", Fixed: kernels.Params{"range": {1}}},
		`"velocities[0].velocity"`: {Family: "mixture", Fixed: kernels.Params{"velocities[0].velocity": {1}}},
		"shape":                    {Family: "mixture", Fixed: kernels.Params{"scale.shape": {-1}}},
	} {
		request.Terms = []TermRequest{term}
		if _, err := Fit(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: the error is %v, without %s", term, err, want)
		}
	}
	request.Terms = []TermRequest{{Family: "mixture", Fixed: kernels.Params{"scale.shape": {0.5}, "velocities[0].spread": {0, 0, 0, 0}}}}
	r := fitted(t, request)
	if again := r.Requested()[0]; r.Model.Terms[0].Mixture.Scale.Params["shape"][0] != 0.5 || again.Fixed["scale.shape"][0] != 0.5 || r.ParameterCount != 5 {
		t.Errorf("%d parameters in %+v, as if from %+v", r.ParameterCount, r.Model.Terms[0].Mixture, again)
	}
	rate := r.Model.Terms[0].Mixture.Scale.Params["rate"][0]
	if p, err := NewProfile(t.Context(), request, r, uncertainty.Entry{Parameter: "scale.rate"}); err != nil || p.Upper == nil || *p.Upper < rate {
		t.Errorf("the profile about %v is %+v: %v", rate, p, err)
	}
}
