package censor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

func TestBelowMatchesQuadrature(t *testing.T) {
	for _, z := range []float64{-3000, -40, -8.01, -7.97, -3.03, -0.47, 0, 1.28, 4.1, 7.99, 9} {
		// The density at a depth u below the limit, over that at the limit.
		moment := func(power, centre float64) float64 {
			integrand := func(u float64) float64 { return math.Pow(u-centre, power) * math.Exp(z*u-u*u/2) }
			return quad.Fixed(integrand, 0, max(z, 0)+40/max(-z, 4), 200, nil, 0)
		}
		depth := moment(1, 0) / moment(0, 0)
		logProbability, mean, variance := Below(z)
		near(t, "log probability", logProbability, math.Log(moment(0, 0)/math.Sqrt(2*math.Pi))-z*z/2, 1e-9)
		near(t, "mean", mean, z-depth, 1e-10)
		near(t, "variance", variance/(moment(2, depth)/moment(0, 0)), 1, 1e-7)
	}
}

// With one common factor, the readings are independent given that factor, so one integral over it
// gives the exact probability of any number of them, and the factor's exact mean and variance.
func TestEPMatchesAnIntegralOverACommonFactor(t *testing.T) {
	rng, ep := rand.New(rand.NewPCG(1, 2)), new(EP)
	for trial := range 60 {
		n, limit, factor := 1+trial%30, rng.NormFloat64(), rng.NormFloat64()
		k, loading, own := linalg.New(n, n), make([]float64, n), make([]float64, n)
		residual, censored := make([]float64, n), make([]bool, n)
		for i := range n {
			loading[i], own[i] = 0.3+0.7*rng.Float64(), 0.5+0.5*rng.Float64()
			residual[i] = max(limit, loading[i]*factor+own[i]*rng.NormFloat64())
			censored[i] = residual[i] == limit
			for j := range i + 1 {
				k.Set(j, i, loading[i]*loading[j])
			}
			k.Set(i, i, k.At(i, i)+own[i]*own[i])
		}
		moment := func(power float64) float64 {
			return quad.Fixed(func(f float64) float64 {
				density := math.Pow(f, power) * distuv.UnitNormal.Prob(f)
				for i, r := range residual {
					if law := (distuv.Normal{Mu: loading[i] * f, Sigma: own[i]}); censored[i] {
						density *= law.CDF(r)
					} else {
						density *= law.Prob(r)
					}
				}
				return density
			}, -8, 8, 200, nil, 0)
		}
		pseudo, noise := slices.Clone(residual), make([]float64, n)
		if !ep.PseudoReadings(k, pseudo, censored, noise) {
			t.Fatal("singular")
		}
		noisy, precision, shift := mat.NewSymDense(n, nil), 1.0, 0.0
		for i := range n {
			for j := i; j < n; j++ {
				noisy.SetSym(i, j, k.At(i, j))
			}
			noisy.SetSym(i, i, k.At(i, i)+noise[i])
			weight := loading[i] / (own[i]*own[i] + noise[i])
			precision, shift = precision+weight*loading[i], shift+weight*pseudo[i]
		}
		law, _ := distmv.NewNormal(make([]float64, n), noisy, nil)
		mean, slack := moment(1)/moment(0), 1.0
		if Count(censored) <= 1 { // where EP is exact
			slack = 1e-3
		}
		near(t, "log probability", law.LogProb(pseudo)+ep.Excess(), math.Log(moment(0)), (0.01+0.002*float64(Count(censored)))*slack)
		near(t, "mean", shift/precision, mean, 0.02*slack)
		near(t, "standard deviation", 1/math.Sqrt(precision), math.Sqrt(moment(2)/moment(0)-mean*mean), 0.05*slack)
	}
}
