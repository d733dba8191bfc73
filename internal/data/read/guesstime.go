package read

import (
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// guessTime finds the columns of the time. Where a table gives it in several ways, the time at which
// a forecast holds comes first, and then UTC, unless they say less than the table's other time.
func (r *roles) guessTime() []int {
	usual := r.guessTimeAmong(func(name string) bool { return !heading.NotObserved.HasWordOf(name) })
	if len(usual) == 0 || !r.hasDate(usual) {
		if other := r.guessTimeAmong(func(string) bool { return true }); len(usual) == 0 || len(other) > 0 && r.hasDate(other) {
			usual = other
		}
	}
	for _, marks := range []heading.Vocabulary{heading.Valid, heading.Universal} {
		marked := r.guessTimeAmong(marks.MarksTime)
		if len(marked) > 0 && r.hasDate(marked) && (r.hasTimeOfDay(marked) || !r.hasTimeOfDay(usual)) {
			return marked
		}
	}
	for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Time && heading.IsFamiliar(c.Name) }) {
		if len(usual) > 0 && !r.table.HasZones(usual[0]) && r.table.HasZones(column) && !r.table.HoldsClocks(column) {
			return []int{column}
		}
	}
	return usual
}

func (r *roles) guessTimeAmong(allowed func(name string) bool) []int {
	some := *r
	some.aside = append(r.free(func(c table.Column) bool { return !allowed(c.Name) }), r.aside...)
	return some.guessAnyTime()
}

// hasDate reports whether some columns of time begin with a date, or with a year and a part of it.
func (r *roles) hasDate(time []int) bool {
	first := r.table.Columns[time[0]]
	return first.Kind == table.Time && !r.table.HoldsClocks(time[0]) || first.Kind == table.Number && (heading.Date.Has(first.Name) || len(time) > 1)
}

func (r *roles) hasTimeOfDay(time []int) bool {
	return slices.ContainsFunc(time, func(column int) bool {
		name := r.name(column)
		return r.table.HasTimesOfDay(column) || r.table.HoldsClocks(column) ||
			column != time[0] && (heading.Hour.Has(name) || len(time) == 2 && !heading.Year.Has(r.name(time[0]))) || len(time) > 3 ||
			r.table.Columns[column].Kind == table.Number && r.table.Mostly(column, func(cell string) bool { return len(cell) >= len("2024033114") })
	})
}

// guessAnyTime gives each column that it takes to the time at once, so that none is taken twice.
func (r *roles) guessAnyTime() []int {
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
	if date != none && !slices.Contains(clocks, date) {
		if r.time = []int{date}; r.table.HasTimesOfDay(date) {
			return r.time
		}
	} else if r.takeCalendar(); len(r.time) < 2 {
		r.time = nil
		return r.loneTimeColumn(clocks)
	}
	if len(clocks) > 0 {
		isUniversal := heading.Universal.Marks(r.name(r.time[0]))
		return append(r.time, clocks[max(0, slices.IndexFunc(clocks, func(i int) bool { return heading.Universal.Marks(r.name(i)) == isUniversal }))])
	}
	if !r.take(r.best(slices.Concat(heading.Hour, heading.Vocabulary{"time"}), table.Number)) {
		r.take(r.packedClock())
	} else if r.take(r.minutes()) {
		r.take(r.best(heading.Second, table.Number))
	}
	return r.time
}

func (r *roles) take(column int) bool {
	if column != none {
		r.time = append(r.time, column)
	}
	return column != none
}

// takeCalendar takes a year with its month and day, or else with the finest part of the year that the table has.
func (r *roles) takeCalendar() {
	month, day := r.month(), r.best(heading.Day, table.Number)
	dayOfYear, week := r.best(heading.DayOfYear, table.Number), r.counter(heading.Week, 53)
	year := r.best(heading.Year, table.Number)
	for _, part := range []int{month, week, dayOfYear} {
		for _, beside := range r.free(func(c table.Column) bool { return c.Kind == table.Number }) {
			if year == none && part != none && (beside == part-1 || beside == part+1) && holdsWholeNumbers(r.table, beside, 1800, 2200) {
				year = beside
			}
		}
	}
	if !r.take(year) {
		return
	}
	if month != none && day != none {
		r.time = append(r.time, month, day)
		return
	}
	if week != none && month != none && holdsWholeNumbers(r.table, week, 0, 5) && greatest(r.table, week) <= 5 {
		week = none // of the month
	}
	_ = r.take(dayOfYear) || r.take(week) || r.take(month) || r.take(day) || r.take(r.counter(heading.Quarter, 4))
}

// counter finds a column of such a name that counts no further than it should. A kW may be a power, and not a week.
func (r *roles) counter(names heading.Vocabulary, most int) int {
	if column := r.best(names, table.Number); column != none && holdsWholeNumbers(r.table, column, 0, most) {
		return column
	}
	return none
}

// month passes over the mm that follows an hour.
func (r *roles) month() int {
	others := *r
	if hour := r.best(heading.Hour, table.Number); hour != none && hour+1 < len(r.table.Columns) && strings.HasPrefix(r.name(hour+1), "mm") {
		others.aside = append([]int{hour + 1}, r.aside...)
	}
	if month := others.best(heading.Month, table.Number, table.Text); month != none && (r.table.Columns[month].Kind == table.Number || holdsMonths(r.table, month)) {
		return month
	}
	return none
}

// isMinute knows the names that stand for minutes only beside an hour.
func isMinute(name string) bool {
	return heading.Minute.Has(name) || heading.Vocabulary{"mm", "min", "mi", "mins", "minutes"}.Has(name)
}

func (r *roles) minutes() int {
	if column := r.best(heading.Minute, table.Number); column != none {
		return column
	}
	next := r.time[len(r.time)-1] + 1
	if slices.Contains(r.free(func(c table.Column) bool { return isMinute(c.Name) }), next) && holdsWholeNumbers(r.table, next, 0, 59) {
		return next
	}
	return none
}

// packedClock finds a time of day such as 0930 under another name. It must have a word for time
// in its name, or else follow the date and be padded with zeros.
func (r *roles) packedClock() int {
	date := r.time[len(r.time)-1]
	timeWords := slices.Concat(heading.Hour, heading.Universal, heading.Vocabulary{"time", "zeit", "uhrzeit", "tijd", "tid", "czas"})
	for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Number && !heading.IsIdentifier(c.Name) }) {
		isLong, isPadded, isFull := false, false, true
		for _, row := range r.table.Sample {
			cell := row.Cells[column]
			isLong = isLong || len(cell) > 2
			isPadded, isFull = isPadded || (len(cell) == 4 || len(cell) == 6) && cell[0] == '0', isFull && !table.IsMissing(cell)
		}
		if !isFull || !r.table.Mostly(column, isPackedClock) {
			continue
		}
		if isLong && timeWords.HasWordOf(r.name(column)) || isPadded && column == date+1 && !r.labelsPlaces(column) {
			return column
		}
	}
	return none
}

// labelsPlaces reports whether a column could be the number of a station: no place is known, or each has one entry many times.
func (r *roles) labelsPlaces(column int) bool {
	if r.x == none {
		return r.key == none
	}
	entries := map[string]string{}
	for _, row := range r.table.Sample {
		place := cellsOf(row, []int{r.x, max(r.y, r.x)})
		if earlier, known := entries[place]; known && earlier != row.Cells[column] {
			return false
		}
		entries[place] = row.Cells[column]
	}
	return len(entries) < len(r.table.Sample)
}

func isPackedClock(cell string) bool {
	n, err := strconv.Atoi(cell)
	_, ok := clockCodes[min(len(cell)/5, 1)].seconds(float64(n))
	return err == nil && ok && len(cell) <= 6
}

func holdsWholeNumbers(t *table.Table, column, low, high int) bool {
	return t.Mostly(column, func(cell string) bool {
		n, err := strconv.Atoi(strings.TrimSuffix(cell, ".0"))
		return err == nil && n >= low && n <= high
	})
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
	if week := r.counter(heading.Week, 999999); week != none && len(counts) == 0 {
		return []int{week}
	}
	for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Number }) {
		if len(r.table.Sample[0].Cells[column]) < len("20240331") || heading.IsIdentifier(r.name(column)) {
			continue
		}
		if _, isCode := codeInSample(r.table, []int{column}, Options{}); isCode {
			return []int{column}
		}
	}
	return nil
}
