package uncertainty

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
)

func TestHeavyTailsRaiseTheBarOfADrift(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	normal, skewed := make([]float64, 5000), make([]float64, 5000)
	for i := range normal {
		z := rng.NormFloat64()
		normal[i], skewed[i] = 1e20*(z+7), math.Exp(z)
	}
	if k := Kurtosis(normal); math.Abs(k-3) > 0.25 || !(Support{Gain: 17, Kurtosis: k}).Suffices() {
		t.Errorf("normal values have the kurtosis %v", k)
	}
	for gain, want := range map[float64]report.Status{28: report.StatusUnclear, 200: report.StatusClear} {
		e := evidence{departure: []float64{1}, support: &Support{Gain: gain, Kurtosis: Kurtosis(skewed)}}
		if got, _ := e.judge(); got != want {
			t.Errorf("in lognormal values, a drift that gains %v is %s", gain, got)
		}
	}
}
