package diagnose

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func drifting(velocity ...float64) kernels.Model {
	family, _ := kernels.Lookup("l-matern")
	term := family.Default(len(velocity))
	term.Params["range"], term.Params["velocity"] = []float64{1.5}, velocity
	for i := range term.Params["spread"] {
		term.Params["spread"][i] *= 0.2
	}
	return kernels.Model{Terms: []kernels.Term{term}, Nugget: 0.1}
}

func record(t *testing.T, dim int, points []form.Point, values []float64) *Record {
	t.Helper()
	r, err := NewRecord(design.New(points, dim), values, dataset.Units{Time: "day", KmPerUnit: []float64{1, 1}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// untidy is a panel that has lost a third of its readings, has some twice, and is in no order.
func untidy(rng *rand.Rand, dim, sites, times int) []form.Point {
	points := slices.DeleteFunc(synthetic.Panel(rng, dim, sites, times, 2), func(form.Point) bool { return rng.IntN(3) == 0 })
	rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	return append(points, points[:10]...)
}

func covarianceAt(model kernels.Model, dim int) func(lag form.Point) float64 {
	kernel, _ := kernels.New(model, dim)
	return func(lag form.Point) float64 { return kernel.At(lag.Space(dim), lag.T) }
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestVariogramMatchesALoopOverAllPairs(t *testing.T) {
	for dim := 1; dim <= 3; dim++ {
		rng := seeded(uint64(dim))
		points, model := untidy(rng, dim, 9, 25), drifting([]float64{1, -0.5, 0.2}[:dim]...)
		values, k := synthetic.Normals(rng, len(points)), covarianceAt(model, dim)
		v, err := record(t, dim, points, values).Variogram(t.Context(), VariogramOptions{Model: &model, Bins: new(4), MaxDistance: new(3.0)})
		if err != nil {
			t.Fatal(err)
		}
		for _, curve := range v.Lags {
			matchesAllPairs(t, curve, points, values, k, func(form.Point) bool { return true })
		}
	}
}

// matchesAllPairs checks a curve of four bins up to the distance 3, under a model with the covariance k and the sill 1.1.
func matchesAllPairs(t *testing.T, curve VariogramCurve, points []form.Point, values []float64, k func(form.Point) float64, counts func(form.Point) bool) {
	t.Helper()
	var gamma, expected [5]mean
	for a, p := range points {
		for b, q := range points {
			if h := p.Sub(q); h.T == float64(curve.Lag) && length(h) <= 3 && (h.T > 0 || a < b) && counts(h) {
				bin := int(math.Ceil(length(h) / 0.75))
				gamma[bin].add(math.Pow(values[a]-values[b], 2) / 2)
				expected[bin].add(1.1 - k(h))
			}
		}
	}
	i := 0
	for bin := range gamma {
		if gamma[bin].count > 0 {
			near(t, "pairs", curve.Pairs[i], gamma[bin].count, 0)
			near(t, "gamma", curve.Gamma[i], gamma[bin].value(), 1e-12)
			near(t, "the model's gamma", curve.Expected[i], expected[bin].value(), 1e-8)
			i++
		}
	}
	near(t, "the number of bins", float64(len(curve.Gamma)), float64(i), 0)
}

func TestSampledPairsStandForAll(t *testing.T) {
	rng := seeded(1)
	points := synthetic.Panel(rng, 2, 200, 10, 2)
	r := record(t, 2, points, synthetic.Normals(rng, len(points)))
	var distances [2]mean
	for i, budget := range []int{1 << 30, 20_000} {
		r.pairs(1, 1.5, budget).each(func(_ int, a, b *reading) { distances[i].add(length(a.Sub(b.Point))) })
	}
	near(t, "the size of the sample", distances[1].count, 19_000, 1_200)
	near(t, "its mean distance", distances[1].value(), distances[0].value(), 0.02)
}

func TestAsymmetryMatchesItsDefinitionThroughGaps(t *testing.T) {
	rng := seeded(2)
	points, model := untidy(rng, 2, 7, 30), drifting(1, -0.5)
	points = append(points, form.Point{X: -9, T: 100}) // shares no time with the rest
	values, k := synthetic.Normals(rng, len(points)), covarianceAt(model, 2)
	r := record(t, 2, points, values)
	a, err := r.Asymmetry(t.Context(), AsymmetryOptions{Model: &model, Station: new(3)})
	if err != nil {
		t.Fatal(err)
	}
	sites := r.design.Sites
	g := func(i, j, lag int) float64 {
		var overTimes mean
		for time := range 30 {
			var squares mean
			for x, p := range points {
				for y, q := range points {
					if p.X == sites[i].X && q.X == sites[j].X && q.T == float64(time) && p.T == q.T+float64(lag) {
						squares.add(math.Pow(values[x]-values[y], 2) / 2)
					}
				}
			}
			if squares.count > 0 {
				overTimes.add(squares.value())
			}
		}
		return overTimes.value()
	}
	for _, l := range a.Lags {
		var bar, expectedBar mean
		for i := range 7 {
			h := sites[i].Sub(sites[3])
			delta, expected := g(i, 3, l.Lag)-g(3, i, l.Lag), k(form.Point{X: -h.X, Y: -h.Y, T: float64(l.Lag)})-k(form.Point{X: h.X, Y: h.Y, T: float64(l.Lag)})
			near(t, "δ", *l.Delta[i], delta, 1e-12)
			near(t, "E δ", *l.Expected[i], expected, 1e-8)
			bar.add(delta)
			expectedBar.add(expected)
		}
		near(t, "δ̄", *l.DeltaBar[3], bar.value(), 1e-12)
		near(t, "E δ̄", *l.ExpectedBar[3], expectedBar.value(), 1e-8)
		if l.Delta[7] != nil || l.DeltaBar[7] != nil || l.Expected[7] != nil || l.Pairs[7] != 0 {
			t.Errorf("a station that shares no times has a δ at lag %d", l.Lag)
		}
	}
	if first, _ := r.Asymmetry(t.Context(), AsymmetryOptions{}); first.Station == 7 || a.Binned || len(a.Warnings) > 0 {
		t.Errorf("the default station is %d, with the warnings %q", first.Station, a.Warnings)
	}
}

func TestBinnedAsymmetryAveragesToItsExpectation(t *testing.T) {
	rng := seeded(3)
	points, model := synthetic.Scattered(rng, 1, 400, 3), drifting(1)
	factor := synthetic.Factor(model, 1, points)
	var a Asymmetry
	var west mean
	for range 150 {
		var err error
		if a, err = record(t, 1, points, synthetic.Draw(rng, factor)).Asymmetry(t.Context(), AsymmetryOptions{Model: &model, Lags: []int{2}}); err != nil {
			t.Fatal(err)
		}
		west.add(*a.Lags[0].DeltaBar[a.Station])
	}
	expected := *a.Lags[0].ExpectedBar[a.Station]
	if !a.Binned || len(a.Sites.X) > 20 || expected > -0.1 {
		t.Errorf("%d cells, binned %v, and upstream E δ̄ = %v", len(a.Sites.X), a.Binned, expected)
	}
	near(t, "the mean δ̄", west.value(), expected, 0.06)
}

func TestTheTimeStepIsTheUsualWait(t *testing.T) {
	var months, sparse []form.Point
	for i, day := 0, 0.0; i < 600; i++ {
		months = append(months, form.Point{T: day}, form.Point{X: 1, T: day})
		day += []float64{31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[i%12]
		sparse = append(sparse, form.Point{X: float64(i % 2), T: float64(i/2)/24 + float64(i/100*50)})
	}
	r := record(t, 1, months, synthetic.Normals(seeded(1), len(months)))
	near(t, "a month", r.step, 30.44, 0.01)
	near(t, "the number of months", float64(len(r.frames)), 600, 0)
	if r = record(t, 1, sparse, synthetic.Normals(seeded(1), len(sparse))); !r.regular {
		t.Errorf("hours, counted in days and with long breaks, have the step %v", r.step)
	}
}

func TestBadRequestsAreRefusedByName(t *testing.T) {
	rng, ctx := seeded(4), t.Context()
	panel := func(sites, times int) *Record {
		return record(t, 2, synthetic.Panel(rng, 2, sites, times, 2), synthetic.Normals(rng, sites*times))
	}
	r := panel(3, 20)
	refusal := func(_ any, err error) string {
		if fault.CodeOf(err) == fault.Internal {
			t.Errorf("%v has no code", err)
		}
		return fmt.Sprint(err)
	}
	fixed, copied := make([]float64, 60), make([]float64, 60)
	for i := range fixed {
		fixed[i], copied[i] = float64(i%3), math.Sin(float64(i/3))
	}
	for want, got := range map[string]string{
		"do not vary":          refusal(NewRecord(r.design, make([]float64, 60), dataset.Units{}, nil)),
		"change their unit":    refusal(NewRecord(r.design, append(make([]float64, 59), 1e200), dataset.Units{}, nil)),
		"timeStep is -1":       refusal(NewRecord(r.design, fixed, dataset.Units{}, new(-1.0))),
		"bins is 0":            refusal(r.Variogram(ctx, VariogramOptions{Bins: new(0)})),
		"maxDistance is 0":     refusal(r.Variogram(ctx, VariogramOptions{MaxDistance: new(0.0)})),
		"no two readings":      refusal(r.Variogram(ctx, VariogramOptions{Lags: []int{50}})),
		"velocity is":          refusal(r.Variogram(ctx, VariogramOptions{Model: new(drifting(1))})),
		"lags is [0]":          refusal(r.Asymmetry(ctx, AsymmetryOptions{Lags: []int{0}})),
		"station is 3":         refusal(r.Asymmetry(ctx, AsymmetryOptions{Station: new(3)})),
		"no two sites":         refusal(r.Asymmetry(ctx, AsymmetryOptions{Lags: []int{50}})),
		"at one place":         refusal(panel(1, 20).Asymmetry(ctx, AsymmetryOptions{})),
		"at one time":          refusal(panel(20, 1).SymmetryTest(ctx, 1)),
		"lag is 0":             refusal(r.SymmetryTest(ctx, 0)),
		"these data have 4":    refusal(panel(5, 5).SymmetryTest(ctx, 1)),
		"these data have 0":    refusal(r.SymmetryTest(ctx, 50)),
		"nothing can move":     refusal(record(t, 2, r.design.Points, fixed).SymmetryTest(ctx, 1)),
		"copied or constant s": refusal(record(t, 2, r.design.Points, copied).SymmetryTest(ctx, 1)),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}
}

func TestLagsStepByTheCalendar(t *testing.T) {
	units := dataset.Units{Time: "day", TimeOrigin: "1970-01-01T00:00:00Z"}
	for _, c := range []struct {
		months int
		step   *float64
		words  string
	}{{1, nil, "1 month"}, {1, new(31.0), "1 month"}, {3, nil, "3 months"}, {12, nil, "1 year"}, {12, new(365.0), "1 year"}} {
		counted := synthetic.Panel(seeded(1), 2, 5, 90, 2)
		values, dated := carried(counted, form.Point{X: 1}), slices.Clone(counted)
		for i, p := range counted {
			dated[i].T = float64(time.Date(1900, time.Month(1+c.months*int(p.T)), 1, 0, 0, 0, 0, time.UTC).Unix() / 86400)
		}
		r, err := NewRecord(design.New(dated, 2), values, units, c.step)
		if err != nil {
			t.Fatal(err)
		}
		s, _ := r.SymmetryTest(t.Context(), 1)
		if s.CalendarStep != c.months || len(s.Notices) > 0 || !strings.Contains(s.Conclusion, c.words+" later") {
			t.Errorf("%d months gave %+v", c.months, s)
		}
		near(t, "the statistic", s.Statistic, symmetryOf(t, 2, counted, values).Statistic, 1e-9)
		o := VariogramOptions{Lags: []int{1, 40}}
		got, _ := r.Variogram(t.Context(), o)
		if want, _ := record(t, 2, counted, values).Variogram(t.Context(), o); !reflect.DeepEqual(got.Lags, want.Lags) {
			t.Errorf("%d months gave %+v, want %+v", c.months, got.Lags, want.Lags)
		}
	}
}
