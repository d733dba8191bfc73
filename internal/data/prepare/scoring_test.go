package prepare

import (
	"math"
	"testing"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

func TestCRPSIsTheIntegralThatDefinesIt(t *testing.T) {
	inverses := map[string]func(float64) float64{selection: func(x float64) float64 { return x }, squareRoot: math.Sqrt, logarithm: math.Log}
	for kind, transform := range inverses {
		back, err := Restore(&dataset.Recipe{Steps: []dataset.Step{{Kind: kind}}}, dataset.Data{X: []float64{0}, T: []float64{0}})
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range [][3]float64{{1, 0.25, 2}, {0.3, 1, 0.01}, {0.3, 0.5, 7}, {2, 0.01, 4.2}, {2, 0, 3}, {-0.5, 0.3, 0}} {
			const step = 2e-3
			mean, variance, y, want := c[0], c[1], c[2], 0.0
			for x := -20 + step/2; x < 200; x += step {
				gap := 0.0 // between the distribution function and the reading's step
				if x > 0 || kind == selection {
					gap = math.Erfc((mean-transform(x))/math.Sqrt(2*variance)) / 2
				}
				if x >= y {
					gap--
				}
				want += step * gap * gap
			}
			if got := back.CRPS(0, mean, variance, y); !(math.Abs(got-want) <= 3e-3*want+1e-4) {
				t.Errorf("%s of N(%v, %v) at %v: got %v, want %v", kind, mean, variance, y, got, want)
			}
		}
	}
}
