package neighbors

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

var drifting = Measure{Velocity: []float64{0.5, -1}, TimeScale: 0.7}

func distance(m Measure, p, q form.Point) float64 {
	e, v := p.Sub(q), form.Lag(m.Velocity, 0)
	return math.Hypot(math.Hypot(e.X-e.T*v.X, e.Y-e.T*v.Y), e.T*m.TimeScale)
}

func layouts() map[string][]form.Point {
	rng := rand.New(rand.NewPCG(1, 1))
	return map[string][]form.Point{
		"scattered": synthetic.Scattered(rng, 2, 400, 3),
		"panel":     synthetic.Panel(rng, 2, 7, 50, 3),
		"repeats":   slices.Repeat(synthetic.Scattered(rng, 2, 5, 3), 60),
		"one point": make([]form.Point, 100),
	}
}

func TestMaximinTakesTheFarthestPointEachTime(t *testing.T) {
	for name, points := range layouts() {
		order := NewFinder(points, Maximin, drifting).order
		if !slices.Equal(slices.Sorted(slices.Values(order)), node.Rows(len(points))) {
			t.Fatalf("%s: the order is not a permutation", name)
		}
		gap := slices.Repeat([]float64{math.Inf(1)}, len(points))
		for rank, row := range order {
			if gap[row] < slices.Max(gap)-1e-8 {
				t.Fatalf("%s: point %d lies %v from the others, but one lies %v", name, rank, gap[row], slices.Max(gap))
			}
			for i, p := range points {
				gap[i] = min(gap[i], distance(drifting, p, points[row]))
			}
		}
	}
}

func TestEveryResponseHasItsNearestEarlierNeighbours(t *testing.T) {
	const count = 12
	for name, points := range layouts() {
		for _, ordering := range []Ordering{Maximin, Time, Given} {
			for _, grouped := range []bool{false, true} {
				f := NewFinder(points, ordering, drifting)
				blocks, _ := f.Plan(t.Context(), []Measure{drifting}, count, grouped)
				var responses []int32
				for _, b := range blocks {
					if !slices.IsSortedFunc(b.Members, func(x, y int32) int { return cmp.Compare(f.rank[x], f.rank[y]) }) {
						t.Fatalf("%s, %s: members are out of order", name, ordering)
					}
					for _, position := range b.Responses {
						row := b.Members[position]
						responses = append(responses, row)
						nearest := func(rows []int32) (d []float64) {
							for _, r := range rows {
								d = append(d, distance(drifting, points[row], points[r]))
							}
							slices.Sort(d)
							return d[:min(count, len(d))]
						}
						same := slices.EqualFunc(nearest(b.Members[:position]), nearest(f.order[:f.rank[row]]),
							func(x, y float64) bool { return math.Abs(x-y) < 1e-8 })
						if !same || !grouped && position > count {
							t.Fatalf("%s, %s, grouped %v: row %d has the wrong neighbours", name, ordering, grouped, row)
						}
					}
				}
				if slices.Sort(responses); !slices.Equal(responses, node.Rows(len(points))) {
					t.Errorf("%s, %s, grouped %v: not every row is a response once", name, ordering, grouped)
				}
			}
		}
	}
}

func TestASecondMeasureGetsItsShare(t *testing.T) {
	points := layouts()["panel"]
	ownPast := Measure{TimeScale: 1e-6, Share: 0.4}
	for _, b := range NewFinder(points, Time, drifting).Sample([]Measure{drifting, ownPast}, 10, 30)[5:] {
		own := 0
		for _, row := range b.Members[:10] {
			if points[row].X == points[b.Members[10]].X {
				own++
			}
		}
		earlier := int(points[b.Members[10]].T)
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(b.Members)))); own < min(4, earlier) || distinct != 11 {
			t.Errorf("%d of the site's own readings among %d distinct members", own, distinct)
		}
	}
}
