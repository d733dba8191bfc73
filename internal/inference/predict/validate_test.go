package predict

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

func (p problem) validate(t *testing.T, method likelihood.Method, v Validation) Outcome {
	t.Helper()
	v.Level = 0.9
	o, err := p.kriger(t, zero, method).Validate(t.Context(), v)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestHeldOutReadingsAreKrigedFromTheRestAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	points := synthetic.Panel(rng, 2, 4, 10, 2) // enough stations to share an inverse
	for i := range points {
		points[i].T = 100 + points[i].T/24 // hours, which do not subtract exactly
	}
	rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	const hour = 1.0 / 24
	p, late := drawn(weather(), 2, points), nearest(39)
	late.TimeScale = new(1.0)
	for _, c := range []struct {
		name    string
		method  likelihood.Method
		horizon float64
		given   func(lag form.Point) bool
	}{
		{"exact, by station", exact, 0, func(lag form.Point) bool { return lag.X != 0 }},
		{"neighbours, by station", late, 0, func(lag form.Point) bool { return lag.X != 0 }},
		{"window, by station", window(2), 0, func(lag form.Point) bool { return lag.X != 0 && math.Abs(lag.T) < 2.5*hour }},
		{"exact, 2 hours ahead", exact, 2 * hour, func(lag form.Point) bool { return lag.T > 1.5*hour }},
		{"neighbours, a moment ahead", late, 1e-20, func(lag form.Point) bool { return lag.T > 0 }},
		{"window, 2 hours ahead", window(3), 2 * hour, func(lag form.Point) bool { return lag.T > 1.5*hour && lag.T < 4.5*hour }},
	} {
		var v Validation
		if c.horizon > 0 {
			v.Horizons = []float64{c.horizon}
		}
		o := p.validate(t, c.method, v)
		if want := 40 - 4*int(math.Ceil(c.horizon/hour-1e-30)); len(o.Rows) != want {
			t.Errorf("%s: %d rows are scored, not %d", c.name, len(o.Rows), want)
		}
		for i, row := range o.Rows {
			fold, target := o.Folds[0], points[row]
			rest := p.only(func(q form.Point) bool { return c.given(target.Sub(q)) })
			rest.agrees(t, c.name, Prediction{fold.Model.Mean[i:], []float64{fold.Model.Variance[i] - p.model.Nugget}}, points[row:row+1])

			naive, least := math.NaN(), math.Inf(1)
			for j, q := range rest.points {
				lag := target.Sub(q)
				if far := math.Hypot(lag.X, lag.Y) + math.Abs(lag.T)*map[bool]float64{true: 1e-3, false: 1e3}[c.horizon > 0]; far < least {
					naive, least = rest.values[j], far
				}
			}
			if fold.Naive[i] != naive {
				t.Fatalf("%s: the naive value at %v is %v, not %v", c.name, target, fold.Naive[i], naive)
			}
		}
	}
}

func TestAWindowIsDescribedByTheSidesThatItUses(t *testing.T) {
	p := drawn(weather(), 2, synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 3, 10, 2))
	predictAt := func(lags int, at ...form.Point) *Kriger {
		k := p.kriger(t, zero, window(lags))
		if _, err := k.Predict(t.Context(), at, zero); err != nil {
			t.Fatal(err)
		}
		return k
	}
	validated := func(horizons ...float64) *Kriger {
		k := p.kriger(t, zero, window(2))
		if _, err := k.Validate(t.Context(), Validation{Horizons: horizons, Level: 0.9}); err != nil {
			t.Fatal(err)
		}
		return k
	}
	for want, k := range map[string]*Kriger{
		"2 time steps on each side": validated(),
		"2 earlier time steps":      validated(1, 3),
		"1 earlier time step":       predictAt(1, form.Point{T: 10}),
		"1 time step on each side":  predictAt(1, form.Point{T: 4}, form.Point{T: 10}, form.Point{T: 11}),
	} {
		if _, text := k.Method(); text != "Kriging from every site at up to "+want {
			t.Errorf("got %q, want %q", text, want)
		}
	}
}

func TestTheTrueModelIsCalibratedAndBeatsTheBaseline(t *testing.T) {
	p := drawn(weather(), 2, synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 20, 100, 4))
	for _, method := range []likelihood.Method{{}, nearest(20)} {
		for _, horizons := range [][]float64{nil, {1, 3}} {
			o, before := p.validate(t, method, Validation{Horizons: horizons, From: 10, Sample: 1500}), 0.0
			for _, fold := range o.Folds {
				s := fold.Score
				if s.Count != 1500 || !(math.Abs(s.Model.Coverage-0.9) <= 0.04) || s.Model.CRPS > 0.9*s.Baseline.CRPS || s.Model.RMSE <= before {
					t.Errorf("%q at the horizon %v: %+v", method.Kind, fold.Horizon, s)
				}
				before = s.Model.RMSE
			}
			sites, total := o.Sites, 0.0
			for _, s := range sites {
				total += float64(s.Score.Count) * s.Score.Model.MAE
			}
			if all := o.Overall; len(sites) != 20 || !(math.Abs(total/float64(all.Count)-all.Model.MAE) <= 1e-12) {
				t.Errorf("the scores at %d sites do not add up to %+v", len(sites), all)
			}
		}
	}
}

func TestTheLeadIsTheUsualGapAtASite(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	staggered := synthetic.Panel(rng, 2, 5, 10, 1)[3:]
	for i := range staggered {
		staggered[i].T = 6*staggered[i].T + float64(i%5)/8
	}
	for want, points := range map[float64][]form.Point{
		6: staggered, 2: synthetic.Scattered(rng, 2, 200, 50), 0: synthetic.Panel(rng, 2, 5, 1, 1),
	} {
		if got := Lead(design.New(points, 2)); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestCoverageIsJudgedBeyondChance(t *testing.T) {
	for _, c := range []struct {
		count    int
		coverage float64
		want     report.Calibration
	}{
		{20, 1, report.Calibrated}, // as 36% of such samples are
		{20, 0.7, report.IntervalsTooNarrow},
		{5000, 1, report.IntervalsTooWide},
		{5000, 0.93, report.Calibrated},
		{5000, 0.9, report.IntervalsTooNarrow},
	} {
		if got := (Score{Count: c.count, Original: OriginalScores{Model: Scores{Coverage: c.coverage}}}).Calibration(0.95); got != c.want {
			t.Errorf("%v of %d: got %s, want %s", c.coverage, c.count, got, c.want)
		}
	}
}
