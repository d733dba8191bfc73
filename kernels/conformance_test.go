package kernels_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func mustKernel(t *testing.T, dim int, terms ...kernels.Term) kernels.Kernel {
	t.Helper()
	k, err := kernels.New(kernels.Model{Terms: terms}, dim)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func at(k kernels.Kernel, lag form.Point) float64 {
	return k.At(lag.Space(k.Dim()), lag.T)
}

// conform runs a check on several random terms of every family in every dimension.
func conform(t *testing.T, check func(t *testing.T, rng *rand.Rand, term kernels.Term, dim int)) {
	for i, family := range kernels.Families() {
		for dim := 1; dim <= 3; dim++ {
			t.Run(fmt.Sprintf("%s/d=%d", family.ID, dim), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(uint64(i), uint64(dim)))
				check(t, rng, family.Default(dim), dim)
				for range 3 {
					check(t, rng, synthetic.Term(rng, family.ID, dim), dim)
				}
			})
		}
	}
}

func TestEveryFamilyMatchesTheReferenceTable(t *testing.T) {
	text, err := os.ReadFile("testdata/covariances.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Model  kernels.Model
		Lags   [][]float64
		Values []float64
	}
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	if len(cases) != 3*len(kernels.Families()) {
		t.Errorf("the table has %d cases for %d families", len(cases), len(kernels.Families()))
	}
	worst := 0.0
	for _, c := range cases {
		dim := len(c.Lags[0]) - 1
		k := mustKernel(t, dim, c.Model.Terms...)
		for i, lag := range c.Lags {
			got, want := k.At(lag[:dim], lag[dim]), c.Values[i]
			if !(math.Abs(got-want) <= max(1e-11*want, 1e-16)) {
				t.Errorf("%s at %v: got %v, want %v", c.Model.Terms[0].Family, lag, got, want)
			}
			worst = max(worst, math.Abs(got-want)/max(want, 1e-5))
		}
	}
	t.Logf("worst relative error %.2g", worst)
}

func TestCovariancesStartAtTheVarianceAndAreEven(t *testing.T) {
	conform(t, func(t *testing.T, rng *rand.Rand, term kernels.Term, dim int) {
		k, variance := mustKernel(t, dim, term), term.Params["variance"][0]
		if got := at(k, form.Point{}); !(math.Abs(got/variance-1) <= 1e-14) {
			t.Errorf("K(0, 0) = %v, want %v", got, variance)
		}
		for _, lag := range synthetic.Scattered(rng, dim, 30, 3) {
			if forth, back := at(k, lag), at(k, lag.Times(-1)); forth != back {
				t.Fatalf("K(h, u) = %v but K(−h, −u) = %v", forth, back)
			}
		}
	})
}

func TestTablesMatchTheSpecialFunctions(t *testing.T) {
	conform(t, func(t *testing.T, rng *rand.Rand, term kernels.Term, dim int) {
		k := mustKernel(t, dim, term)
		model, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, dim)
		tabulated, _ := model.Stationary()
		lags := append(synthetic.Scattered(rng, dim, 40, 2), form.Point{}, form.Point{T: 1}, form.Point{X: 1e-9})
		values := make([]float64, len(lags))
		tabulated.Lags(lags, values)
		for i, lag := range lags {
			if want := at(k, lag); !(math.Abs(values[i]-want) <= 1e-12*term.Params["variance"][0]) {
				t.Errorf("%v at %v: table %v, exact %v", term, lag, values[i], want)
			}
		}
	})
}

func TestTermsSurviveJSON(t *testing.T) {
	conform(t, func(t *testing.T, _ *rand.Rand, term kernels.Term, _ int) {
		text, err := json.Marshal(term)
		var back kernels.Term
		if err != nil || json.Unmarshal(text, &back) != nil || !reflect.DeepEqual(back, term) {
			t.Errorf("%v came back from %s as %v (%v)", term, text, back, err)
		}
	})
}

func TestQuadratureMatchesEachClosedForm(t *testing.T) {
	mixtures := 0
	conform(t, func(t *testing.T, rng *rand.Rand, term kernels.Term, dim int) {
		mixture, ok := term.AsMixture(dim)
		if !ok {
			return
		}
		mixtures++
		closed, mixed := mustKernel(t, dim, term), mustKernel(t, dim, mixture.Term(term.Params["variance"][0]))
		for _, lag := range synthetic.Scattered(rng, dim, 10, 3) {
			if got, want := at(mixed, lag), at(closed, lag); !(math.Abs(got-want) <= 1e-12) {
				t.Errorf("%v at %v: quadrature %v, closed form %v", term, lag, got, want)
			}
		}
	})
	if mixtures < 8*3*4 {
		t.Errorf("only %d terms were mixtures", mixtures)
	}
}

func TestEveryParameterIsDescribed(t *testing.T) {
	for _, family := range kernels.Families() {
		if family.Name == "" || family.Summary == "" || family.Formula == "" || family.Citation == "" {
			t.Errorf("%s lacks a description", family.ID)
		}
		for _, p := range family.Parameters {
			if p.Symbol == "" || p.Meaning == "" || p.Default < p.Slider.Min || p.Default > p.Slider.Max {
				t.Errorf("%s: %+v lacks a description, or its slider misses its default", family.ID, p)
			}
		}
	}
}
