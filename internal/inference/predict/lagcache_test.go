package predict

import (
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

func TestRememberedLagsChangeNoPrediction(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	grid := gridOf(5, 3)
	for i, p := range grid {
		grid[i] = form.Point{X: 7 + 0.3*p.X, Y: 0.7*p.Y - 2, T: 100 + p.T/24}
	}
	for name, points := range map[string][]form.Point{"a grid with a hole": grid[4:], "stations": synthetic.Panel(rng, 2, 5, 40, 2)[3:]} {
		p, at := drawn(weather(), 2, points), synthetic.Scattered(rng, 2, 3, 2)
		for i, point := range points[:12] { // on the lattice, far beyond the slots' span, and off it in time or in space
			point.T += float64(i*i) / 2
			point.X += float64(i/9) * 0.45
			at = append(at, point)
		}
		k := p.kriger(t, zero, exact)
		got, err := k.Predict(t.Context(), at, zero)
		if err != nil || k.solver.cache.slots == nil {
			t.Fatalf("%s: nothing was remembered, with %v", name, err)
		}
		p.agrees(t, name, got, at)
	}
}
