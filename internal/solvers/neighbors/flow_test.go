package neighbors

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func TestNeighboursLieAlongThePointsOwnVelocity(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 17))
	points, flow := synthetic.Scattered(rng, 2, 600, 1.5), synthetic.Flowing(rng, kernels.Term{}, 2, 4).Flow
	m := Measure{Velocity: []float64{0.5, -1}, TimeScale: 0.3, Stretch: []float64{2, 0, 0, 0.5}, Flow: flow}
	query := NewQuery(points, []Measure{m}, 7)
	blocks, _ := NewFinder(points, Given, m).Plan(t.Context(), []Measure{m}, 7, false)
	for _, b := range blocks[1:60] {
		row := b.Members[7]
		p := points[row]
		v := flow.Field()(p).Add(form.Lag(m.Velocity, 1))
		distance := func(row int32) float64 {
			lag := points[row].Sub(p)
			e := lag.Sub(v.Times(lag.T))
			return 4*e.X*e.X + e.Y*e.Y/4 + 0.09*lag.T*lag.T
		}
		want := make([]int32, row)
		for i := range want {
			want[i] = int32(i)
		}
		slices.SortFunc(want, func(a, b int32) int { return cmp.Compare(distance(a), distance(b)) })
		if got := query.Near(nil, p, int(row)); !slices.Equal(got, want[:7]) || !slices.Equal(b.Members[:7], slices.Sorted(slices.Values(got))) {
			t.Fatalf("row %d has the neighbours %v in a query and %v in a plan, want %v", row, got, b.Members[:7], want[:7])
		}
	}
}
