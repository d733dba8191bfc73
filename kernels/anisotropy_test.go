package kernels_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
	"github.com/driftfield/driftfield/special"
)

func TestAStretchedLMaternHasAInPlaceOfTheIdentity(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for dim := 1; dim <= 3; dim++ {
		term := synthetic.Stretched(rng, synthetic.Term(rng, "l-matern", dim), dim)
		k, p := mustKernel(t, dim, term), term.Params
		for _, lag := range synthetic.Scattered(rng, dim, 20, 2) {
			var b mat.Dense
			b.Scale(lag.T*lag.T, mat.NewDense(dim, dim, p["spread"]))
			b.Add(&b, mat.NewDense(dim, dim, p["anisotropy"]))
			var e, solved mat.VecDense
			e.AddScaledVec(mat.NewVecDense(dim, lag.Space(dim)), -lag.T, mat.NewVecDense(dim, p["velocity"]))
			_ = solved.SolveVec(&b, &e)
			want := p["variance"][0] / math.Sqrt(mat.Det(&b)) * special.Matern(math.Sqrt(mat.Dot(&e, &solved))/p["range"][0], p["smoothness"][0])
			if got := at(k, lag); !(math.Abs(got/want-1) < 1e-12) {
				t.Errorf("%v at %v: got %v, want %v", term, lag, got, want)
			}
		}
	}
}

// Any M with M·A·Mᵀ = I makes the field round. The test takes a Cholesky factor's inverse, and not the symmetric root.
func TestEveryStretchedFamilyIsRoundInOtherCoordinates(t *testing.T) {
	conform(t, func(t *testing.T, rng *rand.Rand, term kernels.Term, dim int) {
		if term.Family == "station" {
			return
		}
		round := kernels.Model{Terms: []kernels.Term{term}}.Clone().Terms[0]
		term = synthetic.Stretched(rng, term, dim)
		var factor mat.Cholesky
		factor.Factorize(mat.NewSymDense(dim, term.Params["anisotropy"]))
		var m mat.Dense
		_ = m.Inverse(factor.RawU().T())
		mapped := func(v []float64) []float64 {
			var image mat.VecDense
			image.MulVec(&m, mat.NewVecDense(dim, v))
			return image.RawVector().Data
		}
		for name, values := range round.Params {
			if name == "velocity" {
				round.Params[name] = mapped(values)
			} else if name == "spread" || name == "velocityCovariance" {
				var image mat.Dense
				image.Product(&m, mat.NewDense(dim, dim, values), m.T())
				round.Params[name] = image.RawMatrix().Data
			}
		}
		k, plain := mustKernel(t, dim, term), mustKernel(t, dim, round)
		for _, lag := range synthetic.Scattered(rng, dim, 5, 1.5) {
			if got, want := at(k, lag), plain.At(mapped(lag.Space(dim)), lag.T); !(math.Abs(got-want) <= 1e-11*want+1e-15) {
				t.Errorf("%v at %v: got %v, want %v", term, lag, got, want)
			}
		}
		text, _ := json.Marshal(term)
		var back kernels.Term
		if json.Unmarshal(text, &back) != nil || !reflect.DeepEqual(back, term) || !strings.Contains(string(text), `"anisotropy":[[`) {
			t.Errorf("%v came back from %s as %v", term, text, back)
		}
	})
}

func TestAStretchedTailFallsAtTheRateThatIsDescribed(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	term := synthetic.Stretched(rng, synthetic.Term(rng, "frozen-matern", 2), 2)
	term.Params["smoothness"][0] = 0.5
	b, err := kernels.Describe(kernels.Model{Terms: []kernels.Term{term}}, 2)
	if err != nil {
		t.Fatal(err)
	}
	k := mustKernel(t, 2, term)
	for lag, rate := range map[form.Point]float64{{X: 1}: b.Space.Rate, {T: 1}: b.Site.Rate, form.Lag(b.Velocity, 1): 0} {
		if got := math.Log(at(k, lag) / at(k, lag.Times(2))); !(math.Abs(got-rate) < 1e-9) {
			t.Errorf("along %v the rate is %v, and %v is described", lag, got, rate)
		}
	}
}

func TestABadAnisotropyIsRefusedByName(t *testing.T) {
	for _, c := range []struct {
		family string
		a      []float64
		want   string
	}{
		{"l-matern", []float64{1, 0.5, 0, 1}, "anisotropy has 0.5 above its diagonal and 0 below, but must be symmetric"},
		{"metric", []float64{-1, 0, 0, -1}, "anisotropy has the eigenvalue -1, but must be positive definite"},
		{"metric", []float64{1, 1, 1, 1}, "must be positive definite"},
		{"gneiting", []float64{4, 0, 0, 1}, "anisotropy has the determinant 4, but must have 1: divide each entry by 2"},
		{"gneiting", []float64{1.001, 0, 0, 1}, "anisotropy has the determinant 1.001"},
		{"stein", []float64{1e8, 0, 0, 1e-8}, "anisotropy has axes in the ratio 1e+08"},
		{"l-ch", []float64{1}, "anisotropy is [1], but must be a 2 × 2 matrix"},
		{"l-ch", []float64{}, "anisotropy is [], but must be a 2 × 2 matrix"},
		{"l-ch", []float64{math.NaN(), 0, 0, 1}, "anisotropy holds NaN"},
		{"station", []float64{1, 0, 0, 1}, "station: anisotropy is given, but this family has no reach in space"},
	} {
		family, _ := kernels.Lookup(c.family)
		term := family.Default(2)
		term.Params["anisotropy"] = c.a
		if _, err := kernels.New(kernels.Model{Terms: []kernels.Term{term}}, 2); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.a, err, c.want)
		}
	}
}
