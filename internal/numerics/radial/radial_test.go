package radial

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/special"
)

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

func TestTablesStayWithinTheirBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	worst := 0.0
	for range 60 {
		nu, alpha := logUniform(rng, 0.02, 50), logUniform(rng, 0.02, 200)
		for name, c := range map[string]struct {
			atoms []Atom
			want  func(q float64) float64
		}{
			"gauss":  {Point(nu), func(q float64) float64 { return math.Exp(-q / nu) }},
			"matern": {Gamma(nu, 0.25).Atoms(), func(q float64) float64 { return special.Matern(math.Sqrt(q), nu) }},
			"ch":     {BetaPrime(nu, alpha, 1).Atoms(), func(q float64) float64 { return special.CH(math.Sqrt(q), nu, alpha) }},
			"cauchy": {InverseGamma(alpha, 1).Atoms(), func(q float64) float64 { return math.Exp(-alpha * math.Log1p(q)) }},
		} {
			table := NewTable(c.atoms, 0)
			for i := range 200 {
				q := logUniform(rng, 1e-3, 1e3)
				if i%4 == 0 {
					q = logUniform(rng, 1e-30, 1e12)
				}
				e := math.Abs(table.At(q) - c.want(q))
				if !(e <= MaxError) {
					t.Fatalf("%s ν=%g α=%g q=%g: error %.2g", name, nu, alpha, q, e)
				}
				worst = max(worst, e)
			}
		}
	}
	t.Logf("worst error %.2g", worst)
}

func TestJetMatchesDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		nu, alpha, q := logUniform(rng, 0.02, 30), logUniform(rng, 0.02, 100), logUniform(rng, 1e-6, 100)
		at := []float64{q, nu, alpha}
		_, slope, byNu, byAlpha := NewTable(BetaPrime(nu, alpha, 1).Atoms(), 2).Jet(q)
		for k, got := range []float64{slope, byNu, byAlpha} {
			moved := func(factor float64) float64 {
				p := [3]float64(at)
				p[k] *= factor
				return special.CH(math.Sqrt(p[0]), p[1], p[2])
			}
			if want := (moved(1+1e-4) - moved(1-1e-4)) / 2e-4; !(math.Abs(got*at[k]-want) <= 1e-8) {
				t.Errorf("%v, argument %d: got %g, want %g", at, k, got*at[k], want)
			}
		}
	}
}

func TestMaternSurface(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		n, q, d := logUniform(rng, 0.05, 400), logUniform(rng, 1e-6, 1e3), rng.IntN(4)
		exact := func(n float64) float64 {
			top, _ := math.Lgamma(n)
			bottom, _ := math.Lgamma(n + float64(d)/2)
			return math.Exp(top-bottom) * special.Matern(math.Sqrt(q), n)
		}
		value, _, byOrder := MaternSurface(q, n, d)
		scale := GammaRatio(n, d)
		rate := (exact(n*(1+1e-4)) - exact(n*(1-1e-4))) / 2e-4
		if !(math.Abs(value-exact(n)) <= 1e-12*scale) || !(math.Abs(byOrder*n-rate) <= 1e-7*scale) {
			t.Errorf("n=%g q=%g d=%d: got %g, %g; want %g, %g", n, q, d, value, byOrder*n, exact(n), rate)
		}
	}
}

func TestExtremeLawsGiveCorrelations(t *testing.T) {
	for _, shape := range []float64{1e-300, 1e-9, 1e9, 1e17, 1e300} {
		for _, law := range []Density{Gamma(shape, 1), BetaPrime(shape, 1, 1), BetaPrime(1, shape, 1), GIG(-shape, 1, 1)} {
			table := NewTable(law.Atoms(), 0)
			for _, q := range []float64{0, 1e-9, 1, 1e9, math.Inf(1)} {
				if v := table.At(q); !(v > -MaxError && v < 1+MaxError) {
					t.Errorf("shape %g, q=%g: %g", shape, q, v)
				}
			}
		}
	}
}
