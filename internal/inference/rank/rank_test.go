package rank

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// entry is a converged fit of one family, whose log-likelihood gains change when its lags are doubled.
func entry(family string, aic, change float64, edits ...func(*fit.Result)) Entry {
	r := fit.Result{
		Model: kernels.Model{Terms: []kernels.Term{{Family: family}}}, AIC: aic, BIC: aic, Converged: true,
		Mean: likelihood.Mean{Estimated: true}, Doubling: &fit.Doubling{Change: change},
	}
	for _, edit := range edits {
		edit(&r)
	}
	return Entry{Name: family, Fit: r}
}

func TestWhenALeaderIsCalledTheBest(t *testing.T) {
	further := func(r *fit.Result) {
		r.Estimates = []uncertainty.Estimate{{Entry: uncertainty.Entry{Term: new(0), Parameter: "further"}}}
	}
	for name, c := range map[string]struct {
		rival Entry
		best  bool
		codes []string
	}{
		"far ahead":                    {entry("rival", 100, 0), true, nil},
		"a rival gains under half":     {entry("rival", 100, 524), true, nil},
		"a rival gains half":           {entry("rival", 100, 525), false, []string{"rank-unsettled"}},
		"a tie":                        {entry("rival", 1.9, 500), false, []string{"rank-tied"}},
		"a tie that doubling reverses": {entry("rival", 1, 501), false, []string{"rank-tied", "rank-unsettled"}},
		"the same model again":         {entry("leader", 1, 500), true, nil},
		"one more parameter":           {entry("leader", 1, 500, further), false, []string{"rank-tied"}},
		"not converged":                {entry("rival", 9, 0, func(r *fit.Result) { r.Converged = false }), true, []string{"rank-not-converged"}},
		"another method":               {entry("rival", 9, 0, func(r *fit.Result) { r.Method.Lags = new(3) }), true, []string{"rank-mixed-methods"}},
		"a known mean":                 {entry("rival", 9, 0, func(r *fit.Result) { r.Mean.Estimated = false }), true, []string{"rank-mixed-means"}},
		"a slope, which AIC counts":    {entry("rival", 9, 0, withSlope), true, nil},
	} {
		table := Tables([]Entry{c.rival, entry("leader", 0, 500)})[0]
		var codes []string
		for _, n := range table.Notices {
			codes = append(codes, n.Code)
		}
		if first := table.Places[0]; first.Index != 1 || first.Best != c.best || table.Places[1].Best || !slices.Equal(codes, c.codes) {
			t.Errorf("%s: %+v", name, table)
		}
	}
}

func withSlope(r *fit.Result) { r.Mean.Coefficients = []likelihood.Coefficient{{Name: "x"}} }

func TestOnlyComparableFitsShareATable(t *testing.T) {
	reml := func(r *fit.Result) { r.REML = true }
	elsewhere := entry("a", 0, 0)
	elsewhere.Data = "other"
	tables := Tables([]Entry{
		entry("a", 9, 0), entry("a", 9, 0, reml), entry("b", 5, 0, withSlope), entry("b", 5, 0, reml), entry("a", 0, 0, reml, withSlope), elsewhere,
	})
	var got [][]int
	for _, table := range tables {
		var members []int
		for _, place := range table.Places {
			members = append(members, place.Index)
		}
		if got = append(got, members); table.Places[0].Best != (len(members) > 1) {
			t.Errorf("the first of %v is best: %v", members, table.Places[0].Best)
		}
	}
	if want := [][]int{{2, 0}, {3, 1}, {4}, {5}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheConclusion(t *testing.T) {
	var batch fit.Batch
	for _, e := range []Entry{entry("metric", 22720, 0), entry("l-matern", 0, 0), entry("l-ch", 1154.2, 0)} {
		batch.Fits, batch.Terms = append(batch.Fits, e.Fit), append(batch.Terms, e.Fit.Requested())
	}
	const words = "1,230 km/day toward the east"
	batch.Fits[1].Drift.Drift = uncertainty.Drift{Status: report.StatusClear, Reason: report.ReasonSignificant, Words: words, Text: words}
	batch.Fits[2].BIC = -1
	want := "L-Matérn is best by AIC, 1,154 ahead of L-CH. BIC, which charges more for each parameter, prefers L-CH. " +
		"The best symmetric model is 22,720 behind. In the winner the field drifts 1,230 km/day toward the east."
	if got := Of(batch).Conclusion; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestADriftThatChanceFavoursDoesNotLead(t *testing.T) {
	for name, c := range map[string]struct {
		status      report.Status
		speed, lead float64
		first       int
	}{
		"unclear":                        {report.StatusUnclear, 9, 12, 1},
		"clear":                          {report.StatusClear, 9, 12, 0},
		"unclear, but far better anyway": {report.StatusUnclear, 9, 200, 0},
		"at rest":                        {report.StatusNone, 0, 12, 0},
	} {
		drift := func(r *fit.Result) {
			r.Terms = []fit.Term{{Drift: &uncertainty.Drift{Status: c.status, Speed: c.speed}}}
		}
		table := Tables([]Entry{entry("l-matern", 0, 0, drift), entry("metric", c.lead, 0)})[0]
		if first := table.Places[0]; first.Index != c.first || first.Best != (c.first == 0) || table.Has("rank-chance-drift") != (c.first == 1) {
			t.Errorf("%s: %+v", name, table)
		}
	}
}

func TestBICPrefersTheKindOfTheTruth(t *testing.T) {
	for kind, term := range map[Kind]kernels.Term{
		Symmetric: {Family: "metric", Params: kernels.Params{"variance": {1}, "range": {1}, "timeRange": {1.5}, "smoothness": {1}}},
		Lagrangian: {Family: "l-matern", Params: kernels.Params{
			"variance": {1}, "range": {1}, "smoothness": {1}, "velocity": {0.9, 0.3}, "spread": {0.15, 0.03, 0.03, 0.1},
		}},
	} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			seeded := func() *rand.Rand { return rand.New(rand.NewPCG(30, 7)) }
			points := synthetic.Panel(seeded(), 2, 12, 50, 2)
			values := synthetic.Draw(seeded(), synthetic.Factor(kernels.Model{Nugget: 0.05, Terms: []kernels.Term{term}}, 2, points))
			request := fit.Request{Points: points, Dim: 2, Values: values, Method: likelihood.Method{Kind: likelihood.Window, Lags: new(3)}}
			batch, err := fit.Compare(t.Context(), request, nil)
			if err != nil || len(batch.Fits) != 9 {
				t.Fatal(len(batch.Fits), err)
			}
			c := Of(batch)
			if best := c.Ranking[slices.IndexFunc(c.Ranking, func(s Standing) bool { return s.DeltaBIC == 0 })]; best.Kind != kind {
				t.Errorf("BIC prefers %s: %s", best.Name, c.Conclusion)
			}
			for i, s := range c.Ranking[1:] {
				if s.AIC < c.Ranking[i].AIC || s.AIC != c.Fits[s.Index].AIC {
					t.Errorf("out of order: %+v", c.Ranking)
				}
			}
		})
	}
}
