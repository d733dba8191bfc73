package analyse

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
)

func run(t *testing.T, request Request) Result {
	t.Helper()
	result, err := Run(context.Background(), request)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := wire.Text(result); err != nil || !result.Complete || result.Data.Recipe == nil {
		t.Fatalf("the result is not whole: %v", err)
	}
	return result
}

var moving = panel{sites: 10, times: 120, memory: 0.8, velocity: [2]float64{18, -9}}

func isNearTheTruth(r Result) bool {
	return r.Drift.Status == report.StatusClear && math.Hypot(r.Drift.Velocity[0]-18, r.Drift.Velocity[1]+9) < 5
}

func TestADriftIsFoundUnderEveryTroubleAtOnce(t *testing.T) {
	set := troubled(moving, 1)
	set.Data.Value[300] = 9999
	var progress []Progress
	r := run(t, Request{Set: set, Report: func(p Progress) { progress = append(progress, p) }})
	if !isNearTheTruth(r) || !r.Has(report.OutlierCode) || r.Fit.Observations != set.Data.Len()-1 {
		t.Errorf("%v, after %v", r.Drift.Velocity, steps(r.Choices))
	}
	if first := r.Candidates[0]; first.Drifts || first.Behind < 10 || !slices.ContainsFunc(r.Candidates, func(c Candidate) bool { return c.Chosen && c.Drifts }) {
		t.Errorf("the candidates are %+v", r.Candidates)
	}
	answers := 0
	for i, p := range progress {
		if i > 0 && p.Fraction < progress[i-1].Fraction {
			t.Errorf("the fraction fell at %q", p.Stage)
		}
		if p.Best != nil {
			if answers++; p.Best.Complete || p.Best.Fit == nil || (p.Best.Data != nil) != (answers == 1) {
				t.Errorf("answer %d so far is %+v", answers, p.Best)
			}
		}
	}
	if answers == 0 {
		t.Error("there was no answer so far")
	}
}

func TestATravellingCycleIsNoDrift(t *testing.T) {
	if r := run(t, Request{Set: troubled(panel{sites: 10, times: 120, memory: 0.6}, 2)}); r.Drift.Status == report.StatusClear {
		t.Errorf("%s, after %v", r.Drift.Verdict, steps(r.Choices))
	}
}

func TestWhatIsGivenIsNotChosen(t *testing.T) {
	set := troubled(moving, 3)
	r := run(t, Request{Set: set, Preparation: &dataset.Preparation{}, Terms: []fit.TermRequest{{Family: "separable"}}})
	if !slices.Equal(r.Data.Value, set.Data.Value) || r.Fit.Model.Terms[0].Family != "separable" || slices.ContainsFunc(r.Choices, func(c Choice) bool { return !c.Given }) {
		t.Errorf("the choices are %+v", r.Choices)
	}
	r = run(t, Request{Set: set, Overrides: Overrides{Model: "metric+station"}})
	if terms := r.Fit.Model.Terms; len(terms) != 2 || terms[0].Family != symmetric || r.Data.Recipe.Options.Transform != logarithm {
		t.Errorf("the model is %+v, after %v", terms, steps(r.Choices))
	}
	for _, bad := range []Request{
		{Overrides: Overrides{Transform: "exp"}},
		{Overrides: Overrides{Model: "l-matern+l-matern"}},
		{Overrides: Overrides{Scale: none}, Preparation: &dataset.Preparation{}},
	} {
		bad.Set = set
		if _, err := Run(context.Background(), bad); fault.CodeOf(err) != fault.BadOption {
			t.Errorf("%+v gave %v", bad.Overrides, err)
		}
	}
}

func TestWhatCannotBeAnsweredIsNamedAndTheRestIsDone(t *testing.T) {
	apart := panel{sites: 9, times: 80, memory: 0.7}.draw(4)
	for site := range 9 {
		for step, v := range (panel{sites: 1, times: 80, memory: 0.7}).draw(uint64(10 + site)).Data.Value {
			apart.Data.Value[9*step+site] = v
		}
	}
	for _, c := range []struct {
		set    dataset.Set
		cause  report.Obstacle
		fitted bool
	}{
		{panel{sites: 1, times: 200, memory: 0.7}.draw(1), report.OneSite, true},
		{panel{sites: 80, times: 1}.draw(2), report.OneTime, true},
		{panel{sites: 3, times: 4}.draw(3), report.TooFewRows, true},
		{panel{sites: 2, times: 2}.draw(3), report.TooFewRows, false},
		{panel{sites: 1, times: 1}.draw(3), report.TooFewRows, false},
		{changed(moving.draw(5), func(_, _, _, _ float64) float64 { return 3 }), report.ConstantValues, false},
		{apart, report.SitesTooFarApart, true},
	} {
		r := run(t, Request{Set: c.set})
		named := slices.ContainsFunc(r.Notices, func(n report.Notice) bool { return n.Code == "cannot-answer" && n.Facts["cause"] == string(c.cause) })
		if !named || (r.Fit != nil) != c.fitted || r.Drift.Status == report.StatusClear || r.Drift.Speed != 0 {
			t.Errorf("%s: fitted %v, %s, %q", c.cause, r.Fit != nil, r.Drift.Verdict, r.Warnings)
		}
	}
}

func TestCancellingEndsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var best *Result
	_, err := Run(ctx, Request{Set: moving.draw(6), Report: func(p Progress) {
		if p.Best != nil && best == nil {
			best = p.Best
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || !isNearTheTruth(*best) {
		t.Errorf("got %v, and so far %s", err, best.Drift.Verdict)
	}
}

func TestALargeNetworkIsSearchedOnAFewStationsAndFittedOnAll(t *testing.T) {
	large := moving
	large.sites, large.times = 70, 100
	set := large.draw(7)
	if rows := fewStations(design.New(set.Data.Points(), 2)); len(rows) != 20*large.times {
		t.Fatalf("the excerpt has %d rows", len(rows))
	}
	r := run(t, Request{Set: set, Overrides: Overrides{Model: drifting}})
	if !isNearTheTruth(r) || !r.Has("excerpt") || r.Fit.Observations != set.Data.Len() {
		t.Errorf("%v from %d readings", r.Drift.Velocity, r.Fit.Observations)
	}
}
