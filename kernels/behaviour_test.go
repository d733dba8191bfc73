package kernels_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// checkDecay compares a predicted decay with the slope of k itself far out.
func checkDecay(t *testing.T, what string, want kernels.Decay, k func(lag float64) float64, far float64) {
	t.Helper()
	switch want.Kind {
	case kernels.NoDecay:
		if a, b := k(1e3), k(1e5); !(b > 0.99*a && b > 0) {
			t.Errorf("%s: K falls from %v to %v, predicted no decay", what, a, b)
		}
	case kernels.ImmediateDecay:
		if k(1e-9) != 0 {
			t.Errorf("%s: K = %v beside 0", what, k(1e-9))
		}
	case kernels.PowerDecay:
		if slope := math.Log2(k(far) / k(2*far)); !(math.Abs(slope/want.Exponent-1) < 0.02) {
			t.Errorf("%s: log-log slope %v, predicted %v", what, slope, want.Exponent)
		}
	case kernels.ExponentialDecay:
		// Three lags in geometric progression cancel any power that multiplies the exponential.
		logK := func(e float64) float64 { return math.Log(k(math.Pow(e/want.Rate, 1/want.Exponent))) }
		if got := 2*logK(240) - logK(120) - logK(480); !(math.Abs(got/120-1) < 0.02) {
			t.Errorf("%s: the rate is %v times the predicted %+v", what, got/120, want)
		}
	}
}

func checkBehaviour(t *testing.T, term kernels.Term, dim int) {
	t.Helper()
	b, err := kernels.Describe(kernels.Model{Terms: []kernels.Term{term}}, dim)
	if err != nil {
		t.Fatal(err)
	}
	k, v, far := mustKernel(t, dim, term), form.Lag(b.Velocity, 1), 1e20
	inSpace := func(h float64) float64 { return at(k, form.Point{X: h}) }
	if b.Velocity[0] != 0 {
		far = 1e5 // beyond it, h − u·velocity is rounding error
	}
	// A quadrature has absolute accuracy only, so it cannot show an exponential tail.
	if term.Family == "cox-isham" || term.Family == "l-cascade" {
		far = 1e3
	} else {
		checkDecay(t, "space", b.Space, inSpace, 1e6)
	}
	checkDecay(t, "site", b.Site, func(u float64) float64 { return at(k, form.Point{T: u}) }, far)
	if b.Path.Kind != kernels.NoDecay || b.Smoothness > 0.3 {
		checkDecay(t, "path", b.Path, func(u float64) float64 { return at(k, form.Point{X: u * v.X, Y: u * v.Y, Z: u * v.Z, T: u}) }, far)
	}
	// 1 − K grows as h^(2ν) for a rough field, and as h² for one with a derivative.
	near := math.Pow(1e-7, 1/(2*max(0.05, min(b.Smoothness, 1))))
	order := math.Log2((inSpace(0)-inSpace(2*near))/(inSpace(0)-inSpace(near))) / 2
	if !(math.Abs(order-min(b.Smoothness, 1)) < 0.08) {
		t.Errorf("%v: order %v at the origin, predicted smoothness %v", term, order, b.Smoothness)
	}
}

func TestPredictedRatesMatchEachKernelsSlopes(t *testing.T) {
	conform(t, func(t *testing.T, _ *rand.Rand, term kernels.Term, dim int) { checkBehaviour(t, term, dim) })
}

func TestSpreadOfRankOne(t *testing.T) {
	for _, c := range []struct {
		family   string
		velocity []float64
		site     kernels.DecayKind
	}{
		{"l-matern", []float64{1, 2}, kernels.PowerDecay},
		{"l-matern", []float64{1, 0}, kernels.ExponentialDecay},
		{"l-ch", []float64{1, 0}, kernels.PowerDecay},
	} {
		term := with(c.family, 2, kernels.Params{"velocity": c.velocity, "spread": {1, 2, 2, 4}})
		checkBehaviour(t, term, 2)
		b, _ := kernels.Describe(kernels.Model{Terms: []kernels.Term{term}}, 2)
		if b.Site.Kind != c.site || !b.Path.LongRange {
			t.Errorf("%v: %+v", term, b)
		}
	}
}

// At such lags only a sliver of the sizes counts, so the test sums the definition on a far finer grid than the kernel's.
func TestTheSizesOfACascadePartCompanyBeyondItsSpread(t *testing.T) {
	for _, c := range []struct{ across, nu float64 }{{1, 0.5}, {0, 0.3}, {0, 0.8}} {
		term := with("l-cascade", 2, kernels.Params{
			"range": {0.5}, "smoothness": {c.nu}, "velocity": {1, 0}, "spread": {0, 0, 0, c.across}, "stillSize": {1}, "lifetimePower": {0.5},
		})
		along := func(speed float64) func(float64) float64 {
			return func(u float64) (sum float64) {
				for y := -50.0; y < 3; y += 2e-4 {
					rho2 := math.Exp(y)
					e := u * (speed - rho2/(1+rho2))
					sum += math.Exp(c.nu*y-rho2-e*e/rho2) / math.Sqrt(1+u*u*c.across*math.Sqrt(c.nu/rho2))
				}
				return sum
			}
		}
		b, _ := kernels.Describe(kernels.Model{Terms: []kernels.Term{term}}, 2)
		checkDecay(t, "site", b.Site, along(0), 1e5)
		if b.Velocity[0] != 0 {
			checkDecay(t, "path", b.Path, along(b.Velocity[0]), 1000)
		} else if b.Path != b.Site {
			t.Errorf("the path is at rest, but %+v is not the site's %+v", b.Path, b.Site)
		}
	}
}

func TestASumIsAsRoughAndAsSlowAsItsWorstTerm(t *testing.T) {
	b, err := kernels.Describe(kernels.Model{Terms: []kernels.Term{
		with("l-cauchy", 2, kernels.Params{"tail": {0.9}}),
		with("l-matern", 2, kernels.Params{"smoothness": {1.5}}),
	}}, 2)
	want := kernels.Decay{Kind: kernels.PowerDecay, Exponent: 1.8, LongRange: true}
	if err != nil || b.Smoothness != 1.5 || b.Space != want || b.Site.Exponent != 2 || b.Site.LongRange {
		t.Errorf("got %+v, %v", b, err)
	}
}
