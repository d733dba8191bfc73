package predict

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sort"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// split says which rows of the data to predict, and from what. With a horizon, each is given
// the observations at least that much earlier. Without, it is given those outside its site's group.
type split struct {
	rows []int32

	horizon float64
	months  int // that the horizon stands for on the clock, if any
	clock   dataset.Clock

	groups  int
	groupOf []int32 // by site
	refits  bool    // whether the recipe is estimated again without each group
}

// origin returns the last time from which a forecast for the time t is made.
func (s split) origin(t float64) float64 {
	if s.months > 0 {
		return s.clock.Add(t, -s.months/s.clock.Months)
	}
	return t - s.horizon
}

// scorable returns the rows, from a time on, that have an observation at least a horizon
// before them. If there are more than most, it returns the same random choice every time.
func (k *Kriger) scorable(s split, from float64, most int) []int32 {
	times, slack := k.data.Times, k.rounding()
	first := sort.Search(len(times), func(i int) bool { return times[i] >= from-slack && s.origin(times[i]) >= times[0]-slack })
	if s.horizon > 0 {
		first = max(first, 1)
	}
	rows := slices.Clone(k.row[k.starts[first]:])
	if len(rows) > most {
		spectrum.NewRandom(0).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		rows = rows[:most]
	}
	slices.Sort(rows)
	return rows
}

// holdOut predicts the reading in each row of a split, so the variances include the nugget.
// The model and the estimate of the mean stay as they are.
func (k *Kriger) holdOut(ctx context.Context, s split, progress func()) (Prediction, error) {
	p := newPrediction(len(s.rows))
	for t, slots := range k.tasks(s) {
		err := k.krige(ctx, t, k.columns, func(target int, sums []float64, variance float64) {
			i := slots[target]
			p.Mean[i], p.Variance[i] = k.complete(k.trend, int(s.rows[i]), sums, variance+k.model.Nugget)
			progress()
		})
		if err != nil {
			return p, err
		}
	}
	return p, cmp.Or(finite(p.Mean), finite(p.Variance))
}

// tasks yields a task for each time or each group of sites of a split, and where its targets are in s.rows.
func (k *Kriger) tasks(s split) iter.Seq2[task, []int32] {
	return func(yield func(task, []int32) bool) {
		var byGroup [][]int32
		key := func(slot int32) float64 { return k.data.Points[s.rows[slot]].T }
		if s.horizon == 0 {
			byGroup = make([][]int32, s.groups)
			for i, row := range k.row {
				group := s.groupOf[k.siteOf(row)]
				byGroup[group] = append(byGroup[group], int32(i))
			}
			key = func(slot int32) float64 { return float64(s.groupOf[k.siteOf(s.rows[slot])]) }
		}
		slots, t, slack := node.Rows(len(s.rows)), task{before: len(k.points)}, k.rounding()
		slices.SortFunc(slots, func(a, b int32) int {
			return cmp.Or(cmp.Compare(key(a), key(b)), int(k.position[s.rows[a]]-k.position[s.rows[b]]))
		})
		for len(slots) > 0 {
			shared, size := key(slots[0]), 0
			for t.at = t.at[:0]; size < len(slots) && key(slots[size]) == shared; size++ {
				t.at = append(t.at, k.data.Points[s.rows[slots[size]]])
			}
			if s.horizon == 0 {
				if t.hidden = byGroup[int(shared)]; k.sharesInverses(s) {
					t.own = dataset.Pick(k.position, dataset.Pick(s.rows, slots[:size]))
				}
			} else {
				// However short the horizon, the target's own time stays out.
				t.before = k.starts[max(1, sort.SearchFloat64s(k.data.Times, min(shared, s.origin(shared)+slack)))]
			}
			if !yield(t, slots[:size]) {
				return
			}
			slots = slots[size:]
		}
	}
}

func (k *Kriger) siteOf(row int32) int32 { return k.data.SiteOf[row] }

// naive returns a function that finds, for each row of a split, the row whose value would
// serve without a model. For a forecast that is the latest reading at the nearest place, and
// otherwise the nearest reading at the nearest time.
func (k *Kriger) naive(forecast bool) func(split) []int32 {
	scale := cmp.Or(k.data.Extent(), 1) / cmp.Or(k.data.Size.T, 1)
	if forecast {
		scale /= 1 << 10
	} else {
		scale *= 8 * float64(len(k.data.Times))
	}
	query := neighbors.NewQuery(k.points, []neighbors.Measure{{TimeScale: scale}}, 1)
	return func(s split) []int32 {
		rows, nearest := make([]int32, len(s.rows)), make([]int32, 0, 1)
		for t, slots := range k.tasks(s) {
			query.Hide(t.hidden)
			for target, p := range t.at {
				if slot := slots[target]; forecast && k.data.IsPanel() { // whose last time has every site in order
					rows[slot] = k.row[t.before-len(k.data.Sites)+int(k.siteOf(s.rows[slot]))]
				} else {
					rows[slot] = k.row[query.Near(nearest, p, t.before)[0]]
				}
			}
		}
		return rows
	}
}
