package read

import (
	"slices"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// guess fills the roles that the options left open, by the columns' names and kinds.
func (r *roles) guess(o Options) {
	r.guessPlace(o)
	r.guessMeasurement(o)
	// Most files use z for the value. It is a coordinate only in the layout x, y, z, value.
	if o.Z == nil && heading.Y.Has(r.name(r.y)) && (heading.Value.Has(r.name(r.value)) || o.PointsOnly && r.called("value") != none) {
		r.z = r.best(heading.Vocabulary{"z"}, table.Number)
	}
	if o.Site == nil {
		r.site = r.best(heading.Site, table.Text, table.Number)
	}
}

func (r *roles) guessMeasurement(o Options) {
	if len(r.time) == 0 {
		r.time = r.guessTime()
	}
	if r.value == none && (r.x != none || r.key != none) && !o.PointsOnly {
		r.value = r.guessValue()
	}
}

// best returns the free column of one of these kinds whose name best fits the vocabulary.
func (r *roles) best(names heading.Vocabulary, kinds ...table.Kind) int {
	best, bestRank := none, 0
	for _, i := range r.free(func(c table.Column) bool { return slices.Contains(kinds, c.Kind) }) {
		if rank := names.Rank(r.name(i)); rank >= 0 && (best == none || rank < bestRank) {
			best, bestRank = i, rank
		}
	}
	return best
}

// guessPlace prefers a whole pair of coordinates to half of one. A column of text may be chosen,
// so that its error can name the cell.
func (r *roles) guessPlace(o Options) {
	pairs := [][2]heading.Vocabulary{{heading.Longitude, heading.Latitude}, {heading.Easting, heading.Northing}, {heading.X, heading.Y}}
	if o.Coordinates == planar {
		slices.Reverse(pairs)
	}
	find := func(given int, names heading.Vocabulary) int {
		if given == none {
			return r.best(names, table.Number, table.Text)
		}
		if names.Has(r.name(given)) {
			return given
		}
		return none
	}
	for _, whole := range []bool{true, false} {
		for _, pair := range pairs {
			x, y := find(r.x, pair[0]), find(r.y, pair[1])
			if whole && (x == none || y == none) {
				continue
			}
			if r.x == none {
				r.x = x
			}
			if r.y == none && o.Y == nil {
				r.y = y
			}
		}
	}
}

func (r *roles) guessTime() []int {
	dates := r.free(func(c table.Column) bool { return c.Kind == table.Time })
	clocks := slices.DeleteFunc(slices.Clone(dates), func(i int) bool { return !r.table.HoldsClocks(i) })
	dates = slices.DeleteFunc(dates, r.table.HoldsClocks)

	date := r.best(slices.Concat(heading.Date, heading.Time), table.Time)
	if !slices.Contains(dates, date) {
		date = r.best(heading.Date, table.Time, table.Number)
	}
	if date == none && len(dates) > 0 {
		date = dates[0]
	}
	var parts []int
	if date != none && !slices.Contains(clocks, date) {
		if r.table.HasTimesOfDay(date) {
			return []int{date}
		}
		parts = []int{date}
	} else if parts = r.calendarColumns(); len(parts) < 2 {
		return r.loneTimeColumn(clocks)
	}
	if len(clocks) > 0 {
		return append(parts, clocks[0])
	}
	return append(parts, r.run(slices.Concat(heading.Hour, heading.Vocabulary{"time"}), heading.Minute, heading.Second)...)
}

// calendarColumns finds a year with its month and day, or with its day of the year.
func (r *roles) calendarColumns() []int {
	if parts := r.run(heading.Year, heading.Month, heading.Day); len(parts) > 1 {
		return parts
	}
	return r.run(heading.Year, slices.Concat(heading.DayOfYear, heading.Day))
}

// run finds a column for each vocabulary in turn, up to the first that has none.
func (r *roles) run(vocabularies ...heading.Vocabulary) []int {
	var columns []int
	for _, names := range vocabularies {
		column := r.best(names, table.Number)
		if column == none {
			break
		}
		columns = append(columns, column)
	}
	return columns
}

// loneTimeColumn finds a time that is one column. Of a day and an hour, neither is the whole time.
func (r *roles) loneTimeColumn(clocks []int) []int {
	parts := slices.Concat(heading.Day, heading.DayOfYear, heading.Hour, heading.Month, heading.Year, heading.Minute, heading.Second, heading.Elapsed)
	counts := r.free(func(c table.Column) bool { return c.Kind == table.Number && parts.Has(c.Name) })
	lowerCase := r.free(func(c table.Column) bool { return c.Name == "t" }) // rather than T, a temperature
	if len(lowerCase) > 0 && r.best(heading.Vocabulary{"time"}, table.Number) == none {
		return lowerCase
	}
	if column := r.best(heading.Time, table.Number); column != none {
		return []int{column}
	}
	if candidates := append(counts, clocks...); len(candidates) == 1 {
		return candidates
	}
	if column := r.best(slices.Concat(heading.Date, heading.Time), table.Text); column != none {
		return []int{column}
	}
	return nil
}

func (r *roles) guessValue() int {
	named := r.free(func(c table.Column) bool {
		parts := heading.Words(c.Name)
		return c.Kind != table.Time && len(parts) > 0 && slices.Contains(heading.Value, parts[0])
	})
	for _, candidates := range [][]int{named, r.valueCandidates()} {
		if len(candidates) == 1 {
			return candidates[0]
		}
	}
	return none
}

// valueCandidates lists the columns that could be measurements.
func (r *roles) valueCandidates() []int {
	for _, kind := range []table.Kind{table.Number, table.Empty, table.Text} {
		if found := r.free(func(c table.Column) bool { return c.Kind == kind && !c.Unnamed && heading.IsMeasurement(c.Name) }); len(found) > 0 {
			return found
		}
	}
	return nil
}
