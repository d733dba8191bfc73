package prepare_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

// rainOf cuts a latent value at 0 and cubes it, at four sites.
func rainOf(times int, latent func(site, t, noise float64) float64) dataset.Set {
	random := rand.New(rand.NewPCG(1, 2))
	var d dataset.Data
	for i := range 4 * times {
		site, t := float64(i%4), float64(i/4)
		d.X, d.T = append(d.X, site), append(d.T, t)
		d.Value = append(d.Value, math.Pow(max(latent(site, t, random.NormFloat64()), 0), 3))
	}
	return dataset.Set{Data: d}
}

func expectWithin(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, not within %v of %v", what, got, tolerance, want)
	}
}

func lastStep(s dataset.Set) dataset.Step { return s.Recipe.Steps[len(s.Recipe.Steps)-1] }

func TestCensoredStepsRecoverTheLatentMeansAndScales(t *testing.T) {
	mean, sd := func(site float64) float64 { return 0.5 - 0.7*site }, func(site float64) float64 { return 1 + site/3 }
	rain := rainOf(3000, func(site, _, noise float64) float64 { return mean(site) + sd(site)*noise }) // from 31% to 79% dry
	s := mustPrepare(t, rain, dataset.Preparation{CensorAt: new(0.0), Transform: "cbrt", SiteMeans: new(true), Scale: "site"})
	back, _ := prepare.Restore(s.Recipe, s.Data)
	for site := range 4 {
		expectWithin(t, "a site's mean", s.Recipe.Steps[2].Sites.Values[site], mean(float64(site)), 0.15)
		expectWithin(t, "a site's scale", lastStep(s).Sites.Values[site], sd(float64(site)), 0.12)
	}
	for i, y := range rain.Data.Value {
		if s.Data.Censored[i] != (y == 0) || y == 0 && math.Abs(s.Data.Value[i]-back.Limit(i)) > 1e-12 || math.Abs(back.Value(i, s.Data.Value[i])-y) > 1e-9 {
			t.Fatalf("%v became %v, censored %v, with the limit %v", y, s.Data.Value[i], s.Data.Censored[i], back.Limit(i))
		}
	}

	rain = rainOf(2000, func(_, t, noise float64) float64 { return -0.8 + math.Cos(2*math.Pi*t/50) + noise })
	s = mustPrepare(t, rain, dataset.Preparation{CensorAt: new(0.0), Transform: "cbrt", Harmonics: new(1), Period: 50, SeasonalVariance: new(true)})
	for k, want := range []float64{-0.8, 1, 0} {
		expectWithin(t, "a coefficient of the cycle", s.Recipe.Steps[2].Coefficients[k], want, 0.07)
		expectWithin(t, "a coefficient of the variance", lastStep(s).Coefficients[k], 0, 0.1)
	}
}

func TestASiteThatIsAlwaysDryKeepsAFiniteMean(t *testing.T) {
	rain := rainOf(200, func(site, _, noise float64) float64 { return noise - 100*max(site-2, 0) })
	s := mustPrepare(t, rain, dataset.Preparation{CensorAt: new(0.0), Transform: "cbrt", SiteMeans: new(true), Scale: "site"})
	expectWithin(t, "its limit", s.Data.Value[3], 3, 0.6)
}

func TestFittedTransformsMakeRainNormal(t *testing.T) {
	rain := rainOf(2500, func(_, _, noise float64) float64 { return noise - 0.3 })
	power := mustPrepare(t, rain, dataset.Preparation{CensorAt: new(0.001), Transform: "power"})
	expectWithin(t, "the power", power.Recipe.Options.Power, 1.0/3, 0.03)
	scores := mustPrepare(t, rain, dataset.Preparation{CensorAt: new(0.001), Transform: "normal-scores"})
	mean, sd := prepare.CensoredMoments(scores.Data)
	expectWithin(t, "the mean score", mean, 0, 0.02)
	expectWithin(t, "their spread", sd, 1, 0.02)
}

// Each transform must cross the wire, come back to the readings, repeat itself, and agree with sums over a fine grid.
func TestEveryTransformIsUndoneAndScored(t *testing.T) {
	rain := rainOf(100, func(site, _, noise float64) float64 { return 0.3*site + noise/2 })
	for _, name := range []string{"none", "sqrt", "cbrt", "log", "power", "normal-scores"} {
		for _, limit := range []*float64{nil, new(0.05)} {
			o := dataset.Preparation{CensorAt: limit, Transform: name, SiteMeans: new(true), Scale: "site"}
			if name == "log" {
				o.Offset = 1
			}
			message, _ := wire.Encode(mustPrepare(t, rain, o).Exchange())
			var received dataset.Exchange
			if err := wire.Decode(message, &received); err != nil {
				t.Fatal(err)
			}
			s := received.Set()
			undone, again := mustPrepare(t, s, dataset.Preparation{}), mustPrepare(t, rain, s.Recipe.Options)
			if undone.Data.Censored != nil || !floats.EqualApprox(undone.Data.Value, rain.Data.Value, 1e-9) || !slices.Equal(again.Data.Value, s.Data.Value) {
				t.Errorf("%s is not undone, or not repeated", name)
			}
			back, _ := prepare.Restore(s.Recipe, s.Data)
			jacobians, _ := prepare.LogJacobians(s.Recipe, s.Data)
			for i, y := range rain.Data.Value {
				if s.Data.IsCensored(i) {
					expectWithin(t, name+": a censored Jacobian", jacobians[i], 0, 0)
				} else if y > 0.01 && !slices.ContainsFunc(s.Recipe.Steps, func(s dataset.Step) bool { return slices.Contains(s.Values, y) }) {
					expectWithin(t, name+": a Jacobian", jacobians[i], math.Log((back.Prepared(i, y+1e-7)-back.Prepared(i, y-1e-7))/2e-7), 1e-5)
				}
			}
			checkAgainstQuantiles(t, name, back)
		}
	}
}

func checkAgainstQuantiles(t *testing.T, name string, back prepare.Restoration) {
	const n, at, mean, variance = 20_000, 1, 0.3, 0.5
	draws := make([]float64, n)
	for k := range draws {
		draws[k] = back.Quantile(at, mean, variance, math.Sqrt2*math.Erfinv(float64(2*k+1)/n-1))
	}
	m, v := back.Moments(at, mean, variance)
	expectWithin(t, name+": the mean", m, stat.Mean(draws, nil), 0.005*m)
	expectWithin(t, name+": the variance", v, stat.Variance(draws, nil), 0.05*v)
	for _, y := range []float64{-1, 0, 0.02, 0.4} {
		var above, crps float64
		for k, draw := range draws {
			if crps -= 2 * (float64(k) + 0.5) / n * (draw - y) / n; draw > y {
				above, crps = above+1.0/n, crps+2*(draw-y)/n
			}
		}
		expectWithin(t, name+": a chance", back.Exceedance(at, mean, variance, y), above, 1e-4)
		expectWithin(t, name+": the CRPS", back.CRPS(at, mean, variance, y), crps, 0.005*crps)
	}
}

func TestCensoringRefusals(t *testing.T) {
	rain := rainOf(100, func(_, _, noise float64) float64 { return noise })
	marked := rain
	marked.Data.Censored = slices.Repeat([]bool{true, false}, 200)
	for _, c := range []struct {
		set  dataset.Set
		o    dataset.Preparation
		code fault.Code
	}{
		{rain, dataset.Preparation{CensorAt: new(1000.0)}, fault.TooFewData},
		{rain, dataset.Preparation{CensorAt: new(15.0)}, fault.TooFewData},
		{rain, dataset.Preparation{CensorAt: new(0.0), Transform: "log"}, fault.BadOption},
		{rain, dataset.Preparation{CensorAt: new(math.NaN())}, fault.BadOption},
		{rain, dataset.Preparation{Power: 0.4}, fault.BadOption},
		{rain, dataset.Preparation{Transform: "power", Power: -1}, fault.BadOption},
		{marked, dataset.Preparation{CensorAt: new(0.0)}, fault.BadOption},
		{marked, dataset.Preparation{Transform: "normal-scores"}, fault.Unsupported},
		{dataset.Exchange{X: []float64{1, 2}, T: []float64{1, 2}, Value: []float64{1, 2}, Censored: []float64{0, 2}}.Set(), dataset.Preparation{}, fault.BadData},
	} {
		if _, err := prepare.Apply(c.set, c.o); err == nil || fault.CodeOf(err) != c.code {
			t.Errorf("%+v gave %v, not %s", c.o, err, c.code)
		}
	}
}
