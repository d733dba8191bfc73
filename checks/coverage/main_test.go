package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// This is the check in small. With 16 sets, a true rate of 95% gives less than 68% once in 12,000
// times, and the root mean square of 32 standard normals has a standard deviation of 0.125.
// Standard errors that were wrong by a factor of two, either way, would fail.
func TestIntervalsHoldTheTruthAndAreNoWiderThanTheyNeedBe(t *testing.T) {
	for _, trial := range trials {
		if !slices.Contains([]string{"gaps", "on edges"}, trial.name) {
			continue
		}
		t.Run(trial.name, func(t *testing.T) {
			t.Parallel()
			m, err := measure(rand.New(rand.NewPCG(1, 0)), trial, 16)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%v: %+v", columns, m)
			rates := slices.Delete(m.rates, slices.Index(columns, "ratio"), judged)
			if !(slices.Min(rates) >= 68 && stat.Mean(rates, nil) >= 86 && m.withheld < 10 && 0.6 < m.standardised && m.standardised < 1.45) {
				t.Fail()
			}
		})
	}
}

// On few readings a cascade's velocity can run far out along its ridge with the still size. The ellipses of the
// other draws are at least 0.22 across, and this one's must be no needle either.
func TestACascadeFarOutOnItsRidgeConvergesWithAFullEllipse(t *testing.T) {
	t.Parallel()
	rng, truth := rand.New(rand.NewPCG(2, 1)), trials[slices.IndexFunc(trials, func(t trial) bool { return t.name == "cascade" })].truth
	request := fit.Request{Points: panel(8, 30, 0)(rng), Dim: 2, Method: window, Terms: []fit.TermRequest{{Family: "l-cascade"}}}
	for factor, draws := synthetic.Factor(truth, 2, request.Points), 0; draws < 3; draws++ {
		request.Values = synthetic.Draw(rng, factor)
	}
	r, err := fit.Fit(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	if far := r.Model.Terms[0].Params["velocity"][0]; far < 10 || !r.Converged || r.Drift.Ellipse == nil || r.Drift.Ellipse.Minor < 0.2 {
		t.Errorf("at a velocity of %v the ellipse is %+v. %s", far, r.Drift.Ellipse, r.StopReason)
	}
}
