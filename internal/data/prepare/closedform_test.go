package prepare

import (
	"math"
	"testing"
)

func TestClosedFormsOfTheCRPSMatchItsDefinition(t *testing.T) {
	for _, c := range []struct {
		crps    func(m, sd, y float64) float64
		forward func(float64) float64
	}{{squaredCRPS, math.Sqrt}, {lognormalCRPS, math.Log}} {
		for _, p := range [][3]float64{{2, 0.2, 3}, {0.3, 0.6, 0}, {-0.5, 0.5, 2}, {1, 0.4, -1}, {1, 0.01, 30}} {
			const step = 1e-3
			m, sd, y := p[0], p[1], p[2]
			want := max(-y, 0)
			for x := step / 2; x < 40; x += step {
				miss := normalBelow((c.forward(x) - m) / sd)
				if x > y {
					miss--
				}
				want += step * miss * miss
			}
			if got := c.crps(m, sd, y); !(math.Abs(got-want) < 1e-5) {
				t.Errorf("%v: got %v, want %v", p, got, want)
			}
		}
	}
}
