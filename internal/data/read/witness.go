package read

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/design"
)

// repeats is the observations that share their place and time with another.
type repeats struct {
	members []int32 // their positions in the data, in order
	group   []int32 // of each member
	groups  int
	total   int // the observations that repeat, of which the members may be a sample
	largest int // the most members in a group
}

// witness is an unused column, and what it holds for each member of the repeats.
type witness struct {
	column int
	cells  []string // the distinct ones
	of     []int32  // the position in cells
	parted int      // how many of the repeats it tells from the others of their group
}

func findRepeats(p design.Places, times []float64) (rp repeats) {
	order, next := make([]int32, len(times)), make([]int32, len(p.Counts))
	for place := 1; place < len(next); place++ {
		next[place] = next[place-1] + p.Counts[place-1]
	}
	for i, place := range p.Of {
		order[next[place]] = int32(i)
		next[place]++
	}
	compare := func(a, b int32) int { return cmp.Or(cmp.Compare(p.Of[a], p.Of[b]), cmp.Compare(times[a], times[b])) }
	for place, end := range next {
		slices.SortFunc(order[end-p.Counts[place]:end], compare)
	}
	groupOf := make([]int32, len(times)) // from 1
	for from, to := 0, 1; from < len(order); from, to = to, to+1 {
		for to < len(order) && compare(order[from], order[to]) == 0 {
			to++
		}
		if to-from > 1 {
			rp.groups, rp.largest, rp.total = rp.groups+1, max(rp.largest, to-from), rp.total+to-from
			for _, i := range order[from:to] {
				groupOf[i] = int32(rp.groups)
			}
		}
	}
	// Whole groups show what tells them apart as well as all would.
	const enough = 20000
	every, kept := int32(1+rp.total/enough)|1, map[int32]int32{}
	for i, group := range groupOf {
		if group > 0 && (group-1)%every == 0 {
			if _, known := kept[group]; !known {
				kept[group] = int32(len(kept))
			}
			rp.members, rp.group = append(rp.members, int32(i)), append(rp.group, kept[group])
		}
	}
	rp.groups = len(kept)
	return rp
}

// survey reads the unused columns in the rows of the repeats, and returns those that tell any apart.
func (r *reader) survey(rp repeats, columns []int) (witnesses []*witness, err error) {
	var positions []map[string]int32
	for _, column := range columns {
		witnesses, positions = append(witnesses, &witness{column: column}), append(positions, map[string]int32{})
	}
	next, at := 0, int32(0)
	err = r.table.Each(func(row table.Row) error {
		for ; next < len(rp.members) && r.rows[rp.members[next]] == at; next++ {
			for i, w := range witnesses {
				cell := row.Cells[w.column]
				position, known := positions[i][cell]
				if !known {
					position, w.cells = int32(len(w.cells)), append(w.cells, cell)
					positions[i][cell] = position
				}
				w.of = append(w.of, position)
			}
		}
		if at++; next == len(rp.members) {
			return table.Stop
		}
		return nil
	})
	return slices.DeleteFunc(witnesses, func(w *witness) bool {
		if len(w.cells) > 1 && err == nil {
			w.parted = rp.parted(w)
		}
		return w.parted == 0
	}), err
}

// parted counts the repeats that some columns together tell from the others of their group.
func (rp repeats) parted(witnesses ...*witness) int {
	keys := make([]uint64, len(rp.members))
	for i := range keys {
		keys[i] = uint64(rp.group[i])
		for _, w := range witnesses {
			keys[i] = keys[i]*0x9e3779b97f4a7c15 + uint64(w.of[i])
		}
	}
	slices.Sort(keys)
	return len(slices.Compact(keys)) - rp.groups
}

// differsBy reports whether a column's entries account for much of the variance, as those of several variables do.
func (rp repeats) differsBy(w *witness, values []float64) bool {
	type sum struct{ count, total float64 }
	groups, entries, n := make([]sum, rp.groups), make([]sum, len(w.cells)), float64(len(rp.members))
	mean := 0.0
	for i, member := range rp.members {
		g := &groups[rp.group[i]]
		g.count, g.total, mean = g.count+1, g.total+values[member], mean+values[member]/n
	}
	var total, within, effect float64
	for i, member := range rp.members {
		g, e := groups[rp.group[i]], &entries[w.of[i]]
		departure := values[member] - g.total/g.count
		e.count, e.total = e.count+1, e.total+departure
		total, within = total+(values[member]-mean)*(values[member]-mean), within+departure*departure
	}
	for _, e := range entries {
		effect += e.total * e.total / e.count
	}
	const clearRatio = 10 // of the mean squares, as in an F test
	free := float64(len(entries) - 1)
	left := n - float64(rp.groups) - free
	return effect > total/4 && left > 0 && effect/free > clearRatio*(within-effect)/left
}
