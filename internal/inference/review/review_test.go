package review

import (
	"math"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

func gauss(variance, velocity float64) kernels.Term {
	return kernels.Term{Family: "l-gauss", Params: kernels.Params{"variance": {variance}, "range": {2}, "velocity": {velocity}, "spread": {0.1}}}
}

// result is a fit on a line, in which every term's drift has the same status and reason.
func result(status report.Status, reason report.Reason, terms ...kernels.Term) fit.Result {
	r := fit.Result{Model: kernels.Model{Terms: terms, Nugget: 0.5}, Dimension: 1, Terms: make([]fit.Term, len(terms))}
	r.Drift.Drift = uncertainty.Drift{Status: status, Reason: reason}
	for i := range terms {
		if reason != report.ReasonSymmetric {
			r.Terms[i].Drift = &r.Drift.Drift
		}
	}
	return r
}

func reviewed(t *testing.T, r fit.Result, s Setting) Review {
	t.Helper()
	v, err := New(r, s)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestAdvice(t *testing.T) {
	stations := design.New([]form.Point{{}, {X: 1}, {T: 1}, {X: 1, T: 1}, {T: 2}, {X: 1, T: 2}}, 1)
	track := design.New([]form.Point{{}, {X: 1, T: 1}, {X: 2, T: 2}}, 1)
	still, moving := result(report.StatusNone, report.ReasonAtRest, gauss(1, 0)), result(report.StatusClear, report.ReasonSignificant, gauss(1, 3))
	heldStill, heldMoving := result(report.StatusNone, report.ReasonHeld, gauss(1, 0)), result(report.StatusUnclear, report.ReasonHeld, gauss(1, 3))
	for name, c := range map[string]struct {
		fit     fit.Result
		setting Setting
		code    string
	}{
		"without data":         {still, Setting{}, ""},
		"symmetric":            {result(report.StatusNone, report.ReasonSymmetric, gauss(1, 0)), Setting{Design: track}, "try-drift"},
		"still at stations":    {still, Setting{Design: stations}, "try-station-effect"},
		"still along a track":  {still, Setting{Design: track}, "try-two-terms"},
		"still in a sample":    {still, Setting{Design: track, Truth: &still.Model}, ""},
		"the Irish wind":       {moving, Setting{Design: stations, Example: "irish-wind"}, "try-irish-anomalies"},
		"held":                 {heldStill, Setting{Design: stations, Example: "irish-wind"}, ""},
		"moving":               {moving, Setting{Design: stations, Others: []fit.Result{moving, still, heldMoving}}, "try-no-drift"},
		"moving, and compared": {moving, Setting{Design: stations, Others: []fit.Result{heldStill}}, ""},
	} {
		code := ""
		if advice := reviewed(t, c.fit, c.setting).Advice; advice != nil {
			code = advice.Code
		}
		if code != c.code {
			t.Errorf("%s: got %q, want %q", name, code, c.code)
		}
	}
}

func TestTheApproximationIsMentionedOnce(t *testing.T) {
	r := result(report.StatusNone, report.ReasonAtRest, gauss(1, 0))
	r.Doubling = &fit.Doubling{Change: -0.5}
	if v := reviewed(t, r, Setting{}); len(v.Notices) != 1 || v.Notices[0].Text != "With twice the neighbours, the log-likelihood falls by 0.5, too little to matter." {
		t.Errorf("a small change: %+v", v.Notices)
	}
	r.Doubling.Change = 4
	r.Add(report.UncodedWarning("as it was stored"))
	if v := reviewed(t, r, Setting{}); len(v.Notices) != 1 || !slices.Equal(v.Warnings, r.Warnings) {
		t.Errorf("a change that the fit warns of: %+v", v.Notices)
	}
}

func TestSharesAndIntervals(t *testing.T) {
	r := result(report.StatusNone, report.ReasonAtRest, gauss(3, 0), gauss(1, 0), gauss(0.001, 0))
	r.Mean = likelihood.Mean{Value: 10, StandardError: 1, Coefficients: []likelihood.Coefficient{{Value: -1, StandardError: 0.5}}}
	v := reviewed(t, r, Setting{})
	if v.Terms[0] != "has 75% of the variance. Drift: none found." || v.Terms[2] != "has under 1% of the variance. Drift: none found." {
		t.Error(v.Terms)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }
	if !slices.EqualFunc(slices.Concat(v.MeanIntervals...), []float64{8.04, 11.96, -1.98, -0.02}, near) {
		t.Error(v.MeanIntervals)
	}
}

func TestEachEstimateMeetsItsOwnTruth(t *testing.T) {
	other := kernels.Term{Family: "l-matern", Params: gauss(7, 1).Params}
	other.Params["smoothness"] = []float64{1}
	truth := kernels.Model{Terms: []kernels.Term{gauss(1, -2), other, gauss(1, 5)}, Nugget: 0.25}
	r := result(report.StatusClear, report.ReasonSignificant, gauss(1.1, 4), gauss(0.9, -1), gauss(6, 1), gauss(0.01, 0))
	for term := range 4 {
		r.Estimates = append(r.Estimates,
			uncertainty.Estimate{Entry: uncertainty.Entry{Term: new(term), Parameter: "velocity", Index: []int{0}}},
			uncertainty.Estimate{Entry: uncertainty.Entry{Term: new(term), Parameter: "range"}})
	}
	r.Estimates = append(r.Estimates, uncertainty.Estimate{Entry: uncertainty.Entry{Parameter: "nugget"}})
	// The third term's match is of another family, whose range means something else, and the fourth has none.
	want := []*float64{new(5.0), new(2.0), new(-2.0), new(2.0), new(1.0), nil, nil, nil, new(0.25)}
	got := reviewed(t, r, Setting{Truth: &truth}).Truths
	if !slices.EqualFunc(got, want, func(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEachWindIsSetBesideTheNearestTrueOne(t *testing.T) {
	mixture := func(law string, weights, speeds []float64) compiled {
		m := kernels.Mixture{Scale: kernels.Law{Name: law, Params: kernels.Params{"shape": {weights[0]}, "scale": {1}}}}
		if law == "gamma" {
			m.Scale.Params = kernels.Params{"shape": {weights[0]}, "rate": {1}}
		}
		for k, speed := range speeds {
			m.Velocities = append(m.Velocities, kernels.Velocity{Weight: weights[k], Params: kernels.Params{"velocity": {speed}}})
		}
		terms := []kernels.Term{m.Term(1)}
		model, err := covariance.Compile(kernels.Model{Terms: terms}, 1)
		if err != nil {
			t.Fatal(err)
		}
		return compiled{model, terms}
	}
	var estimates []uncertainty.Estimate
	for _, name := range []string{"velocities[0].weight", "velocities[0].velocity", "velocities[1].velocity", "scale.shape"} {
		estimates = append(estimates, uncertainty.Estimate{Entry: uncertainty.Entry{Term: new(0), Parameter: name}})
	}
	fitted := mixture("gamma", []float64{0.3, 0.7}, []float64{-0.9, 2.1})
	got := trueValues(estimates, fitted, mixture("gamma", []float64{3, 1}, []float64{2, -1}))
	if *got[0] != 0.25 || *got[1] != -1 || *got[2] != 2 || *got[3] != 3 {
		t.Errorf("the truths are %v, %v, %v and %v", *got[0], *got[1], *got[2], *got[3])
	}
	if got = trueValues(estimates, fitted, mixture("inverse-gamma", []float64{1}, []float64{2})); got[1] != nil || *got[2] != 2 || got[3] != nil {
		t.Errorf("a spare wind, or another law, has a truth: %v", got)
	}
}
