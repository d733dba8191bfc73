package kernels_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func TestTheCascadeReducesToLMaternAndToCoxIsham(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for dim := 1; dim <= 3; dim++ {
		for kappa, family := range []string{"l-matern", "cox-isham"} {
			cascade := synthetic.Stretched(rng, synthetic.Term(rng, "l-cascade", dim), dim)
			cascade.Params["stillSize"][0], cascade.Params["lifetimePower"][0] = 0, float64(kappa)
			other := kernels.Model{Terms: []kernels.Term{cascade}}.Clone().Terms[0]
			p := other.Params
			delete(p, "stillSize")
			delete(p, "lifetimePower")
			if other.Family = family; kappa == 1 {
				floats.Scale(2*p["smoothness"][0]*p["range"][0]*p["range"][0], p["spread"])
				p["velocityCovariance"] = p["spread"]
				delete(p, "spread")
			}
			a, b := mustKernel(t, dim, cascade), mustKernel(t, dim, other)
			for _, lag := range synthetic.Scattered(rng, dim, 10, 2) {
				if got, want := at(a, lag), at(b, lag); !(math.Abs(got-want) < 1e-12) {
					t.Errorf("%s at %v: got %v, want %v", family, lag, got, want)
				}
			}
		}
	}
}

func TestTheCascadesDriftIsItsMeanVelocity(t *testing.T) {
	term := synthetic.Term(rand.New(rand.NewPCG(13, 13)), "l-cascade", 2)
	p := term.Params
	p["smoothness"][0], p["stillSize"][0] = 2, 3*p["range"][0]
	law := distuv.Gamma{Alpha: 2, Beta: 0.25}
	pace := quad.Fixed(func(y float64) float64 { return law.Prob(y) * y / (y + 9) }, 0, 200, 400, nil, 0)
	if got, want := term.Drift(), []float64{pace * p["velocity"][0], pace * p["velocity"][1]}; !floats.EqualApprox(got, want, 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The patterns of one size are an L-Gauss, whose correlation along its drift must halve in a lifetime.
func TestPatternsHaveTheirSpeedAndLifetime(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	term := synthetic.Stretched(rng, synthetic.Term(rng, "l-cascade", 2), 2)
	p, patterns := term.Params, term.Patterns(2, 9)
	if len(patterns) != 9 || math.Abs(patterns[0].Below-0.01) > 0.005 || math.Abs(patterns[8].Below-0.99) > 0.005 {
		t.Fatalf("the sizes do not span the middle 98%%: %+v", patterns)
	}
	for _, pattern := range patterns {
		rho2, spread := pattern.Size*pattern.Size, slices.Clone(p["spread"])
		floats.Scale(math.Pow(rho2/(4*p["smoothness"][0]*p["range"][0]*p["range"][0]), -p["lifetimePower"][0]), spread)
		gauss := mustKernel(t, 2, kernels.Term{Family: "l-gauss", Params: kernels.Params{
			"variance": {1}, "range": {pattern.Size}, "velocity": pattern.Velocity, "spread": spread, "anisotropy": p["anisotropy"],
		}})
		pace := rho2 / (rho2 + p["stillSize"][0]*p["stillSize"][0])
		if got := at(gauss, form.Lag(pattern.Velocity, 1).Times(pattern.Lifetime)); math.Abs(got-0.5) > 1e-10 || math.Abs(pattern.Velocity[0]/p["velocity"][0]-pace) > 1e-12 {
			t.Errorf("%+v: the correlation after a lifetime is %v, and the pace should be %v", pattern, got, pace)
		}
	}
}
