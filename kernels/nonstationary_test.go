package kernels_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func randomPoints(rng *rand.Rand, dim, n int) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		points[i] = synthetic.Normals(rng, dim+1)
	}
	return points
}

// wavy returns a positive function of the point, which jumps if it is rough.
func wavy(rng *rand.Rand, dim int, rough bool) func([]float64, float64) float64 {
	c := synthetic.Normals(rng, dim+2)
	return func(s []float64, t float64) float64 {
		x := math.Sin(floats.Dot(c[:dim], s) + c[dim]*t + c[dim+1])
		if rough {
			x = math.Round(x)
		}
		return math.Exp(1.2 * x)
	}
}

func randomNonstationary(rng *rand.Rand, family string, dim int, rough bool) kernels.Nonstationary {
	speed, direction := wavy(rng, dim, rough), synthetic.Normals(rng, dim)
	n := kernels.Nonstationary{
		Base:     synthetic.Term(rng, family, dim),
		Variance: wavy(rng, dim, rough), Smoothness: wavy(rng, dim, rough),
		Velocity: func(s []float64, t float64) []float64 {
			return floats.ScaleTo(make([]float64, dim), speed(s, t)-1, direction)
		},
	}
	if family == "l-ch" {
		n.Tail = wavy(rng, dim, rough)
	} else {
		n.Range = wavy(rng, dim, rough)
	}
	return n
}

func TestNonstationaryReducesToStationary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 30 {
		dim := 1 + trial%3
		base := synthetic.Term(rng, []string{"l-matern", "l-ch"}[trial%2], dim)
		n := kernels.Nonstationary{Base: base}
		if trial%5 == 0 {
			clear(base.Params["spread"])
		} else {
			n.Smoothness = func([]float64, float64) float64 { return base.Params["smoothness"][0] }
			n.Velocity = func([]float64, float64) []float64 { return base.Params["velocity"] }
		}
		kernel, _ := kernels.New(kernels.Model{Terms: []kernels.Term{base}}, dim)
		points := randomPoints(rng, dim, 6)
		got, err := n.Covariance(points, points[:4])
		if err != nil {
			t.Fatal(err)
		}
		for k, value := range got {
			lag := floats.SubTo(make([]float64, dim+1), points[k/4], points[k%4])
			if want := kernel.At(lag[:dim], lag[dim]); !(math.Abs(value-want) <= 1e-11*want) {
				t.Errorf("%v at the lag %v: got %v, want %v", base, lag, value, want)
			}
		}
	}
}

// The definition, in one dimension: K = σ₁σ₂ ∬ √(f₁f₂)(ρ²) √(g₁g₂)(V | ρ²) exp(−(h − Vu)²/ρ²).
func TestNonstationaryMatchesItsDoubleIntegral(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 8 {
		n := randomNonstationary(rng, []string{"l-matern", "l-ch"}[trial%2], 1, false)
		points := randomPoints(rng, 1, 2)
		logScale := func(p []float64, y float64) float64 {
			nu := n.Smoothness(p[:1], p[1])
			if n.Tail == nil {
				return distuv.Gamma{Alpha: nu, Beta: 1 / (4 * math.Pow(n.Range(p[:1], p[1]), 2))}.LogProb(y)
			}
			alpha := n.Tail(p[:1], p[1])
			stretch := math.Pow(n.Base.Params["range"][0], 2) * nu / alpha
			return distuv.F{D1: 2 * nu, D2: 2 * alpha}.LogProb(y/stretch) - math.Log(stretch)
		}
		a, b := points[0], points[1]
		va, vb := n.Velocity(a[:1], a[1])[0], n.Velocity(b[:1], b[1])[0]
		const step = 0.1
		want := 0.0
		for log := -20.0; log < 90; log += step {
			y := math.Exp(log)
			sd := math.Sqrt(y * n.Base.Params["spread"][0] / 2)
			for z := -9.0; z < 9; z += step {
				v := (va+vb)/2 + sd*z
				logDensity := logScale(a, y) + logScale(b, y) +
					distuv.Normal{Mu: va, Sigma: sd}.LogProb(v) + distuv.Normal{Mu: vb, Sigma: sd}.LogProb(v)
				want += math.Exp(logDensity/2-math.Pow(a[0]-b[0]-v*(a[1]-b[1]), 2)/y) * y * step * sd * step
			}
		}
		want *= math.Sqrt(n.Variance(a[:1], a[1]) * n.Variance(b[:1], b[1]))
		if got, err := n.Covariance(points[:1], points[1:]); err != nil || !(math.Abs(got[0]-want) <= 1e-9*want) {
			t.Errorf("trial %d: got %v, %v; want %v", trial, got, err, want)
		}
	}
}

func TestNonstationaryIsPositiveDefinite(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		const size = 50
		dim := 1 + trial%3
		n := randomNonstationary(rng, []string{"l-matern", "l-ch"}[trial%2], dim, trial%5 < 2)
		points := randomPoints(rng, dim, size)
		for _, p := range points {
			floats.Scale(math.Pow(0.3, float64(trial%4)), p)
		}
		k, err := n.Covariance(points, points)
		if err != nil {
			t.Fatal(err)
		}
		if m := mat.NewDense(size, size, k); !mat.EqualApprox(m, m.T(), 1e-13) {
			t.Errorf("trial %d: the matrix is not symmetric", trial)
		}
		if want := n.Variance(points[0][:dim], points[0][dim]); !(math.Abs(k[0]-want) <= 1e-14*want) {
			t.Errorf("trial %d: the variance is %v, want %v", trial, k[0], want)
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(size, k), false) || eigen.Values(nil)[0] < -1e-11 {
			t.Errorf("trial %d: the smallest eigenvalue is %v", trial, eigen.Values(nil)[0])
		}
	}
}

func TestNonstationaryRefusesBadValues(t *testing.T) {
	base := func(id string) kernels.Term {
		family, _ := kernels.Lookup(id)
		return family.Default(1)
	}
	place := func(s []float64, _ float64) float64 { return s[0] }
	notANumber := func([]float64, float64) float64 { return math.NaN() }
	twoNumbers := func([]float64, float64) []float64 { return []float64{1, 2} }
	frozen := base("l-matern")
	frozen.Params["spread"][0] = 0
	for _, c := range []struct {
		n      kernels.Nonstationary
		column []float64
		want   string
	}{
		{kernels.Nonstationary{Base: base("l-matern"), Range: place}, []float64{-2, 0}, "columns[0] = [-2 0]: range is -2"},
		{kernels.Nonstationary{Base: base("l-ch"), Tail: notANumber}, []float64{1, 0}, "tail holds NaN"},
		{kernels.Nonstationary{Base: base("l-ch"), Velocity: twoNumbers}, []float64{1, 0}, "velocity is [1 2]"},
		{kernels.Nonstationary{Base: frozen, Velocity: twoNumbers}, []float64{1, 0}, "must be invertible"},
		{kernels.Nonstationary{Base: base("l-ch"), Range: place}, []float64{1, 0}, "shared by all points"},
		{kernels.Nonstationary{Base: base("l-matern"), Tail: place}, []float64{1, 0}, "has no tail"},
		{kernels.Nonstationary{Base: base("stein")}, []float64{1, 0}, `"stein"`},
		{kernels.Nonstationary{Base: base("l-ch")}, []float64{1}, "equally long"},
		{kernels.Nonstationary{Base: base("l-ch")}, []float64{math.Inf(1), 0}, "finite"},
		{kernels.Nonstationary{Base: base("l-ch")}, []float64{1e300, 1e300}, "rescale"},
	} {
		if _, err := c.n.Covariance([][]float64{{1, 0}}, [][]float64{c.column}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func ExampleNonstationary() {
	family, _ := kernels.Lookup("l-matern")
	coast := kernels.Nonstationary{
		Base: family.Default(1),
		// Patterns grow with the distance from x = 0.
		Range: func(s []float64, _ float64) float64 { return 0.5 + math.Abs(s[0]) },
	}
	k, err := coast.Covariance([][]float64{{2, 0}}, [][]float64{{1, 0}, {2, 0}, {3, 0}})
	fmt.Printf("%.3f %v\n", k, err)
	// Output: [0.542 1.000 0.687] <nil>
}
