package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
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

// explainRepeats looks for the unused column that tells repeated readings apart. A missing part of the time is put to use,
// and another instrument's readings are kept as repeats. About anything else, such as a level or a variable, it asks.
func (r *reader) explainRepeats() (*reader, error) {
	unused := slices.Compact(slices.Sorted(slices.Values(append(r.free(anyColumn), r.selectedColumns()...))))
	if len(unused) == 0 {
		return r, nil
	}
	rp := findRepeats(r.places, r.set.Data.T)
	witnesses, err := r.survey(rp, unused)
	if err != nil {
		return nil, err
	}
	explain := func(some []*witness) bool { return 10*rp.parted(some...) >= 9*(len(rp.members)-rp.groups) }
	pooled := slices.DeleteFunc(slices.Clone(witnesses), func(w *witness) bool { return !r.pools(w.column) })
	if len(pooled) > 0 && explain(pooled) {
		return r, nil
	}
	witnesses = slices.DeleteFunc(witnesses, func(w *witness) bool { return r.pools(w.column) || !r.isOrderly(w, rp) })
	slices.SortStableFunc(witnesses, func(a, b *witness) int {
		excess := func(w *witness) int { return min(max(len(w.cells)-rp.largest, 0), 1) }
		return cmp.Or(excess(a)-excess(b), r.kindOf(a)-r.kindOf(b), b.parted-a.parted, len(a.cells)-len(b.cells))
	})
	for _, w := range witnesses {
		if completed := r.withTimeFrom(w); completed != nil && completed.set.Summary.Duplicates > 0 {
			return completed.explainRepeats() // which ends, as there are fewer each time
		} else if completed != nil {
			return completed, nil
		}
	}
	for _, w := range witnesses {
		if r.kindOf(w) == ofInstrument && explain(append(pooled, w)) && !rp.differsBy(w, r.set.Data.Value) {
			r.set.Add(report.RepeatsDifferIn(r.name(w.column)))
			return r, nil
		}
	}
	if len(witnesses) == 0 || !explain(append(pooled, witnesses...)) {
		return r, nil
	}
	w := witnesses[0]
	if isRare := 5*rp.total < r.set.Data.Len(); isRare && r.kindOf(w) > ofLevel && !rp.differsBy(w, r.set.Data.Value) || rp.groups < 2 && r.kindOf(w) > ofLevel {
		r.set.Add(report.RepeatsDifferIn(r.name(w.column)))
		return r, nil
	}
	return nil, r.askAbout(w)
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

// The kinds of column, in the order in which they are asked about.
const (
	ofTime = iota
	ofLevel
	ofOther
	ofInstrument
	ofUnit
)

func (r *reader) kindOf(w *witness) int {
	switch name := r.name(w.column); {
	case r.table.Columns[w.column].Kind == table.Time && !heading.NotObserved.HasWordOf(name) || heading.Lead.HasWordOf(name):
		return ofTime
	case heading.Instrument.HasWordOf(name) || w.column == r.site && w.column != r.input.fileColumn():
		return ofInstrument
	case heading.Unit.HasWordOf(name):
		return ofUnit
	case heading.Level.HasWordOf(name) || heading.Elevation.Has(name) || heading.Variable.HasWordOf(name):
		return ofLevel
	}
	return ofOther
}

// isOrderly tells a column whose few entries come back from group to group, as those of a design do, from one of measurements or row numbers.
func (r *reader) isOrderly(w *witness, rp repeats) bool {
	kind, entries := r.kindOf(w), len(w.cells)
	switch {
	case kind == ofTime:
		return true
	case kind == ofInstrument || w.column == r.input.fileColumn():
		return 2*entries <= len(rp.members) || rp.groups == 1
	case kind == ofLevel && heading.Vocabulary{"depth"}.HasWordOf(r.name(w.column)):
		return 2*w.parted >= len(rp.members)-rp.groups
	}
	return entries <= 2*rp.largest && (2*entries <= len(rp.members) || kind == ofLevel || r.table.Columns[w.column].Kind == table.Text || r.timeWith(w) != "")
}

// timeWith is the option time with a column that could be a missing part of it, or else "".
func (r *reader) timeWith(w *witness) string {
	column, time := r.table.Columns[w.column], r.namesOf(r.time)
	switch {
	case r.options.Timeless && column.Kind != table.Time, r.when != &r.roles, r.kindOf(w) == ofInstrument:
		return ""
	case column.Kind == table.Time && (!r.table.HoldsClocks(w.column) || r.options.Timeless):
		return column.Name
	case column.Kind == table.Time || holdsMonths(r.table, w.column):
	case r.kindOf(w) == ofLevel || column.Kind != table.Number:
		return ""
	case len(time) == 1 && !r.hasDate(r.time) && (holdsWholeNumbers(r.table, w.column, 1800, 2200) || countsDays(column.Name)):
		return column.Name + "+" + time[0]
	case r.clock.plain && !holdsWholeNumbers(r.table, r.time[0], 1800, 2200) && !countsDays(time[0]):
		return ""
	case r.hasTimeOfDay(r.time) && r.kindOf(w) != ofTime && !slices.Contains(w.cells, "0") && !slices.Contains(w.cells, "00"):
		return ""
	}
	joined := strings.Join(append(time, column.Name), "+")
	candidate := append(slices.Clone(r.time), w.column)
	if c, err := newClock(r.table, candidate, r.options); err != nil || !readsSample(r.table, w.column, c.read) {
		return ""
	}
	if z := r.zones; z.owner != nil {
		joined += "+" + z.owner.name(z.column)
	}
	return joined
}

// withTimeFrom reads the table again with a further part of the time, if that is a clock, or if it makes the times run on evenly
// from one day or year into the next. Otherwise it returns nil.
func (r *reader) withTimeFrom(w *witness) *reader {
	time := r.timeWith(w)
	if time == "" || r.input.options.Time != "" && !r.input.hasGuessedTime || r.options.Timeless {
		return nil
	}
	in := r.input
	in.table, in.options.Time, in.hasGuessedTime = r.table, time, true
	in.notices = append(slices.Clone(in.notices), report.TimeCompleted(r.name(w.column), time))
	completed, err := in.readRows()
	if err != nil {
		return nil
	}
	name := r.name(w.column)
	isNamed := r.table.HoldsClocks(w.column) || heading.Lead.HasWordOf(name) && statedTimeUnit(r.table.Columns[w.column]) != "" ||
		slices.Concat(heading.Hour, heading.Minute, heading.Day, heading.Week, heading.Month, heading.Year).Resembles(name)
	before, after := r.set.Summary.Times, completed.set.Summary.Times
	runsOn := before > 1 && (len(w.cells) > 2 || r.clock.plain)
	if isAnotherTime := time == name; isAnotherTime { // as that at which a forecast holds
		isNamed, runsOn = false, after >= 2*before && !heading.NotObserved.HasWordOf(name)
	}
	runsOn = runsOn && evenness(design.DistinctTimes(completed.set.Data.T)) >= 0.9
	if !isNamed && !runsOn || completed.set.Summary.Duplicates >= r.set.Summary.Duplicates {
		return nil
	}
	return completed
}

func (r *reader) askAbout(w *witness) *table.Question {
	name := r.name(w.column)
	finding := fmt.Sprintf("Readings repeat at one place and time (%d of %d), and column %q tells them apart.", r.set.Summary.Duplicates, r.set.Summary.Observations, name)
	q := r.askToSelect(w.column, finding, r.valuesOf(w.column))
	if time := r.timeWith(w); time != "" {
		q.Choices = append(q.Choices, table.Choice{Option: "time", Value: time, Label: "None: take the time as " + time})
	}
	return q
}
