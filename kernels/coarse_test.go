package kernels_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

func TestACoarseCascadeStaysNearTheFineOneAtLongLags(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	for trial := range 90 {
		speed, spread := between(0.2, 5), between(0.01, 4)
		term := with("l-cascade", 2, kernels.Params{
			"range": {between(0.2, 2)}, "smoothness": {between(0.3, 3)}, "velocity": {speed, 0}, "stillSize": {between(0.1, 5)},
			"lifetimePower": {2 * rng.Float64()}, "spread": [][]float64{{0, 0, 0, 0}, {0, 0, 0, spread}, {spread, 0, 0, spread}}[trial%3],
		})
		model, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, 2)
		fine, _ := model.StationaryIn(form.Tabulated)
		coarse, _ := model.StationaryIn(form.Tabulated | form.Coarse)
		for range 200 {
			u := between(0.1, 10)
			lag := form.Point{X: u * speed * (1.4*rng.Float64() - 0.2), T: u}
			if miss := math.Abs(coarse.At(lag) - fine.At(lag)); !(miss < 1e-3) {
				t.Errorf("%v at %v: they differ by %.2g", term.Params, lag, miss)
				break
			}
		}
	}
}
