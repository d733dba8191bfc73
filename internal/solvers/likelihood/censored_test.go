package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// cut censors the lowest share of a sample's values.
func (s sample) cut(share float64) (sample, []bool) {
	limit, censored := slices.Sorted(slices.Values(s.values))[int(share*float64(len(s.values)))], make([]bool, len(s.values))
	s.values = slices.Clone(s.values)
	for i, v := range s.values {
		s.values[i], censored[i] = max(v, limit), v <= limit
	}
	return s, censored
}

func (s sample) buildCensored(t *testing.T, censored []bool, trend Trend, m Method, pool *Pool) (*Data, Likelihood) {
	t.Helper()
	layout := NewLayout(s.points, s.dim)
	layout.Censor(censored)
	data, err := NewData(layout, s.values, trend)
	if err != nil {
		t.Fatal(err)
	}
	l, _, err := New(t.Context(), data, m, s.model, pool)
	if err != nil {
		t.Fatal(err)
	}
	return data, l
}

// truncated is the log probability of some rows at the mean 2, by Genz's separation of variables with random draws.
func (s sample) truncated(rng *rand.Rand, rows []int32, censored []bool, draws int) float64 {
	exact := slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return censored[row] })
	part := s.part(append(exact, slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return !censored[row] })...))
	if len(exact) == len(rows) {
		return part.dense(0, len(rows))
	}
	u, white, total := synthetic.Factor(s.model, s.dim, part.points).RawU(), make([]float64, len(rows)), 0.0
	for draw := range draws {
		probability := 1.0
		for i := min(draw, 1) * len(exact); i < len(rows); i++ {
			z := part.values[i] - 2
			for j := range i {
				z -= u.At(j, i) * white[j]
			}
			if white[i] = z / u.At(i, i); i >= len(exact) {
				below := distuv.UnitNormal.CDF(white[i])
				probability, white[i] = probability*below, max(-30, distuv.UnitNormal.Quantile(below*rng.Float64()))
			}
		}
		total += probability
	}
	return part.dense(0, len(exact)) + math.Log(total/float64(draws))
}

func TestTheCensoredLikelihoodMatchesTruncatedNormals(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for _, share := range []float64{0.3, 0.55, 0.8} {
		s, censored := drawFrom(rng, drifting(0.7, 0.2), film(4, 3, 2)).cut(share)
		for _, m := range []Method{{Kind: Exact}, {Kind: Vecchia, Neighbors: new(7)}, {Kind: Vecchia, Neighbors: new(12), Ordering: neighbors.Maximin}} {
			data, l := s.buildCensored(t, censored, Trend{Known: new(2.0)}, m, nil)
			want := 0.0
			for _, b := range l.(*censoredSum).gaussian.blocks {
				want += s.truncated(rng, b.Members, censored, 10000) - s.truncated(rng, b.Members[:b.Responses[0]], censored, 10000)
			}
			got, _ := data.At(t.Context(), l, s.model, false)
			near(t, data.Describe(Method{Kind: Exact}), got.LogLikelihood, want, 0.1)
		}
	}
}

func TestCensoredGradientsMatchDifferences(t *testing.T) {
	for name, s := range tiledSamples() {
		s, censored := s.cut(0.7)
		east := Covariate{Name: "x"}
		for _, p := range s.points {
			east.Values = append(east.Values, p.X)
		}
		for _, trend := range []Trend{{Known: new(2.0)}, {Covariates: []Covariate{east}}} {
			data, l := s.buildCensored(t, censored, trend, Method{Kind: Vecchia, Neighbors: new(10)}, nil)
			s.checkGradient(t, name, data, l, 1e-3, 0.01)
		}
	}
}

func TestTheCensoredMeanIsTheBestAndKnowsItsError(t *testing.T) {
	for _, share := range []float64{0.3, 0.8} {
		s, censored := tiledSamples()["a full grid"].cut(share)
		at := func(mean *float64) Value {
			data, l := s.buildCensored(t, censored, Trend{Known: mean}, Method{Kind: Vecchia, Neighbors: new(20)}, nil)
			v, _ := data.At(t.Context(), l, s.model, false)
			return v
		}
		best := at(nil)
		near(t, "at the estimate", at(&best.Mean.Value).LogLikelihood, best.LogLikelihood, 1e-4)
		near(t, "the mean", best.Mean.Value, 2, 3*best.Mean.StandardError)
		for _, side := range []float64{-1, 1} { // one standard error away costs a half
			near(t, "beside it", at(new(best.Mean.Value+side*best.Mean.StandardError)).LogLikelihood, best.LogLikelihood-0.5, 0.04)
		}
	}
}

func TestDryTilesOfAGridCountForEachOther(t *testing.T) {
	s := sample{drifting(1, 0), 2, film(24, 12, 3), nil}
	censored := make([]bool, len(s.points))
	for i, p := range s.points {
		s.values, censored[i] = append(s.values, max(0, 4-p.X)), p.X >= 4
	}
	data, l := s.buildCensored(t, censored, Trend{Known: new(-1.0)}, Method{Kind: Vecchia, Neighbors: new(8)}, nil)
	shared, _ := data.At(t.Context(), l, s.model, false)
	v := l.(*censoredSum).gaussian
	if patterns := slices.Concat(v.chunks...); len(patterns) > len(v.blocks)/2 {
		t.Errorf("%d patterns for %d tiles", len(patterns), len(v.blocks))
	}
	v.tiled, v.symmetry = false, noSymmetry
	v.arrange()
	apart, _ := data.At(t.Context(), l, s.model, false)
	near(t, "shared", shared.LogLikelihood, apart.LogLikelihood, 1e-8)
}

func TestCensoredDataRefuseWhatNeedsAValueForEachReading(t *testing.T) {
	s, censored := samples()["panel"].cut(0.5)
	data, l := s.buildCensored(t, censored, Trend{}, Method{}, nil)
	if _, err := data.At(t.Context(), l, s.model, true); err == nil || !strings.Contains(err.Error(), "reml") {
		t.Errorf("the restricted likelihood gave %v", err)
	}
	if _, err := data.Settle(Method{Kind: Window}, s.model); err == nil || !strings.Contains(err.Error(), "76 are censored") {
		t.Errorf("a window gave %v", err)
	}
}

func TestCouplingTurnsACurvatureAtAFixedMeanIntoThatOfTheProfile(t *testing.T) {
	const step = 0.02
	s, censored := tiledSamples()["a full grid"].cut(0.8)
	data, l := s.buildCensored(t, censored, Trend{}, Method{Kind: Vecchia, Neighbors: new(20)}, nil)
	with := func(variance float64) kernels.Model {
		model := s.model.Clone()
		model.Terms[0].Params["variance"][0] = variance
		return model
	}
	best := func(variance float64) Value {
		_, _ = data.At(t.Context(), l, with(variance), false)
		v, _ := data.At(t.Context(), l, with(variance), false)
		return v
	}
	want := (2*best(1).LogLikelihood - best(1-step).LogLikelihood - best(1+step).LogLikelihood) / (step * step)
	here := best(1)
	below, _ := l.Evaluate(t.Context(), with(1-step), here.Contrasts)
	above, _ := l.Evaluate(t.Context(), with(1+step), here.Contrasts)
	fixed := (above.Gradient[0] - below.Gradient[0]) / (4 * step)
	coupling := -here.Coupling(data.Value(below, false), data.Value(above, false)) / (step * step)
	if near(t, "the profile's curvature", fixed-coupling, want, 0.02*want); coupling < 0.1*want {
		t.Errorf("the coupling is only %.2f of %.2f", coupling, want)
	}
}
