package predict

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

func matern(variance, length, smoothness float64, velocity ...float64) kernels.Term {
	return kernels.Term{Family: "l-matern", Params: kernels.Params{
		"variance": {variance}, "range": {length}, "smoothness": {smoothness}, "velocity": velocity, "spread": {0.1 / length, 0, 0, 0.1 / length},
	}}
}

// With a known mean, the variance of kriging from any subset is its true mean squared error. What that has
// beyond the exact variance is also the expected square of the difference between the two predictions.
func TestRemoteTargetsComeWithinThreePercentOfExactKriging(t *testing.T) {
	inHole := func(p form.Point) bool { return math.Hypot(p.X-23, p.Y-23) < 14 }
	for _, c := range []struct {
		name     string
		model    kernels.Model
		points   []form.Point
		isTarget func(form.Point) bool
	}{
		{"a hole five ranges wide", kernels.Model{Nugget: 0.2, Terms: []kernels.Term{matern(1, 5.5, 2, 0, 0)}}, gridOf(47, 1), inHole},
		{"a hole in two scales", kernels.Model{Nugget: 0.02, Terms: []kernels.Term{matern(1, 12, 1.5, 0, 0), matern(0.3, 1, 1, 0, 0)}}, gridOf(47, 1), inHole},
		{
			"forecasts of two scales", kernels.Model{Nugget: 0.01, Terms: []kernels.Term{matern(1, 6, 1, 2, 1), matern(0.4, 1, 1.5, 1.5, 1)}},
			gridOf(22, 7), func(p form.Point) bool { return p.T > 2 },
		},
	} {
		at := slices.DeleteFunc(slices.Clone(c.points), func(p form.Point) bool { return !c.isTarget(p) })
		p := drawn(c.model, 2, slices.DeleteFunc(c.points, c.isTarget))
		best, wide := p.predict(t, zero, exact, at), p.predict(t, zero, likelihood.Method{Kind: likelihood.Vecchia}, at)
		total := floats.Sum(best.Variance)
		excess, apart := floats.Sum(wide.Variance)/total-1, math.Pow(floats.Distance(wide.Mean, best.Mean, 2), 2)/total
		if !(excess >= 0 && excess < 0.03 && apart < 0.03) {
			t.Errorf("%s: the variance is %.1f%% above the exact one, and the means are %.1f%% of it apart", c.name, 100*excess, 100*apart)
		}
		// A few targets get as much as many.
		var few []form.Point
		var want float64
		for i := 0; i < len(at); i += len(at) / 12 {
			few, want = append(few, at[i]), want+best.Variance[i]
		}
		if excess := floats.Sum(p.predict(t, zero, likelihood.Method{Kind: likelihood.Vecchia}, few).Variance)/want - 1; !(excess < 0.03) {
			t.Errorf("%s: at a few points the variance is %.1f%% above the exact one", c.name, 100*excess)
		}
	}
}
