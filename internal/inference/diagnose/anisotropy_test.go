package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// unstretch halves distances along the line y = x and doubles them across it.
func unstretch(p form.Point) form.Point {
	return form.Point{X: 1.25*p.X - 0.75*p.Y, Y: 1.25*p.Y - 0.75*p.X, T: p.T}
}

// stretchedField returns a model that is four times as long along y = x as across it, with some
// points, and the round model that gives the same covariances once those points are unstretched.
func stretchedField(rng *rand.Rand, sites, times int) (model, round kernels.Model, points, moved []form.Point) {
	model, round = drifting(1, 0), drifting(1.25, -0.75)
	round.Terms[0].Params["spread"] = []float64{0.1, 0, 0, 0.1}
	model.Terms[0].Params["anisotropy"], model.Terms[0].Params["spread"] = []float64{2.125, 1.875, 1.875, 2.125}, []float64{0.2125, 0.1875, 0.1875, 0.2125}
	points = synthetic.Panel(rng, 2, sites, times, 3)
	for _, p := range points {
		moved = append(moved, unstretch(p))
	}
	return model, round, points, moved
}

func TestAKnownAnisotropyShowsAndIsExpected(t *testing.T) {
	rng := seeded(23)
	model, round, points, moved := stretchedField(rng, 30, 8)
	factor := synthetic.Factor(round, 2, moved)
	// Each observed number, less the model's, should average to 0 over many draws.
	type key struct{ figure, curve, bin int }
	errors := map[key]*[2]mean{}
	add := func(k key, observed, expected float64) {
		if errors[k] == nil {
			errors[k] = new([2]mean)
		}
		errors[k][0].add(observed - expected)
		errors[k][1].add((observed - expected) * (observed - expected))
	}
	shown := 0
	for range 200 {
		r := record(t, 2, points, synthetic.Draw(rng, factor))
		v, err := r.Variogram(t.Context(), VariogramOptions{Model: &model, Lags: []int{0, 1}, Bins: new(3), Directions: directionsOf(t, "[45, 135, 270]")})
		if err != nil {
			t.Fatal(err)
		}
		if along, across := v.Directions[0].Lags[0].Gamma[0], v.Directions[1].Lags[0].Gamma[0]; along < across {
			shown++
		}
		for figure, d := range append(v.Directions, DirectionalVariogram{Lags: v.Lags}) {
			for _, curve := range d.Lags {
				for bin, gamma := range curve.Gamma {
					add(key{figure, curve.Lag, bin}, gamma, curve.Expected[bin])
				}
			}
		}
		a, err := r.Asymmetry(t.Context(), AsymmetryOptions{Model: &model, Lags: []int{1}})
		if err != nil {
			t.Fatal(err)
		}
		for site, l := range a.Lags[0].DeltaBar {
			add(key{-1, 0, site}, *l, *a.Lags[0].ExpectedBar[site])
			add(key{-1, 1, site}, *a.Lags[0].Delta[site], *a.Lags[0].Expected[site])
		}
	}
	if shown < 190 {
		t.Errorf("γ rose more slowly along the long axis in only %d of 200 draws", shown)
	}
	for k, e := range errors {
		if standardError := math.Sqrt(e[1].value() / e[1].count); !(math.Abs(e[0].value()) <= 4*standardError) {
			t.Errorf("%+v is off by %v, with the standard error %v", k, e[0].value(), standardError)
		}
	}
}

func TestResidualsOfAnAnisotropicModelAreThoseOfTheUnstretchedOne(t *testing.T) {
	rng := seeded(24)
	model, round, points, moved := stretchedField(rng, 20, 10)
	values := synthetic.Draw(rng, synthetic.Factor(round, 2, moved))
	want := standardise(t, moved, values, likelihood.Trend{}, round, 200)
	near(t, "the largest difference", floats.Distance(standardise(t, points, values, likelihood.Trend{}, model, 200), want, math.Inf(1)), 0, 1e-7)
	if a, err := record(t, 2, points, standardise(t, points, values, likelihood.Trend{}, model, 30)).Adequacy(t.Context(), report.Tried{}); err != nil || !a.Adequate {
		t.Errorf("got %v and %+v", err, a.Findings)
	}
}

// The drift is due east, and the asymmetry is greatest 41° south of that. A few layouts cannot show the stretch, and still lean.
func TestStretchedPatternsSeldomBendTheDirection(t *testing.T) {
	var misses []float64
	for seed := range uint64(15) {
		_, _, points, moved := stretchedField(seeded(60+seed), 14, 200)
		s := symmetryOf(t, 2, points, carried(moved, unstretch(form.Point{X: 0.7})))
		misses = append(misses, math.Abs(*s.Bearing-90))
	}
	if slices.Sort(misses); misses[7] > 10 || misses[11] > 22.5 {
		t.Errorf("the bearings are off by %.0f degrees", misses)
	}
}
