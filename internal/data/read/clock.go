package read

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// clock reads the time of a row, from one column or several.
type clock struct {
	// read returns seconds since 1970, or the file's own number if the clock is plain.
	read    func(table.Row) (float64, error)
	plain   bool
	unit    string          // of a plain clock, where its code says
	dates   *table.Dates    // the reader of the date, where that is text
	notices []report.Notice // guesses that the user should hear of

	isUndated bool // whether the seconds count from a day that has only a number
	hasFailed bool
}

// assumptions lists what had to be guessed about the rows so far.
func (c clock) assumptions() []report.Notice {
	if c.dates == nil {
		return c.notices
	}
	return slices.Concat(c.notices, c.dates.Notices())
}

func newClock(t *table.Table, columns []int, o Options) (clock, error) {
	if len(columns) == 0 {
		return clock{read: func(table.Row) (float64, error) { return 0, nil }, plain: true}, nil
	}
	c, rest := dateClock(t, columns, o)
	if readDay := c.read; c.plain && len(rest) > 0 && countsDays(t.Columns[columns[0]].Name) {
		c.plain, c.isUndated = false, true
		c.read = func(row table.Row) (float64, error) {
			day, err := readDay(row)
			return day * dataset.Day, err
		}
	}
	if len(rest) > 3 || len(rest) > 0 && c.plain {
		return c, fault.BadOption.Errorf("the time cannot be put together from %q and the columns after it: "+
			"give a date, or a year, month and day, and then the time of day", t.Columns[columns[0]].Name)
	}
	units := []float64{dataset.Hour, dataset.Minute, 1}
	if len(rest) == 1 && c.dates != nil && t.HasTimesOfDay(columns[0]) && isMinute(t.Columns[rest[0]].Name) {
		units = units[1:]
	}
	for i, column := range rest {
		readDate, readPart := c.read, timeOfDay(t, column, units[i], o)
		if len(rest) == 1 && len(units) == 3 && !heading.Lead.HasWordOf(t.Columns[column].Name) {
			if code, ok := packedTimeOfDay(t, column, readPart); ok {
				readPart, c.notices = code.reader(t, column, ""), append(c.notices, code.notice(t.Columns[column].Name))
			}
		}
		c.read = func(row table.Row) (float64, error) {
			date, err := readDate(row)
			if err != nil {
				return 0, err
			}
			part, err := readPart(row)
			return date + part, err
		}
	}
	return c, nil
}

// dateClock reads the leading columns, and returns those that are left for the time of day.
func dateClock(t *table.Table, columns []int, o Options) (c clock, rest []int) {
	first := t.Columns[columns[0]]
	if first.Kind != table.Number {
		c.dates = t.Dates(columns[0], o.DateOrder)
		c.read = c.dates.Read
		return c, columns[1:]
	}
	if code, ok := codeInSample(t, columns, o); ok {
		return clock{read: code.reader(t, columns[0], o.Decimal), notices: []report.Notice{code.notice(first.Name)}}, columns[1:]
	}
	if len(columns) == 1 || countsDays(first.Name) || heading.Hour.Has(t.Columns[columns[1]].Name) || t.Columns[columns[1]].Kind != table.Number && !holdsMonths(t, columns[1]) {
		return clock{read: t.Numbers(columns[0], o.Decimal).Read, plain: true}, columns[1:]
	}
	date, n, notices := partOfYear(t, columns)
	c.notices = notices
	if slices.ContainsFunc(t.Sample, func(row table.Row) bool { return len(row.Cells[columns[0]]) <= 2 && row.Cells[columns[0]] != "" }) {
		if largest := greatest(t, columns[0]); largest < 100 || largest > 999 { // and not the years 1 to 150 of a model
			c.notices = append(c.notices, report.TwoDigitYears())
			literal := date
			date = func(year, month, day int) (float64, bool) {
				if year >= 0 && year < 100 {
					year = table.WithCentury(year)
				}
				return literal(year, month, day)
			}
		}
	}
	c.read = calendar(t, columns[:n], o, date)
	return c, columns[n:]
}

func countsDays(name string) bool { return heading.DayOfYear.Has(name) || heading.Day.Has(name) }

// partOfYear tells what follows a year by its name, or else by how far it counts. It returns how many columns the date takes.
func partOfYear(t *table.Table, columns []int) (date func(year, month, day int) (float64, bool), n int, notices []report.Notice) {
	name, largest := t.Columns[columns[1]].Name, 0
	byDay, byWeek := countsDays(name), heading.Week.Resembles(name)
	if !byDay && !byWeek && !heading.Month.Has(name) && len(columns) == 2 {
		largest = greatest(t, columns[1])
	}
	inYear := func(part func(year, n int) (float64, bool)) func(int, int, int) (float64, bool) {
		return func(year, n, _ int) (float64, bool) { return part(year, n) }
	}
	switch {
	case byDay || largest > 53:
		return inYear(table.DayOfYear), 2, nil
	case byWeek || largest > 12:
		return inYear(table.Week), 2, []report.Notice{report.NumbersAsTimes(name, "week", "weeks of the year, each dated by its Monday as in ISO 8601")}
	case heading.Quarter.Has(name):
		return inYear(table.Quarter), 2, nil
	}
	return calendarOf(t), min(len(columns), 3), nil
}

func calendarOf(t *table.Table) func(year, month, day int) (float64, bool) {
	if t.Calendar != nil {
		return t.Calendar
	}
	return table.Date
}

// greatest looks through a whole column of whole numbers.
func greatest(t *table.Table, column int) (largest int) {
	_ = t.Each(func(row table.Row) error { // any error comes again when the rows are read
		if n, err := strconv.Atoi(row.Cells[column]); err == nil {
			largest = max(largest, n)
		}
		return nil
	})
	return largest
}

func monthIn(cell string) int {
	return table.MonthCalled(strings.ToLower(strings.TrimSuffix(cell, ".")))
}

func holdsMonths(t *table.Table, column int) bool {
	return t.Columns[column].Kind == table.Text && t.Mostly(column, func(cell string) bool { return monthIn(cell) != 0 })
}

// calendar reads a date from columns of whole numbers, of which the second may hold the names of months.
func calendar(t *table.Table, columns []int, o Options, date func(int, int, int) (float64, bool)) func(table.Row) (float64, error) {
	var readers []*table.Numbers
	for _, column := range columns {
		readers = append(readers, t.Numbers(column, o.Decimal))
	}
	namesMonths := holdsMonths(t, columns[1])
	return func(row table.Row) (float64, error) {
		parts := [3]int{1, 1, 1}
		for i, reader := range readers {
			if i == 1 && namesMonths {
				parts[i] = monthIn(row.Cells[columns[i]])
				continue
			}
			part, err := reader.Read(row)
			if err != nil {
				return 0, err
			}
			if part != math.Trunc(part) || math.Abs(part) > 9999 {
				return 0, t.CellError(row, columns[i], "is not part of a date: it must be a whole year, month or day")
			}
			parts[i] = int(part)
		}
		seconds, ok := date(parts[0], parts[1], parts[2])
		if !ok {
			return 0, t.CellError(row, columns[len(columns)-1], "does not make a real date with the columns before it: correct it")
		}
		return seconds, nil
	}
}

// timeOfDay reads a column such as 14:05, or a count of hours, minutes or seconds. A forecast's lead may be longer than a day.
func timeOfDay(t *table.Table, column int, unit float64, o Options) func(table.Row) (float64, error) {
	if t.HoldsClocks(column) {
		return t.Dates(column, o.DateOrder).Read
	}
	numbers, isLead := t.Numbers(column, o.Decimal), heading.Lead.HasWordOf(t.Columns[column].Name)
	if stated, ok := dataset.TimeUnitCalled(statedTimeUnit(t.Columns[column])); ok && isLead {
		unit = stated.Seconds
	}
	return func(row table.Row) (float64, error) {
		n, err := numbers.Read(row)
		if err == nil && !isLead && (n < 0 || n*unit > dataset.Day || unit < dataset.Hour && n > 60) {
			err = t.CellError(row, column, "is not part of a time of day: write it like 14:05, or name the time column")
		}
		return n * unit, err
	}
}

// packedTimeOfDay recognises a column such as 0930, 930 or 093000, by its leading zeros, or by numbers that are too large
// for hours and too many for a slip.
func packedTimeOfDay(t *table.Table, column int, asHours func(table.Row) (float64, error)) (timeCode, bool) {
	// Decimal hours would have .75 where they have .25, and hardly .10 or .30 without .70.
	hasTwoDecimals := func(cell string) bool { return len(cell) > 3 && strings.IndexAny(cell, ".,") == len(cell)-3 }
	if t.Mostly(column, hasTwoDecimals) && readsSample(t, column, dottedClock.reader(t, column, "")) && slices.ContainsFunc(t.Sample, func(row table.Row) bool {
		cell := row.Cells[column]
		return hasTwoDecimals(cell) && !slices.Contains([]string{"00", "25", "50"}, cell[len(cell)-2:])
	}) {
		return dottedClock, true
	}
	areHours := readsSample(t, column, asHours)
	for _, code := range clockCodes {
		read, width := code.reader(t, column, "."), len(code.format)
		if readsSample(t, column, read) && !slices.ContainsFunc(t.Sample, func(row table.Row) bool { return len(row.Cells[column]) == width+2 }) &&
			slices.ContainsFunc(t.Sample, func(row table.Row) bool {
				seconds, err := read(row)
				cell := row.Cells[column]
				return err == nil && (seconds >= dataset.Hour && !areHours || len(cell) == width && cell[0] == '0')
			}) {
			return code, true
		}
	}
	return timeCode{}, false
}

// readsSample reports whether nearly all of the first rows can be read, so that one slip is an error
// in its row rather than a reason to read the whole column another way.
func readsSample(t *table.Table, column int, read func(table.Row) (float64, error)) bool {
	good, bad := 0, 0
	for _, row := range t.Sample {
		if _, err := read(row); err == nil {
			good++
		} else if !table.IsMissing(row.Cells[column]) {
			if bad++; bad > len(t.Sample)/20 {
				return false
			}
		}
	}
	return good > 0 && bad <= good/20
}
