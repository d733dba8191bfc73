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

// explainRepeats looks for the unused column that tells repeated readings apart. A missing part of the time is put to use,
// and another instrument's readings are kept as repeats. About anything else, such as a level or a variable, it asks.
func (r *reader) explainRepeats() (*reader, error) {
	unused := slices.Compact(slices.Sorted(slices.Values(append(r.free(anyColumn), r.selectedColumns()...))))
	if len(unused) == 0 || r.set.Summary.Duplicates == 0 || r.options.PointsOnly {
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
		if completed := r.withTimeFrom(w); completed != nil {
			return completed.explainRepeats() // which ends, as there are fewer each time
		}
	}
	differs := func(w *witness) bool { return rp.differsBy(w, r.set.Data.Value) }
	keep := func(w *witness) (*reader, error) {
		r.set.Add(report.RepeatsDifferIn(r.name(w.column)))
		return r, nil
	}
	for _, w := range witnesses {
		if r.kindOf(w) == ofInstrument && explain(append(pooled, w)) && !differs(w) {
			return keep(w)
		}
	}
	if !explain(append(pooled, witnesses...)) { // so some are true repeats, and a column needs more to show for itself
		witnesses = slices.DeleteFunc(witnesses, func(w *witness) bool {
			return 4*w.parted < len(rp.members)-rp.groups || r.kindOf(w) != ofLevel && !differs(w)
		})
	}
	if len(witnesses) == 0 {
		return r, nil
	}
	w, isRare := witnesses[0], 5*rp.total < r.set.Data.Len() || rp.groups < 2
	if isRare && r.kindOf(w) > ofLevel && !differs(w) {
		return keep(w)
	}
	return nil, r.askAbout(w)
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
	case heading.Unit.HasWordOf(name):
		return ofUnit
	case heading.Level.HasWordOf(name) || heading.Elevation.Has(name) || heading.Variable.HasWordOf(name) || name == "number": // a member, in GRIB
		return ofLevel
	case heading.Instrument.HasWordOf(name) || w.column == r.site && w.column != r.input.fileColumn():
		return ofInstrument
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
	case r.table.Columns[w.column].Kind == table.Text && entries <= mostKinds && 4*entries <= len(rp.members):
		return true // as where each sample has a few of many substances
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
