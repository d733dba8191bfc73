package predict

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// cut censors the values at or below a limit.
func (p problem) cut(limit float64) problem {
	p.values, p.censored = slices.Clone(p.values), make([]bool, len(p.values))
	for i, v := range p.values {
		p.values[i], p.censored[i] = max(v, limit), v <= limit
	}
	return p
}

// posterior draws the field at some points given censored data with the mean 0, exactly: it draws the censored
// readings given the others until they all keep to their limits. The result has a row for each point.
func (p problem) posterior(rng *rand.Rand, at []form.Point, draws int) [][]float64 {
	var limits []float64
	joint, wet := []form.Point{}, problem{model: p.model, dim: p.dim}
	for i, point := range p.points {
		if p.censored[i] {
			joint, limits = append(joint, point), append(limits, p.values[i])
		} else {
			wet.points, wet.values = append(wet.points, point), append(wet.values, p.values[i])
		}
	}
	joint = append(joint, at...)
	mean, covariance := wet.dense(joint)
	for i := range limits {
		covariance.Set(i, i, covariance.At(i, i)+p.model.Nugget)
	}
	var factor mat.Cholesky
	var lower mat.TriDense
	if !factor.Factorize(mat.NewSymDense(len(joint), covariance.RawMatrix().Data)) {
		panic("singular")
	}
	factor.LTo(&lower)
	sample, z := make([][]float64, len(at)), make([]float64, len(joint))
	for len(sample[0]) < draws {
		for i := range joint {
			z[i] = rng.NormFloat64()
			value := mean[i] + floats.Dot(lower.RawTriangular().Data[i*len(joint):][:i+1], z[:i+1])
			if j := i - len(limits); j >= 0 {
				sample[j] = append(sample[j], value)
			} else if value > limits[i] {
				break
			}
		}
	}
	return sample
}

func shareAbove(sample []float64, y float64) (share float64) {
	for _, v := range sample {
		share += indicator(v > y) / float64(len(sample))
	}
	return share
}

func TestCensoredPredictionsAndDrawsMatchTheTruncatedNormal(t *testing.T) {
	const draws, members = 20_000, 4000
	for seed, limit := range []float64{-0.3, 0.4, 1} {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		points := synthetic.Panel(rng, 2, 5, 3, 1.5)
		p := problem{model: weather(), dim: 2, points: points, values: synthetic.Draw(rng, synthetic.Factor(weather(), 2, points))}
		floats.AddConst(-stat.Mean(p.values, nil), p.values)
		p = p.cut(limit)
		at := append(synthetic.Scattered(rng, 2, 3, 2), points[slices.Index(p.censored, true)], form.Point{X: 1, T: 3})
		truth := p.posterior(rng, at, draws)
		for _, method := range []likelihood.Method{exact, nearest(14)} {
			got := p.predict(t, zero, method, at)
			ensemble, _, err := p.kriger(t, zero, method).Simulate(t.Context(), at, zero, members, false, simulate.Options{Seed: 3})
			if err != nil {
				t.Fatal(err)
			}
			for i, sample := range truth {
				mean, sd := stat.MeanStdDev(sample, nil)
				if !(math.Abs(got.Mean[i]-mean) < 0.04*sd && math.Abs(math.Sqrt(got.Variance[i])/sd-1) < 0.05) {
					t.Errorf("%s, limit %v, point %d: got %.3f ± %.3f, want %.3f ± %.3f", method.Kind, limit, i, got.Mean[i], math.Sqrt(got.Variance[i]), mean, sd)
				}
				var drawn []float64
				for _, member := range ensemble {
					drawn = append(drawn, member[i])
				}
				for _, y := range []float64{limit, mean - sd, mean, mean + sd} {
					if a, b := shareAbove(drawn, y), shareAbove(sample, y); !(math.Abs(a-b) < 0.035) { // four standard errors
						t.Errorf("%s, limit %v, point %d: %.3f of the members are above %.2f, want %.3f", method.Kind, limit, i, a, y, b)
					}
				}
			}
		}
	}
}

func TestMembersAreDryWhereTheReadingsAreAndKeepTheirPeaks(t *testing.T) {
	model := weather()
	model.Nugget = 0
	p := drawn(model, 2, synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, 300, 4)).cut(0.2)
	members, _, err := p.kriger(t, zero, nearest(20)).Simulate(t.Context(), p.points, zero, 5, true, simulate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, member := range members {
		for i, v := range member {
			if !(math.Abs(max(v, 0.2)-p.values[i]) < 1e-6) {
				t.Fatalf("a member has %v where the reading is %v", v, p.values[i])
			}
		}
	}
}

func TestHeldOutReadingsDoNotLeakThroughCensoredNeighbours(t *testing.T) {
	points := synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 6, 8, 2)
	whole := drawn(weather(), 2, points)
	for _, method := range []likelihood.Method{exact, nearest(12)} {
		for _, c := range []struct {
			horizons []float64
			held     func(form.Point) bool
		}{{nil, func(p form.Point) bool { return p.X == points[0].X }}, {[]float64{2}, func(p form.Point) bool { return p.T >= 6 }}} {
			changed := whole
			changed.values = slices.Clone(whole.values)
			for i, point := range points {
				if c.held(point) {
					changed.values[i] = -3 * changed.values[i] // wet turns dry, and dry very wet
				}
			}
			a, b := whole.cut(0).validate(t, method, Validation{Horizons: c.horizons}), changed.cut(0).validate(t, method, Validation{Horizons: c.horizons})
			for i, row := range a.Rows {
				x, y := a.Folds[0].Model, b.Folds[0].Model
				if c.held(points[row]) && !(math.Abs(x.Mean[i]-y.Mean[i])+math.Abs(x.Variance[i]-y.Variance[i]) < 1e-9) {
					t.Fatalf("%s, horizons %v: the prediction at %v moved from %v to %v", method.Kind, c.horizons, points[row], x.Mean[i], y.Mean[i])
				}
			}
		}
	}
}
