package read

import (
	"math"
	"slices"
	"strconv"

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
	dates   *table.Dates    // the reader of the date, where that is text
	notices []report.Notice // guesses that the user should hear of
}

// assumptions lists what had to be guessed about the rows so far.
func (c clock) assumptions() []report.Notice {
	if c.dates == nil {
		return c.notices
	}
	return slices.Concat(c.notices, c.dates.Notices())
}

func newClock(t *table.Table, columns []int, o Options) (clock, error) {
	c, rest := dateClock(t, columns, o)
	if len(rest) > 3 || len(rest) > 0 && c.plain {
		return c, fault.BadOption.Errorf("the time cannot be put together from %q and the columns after it: "+
			"give a date, or a year, month and day, and then the time of day", t.Columns[columns[0]].Name)
	}
	for i, column := range rest {
		readDate, readPart := c.read, timeOfDay(t, column, []float64{dataset.Hour, dataset.Minute, 1}[i], o)
		if len(rest) == 1 {
			if read, ok := packedTimeOfDay(t, column, readPart); ok {
				readPart, c.notices = read, append(c.notices, report.NumbersAsTimes(t.Columns[column].Name, "hhmm", "times of day such as 0930"))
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
	if c, ok := codedClock(t, columns[0], o); ok {
		return c, columns[1:]
	}
	if len(columns) == 1 || heading.Hour.Has(t.Columns[columns[1]].Name) || t.Columns[columns[1]].Kind != table.Number {
		return clock{read: t.Numbers(columns[0], o.Decimal).Read, plain: true}, columns[1:]
	}
	if slices.ContainsFunc(t.Sample, func(row table.Row) bool { return len(row.Cells[columns[0]]) == 2 }) {
		c.notices = []report.Notice{report.TwoDigitYears()}
	}
	if second := t.Columns[columns[1]].Name; heading.DayOfYear.Has(second) || heading.Day.Has(second) {
		c.read = calendar(t, columns[:2], o, dayOfYear)
		return c, columns[2:]
	}
	n := min(len(columns), 3)
	c.read = calendar(t, columns[:n], o, table.Date)
	return c, columns[n:]
}

func dayOfYear(year, number, _ int) (float64, bool) {
	start, ok := table.Date(year, 1, 1)
	end, _ := table.Date(year, 12, 31)
	seconds := start + float64(number-1)*dataset.Day
	return seconds, ok && seconds >= start && seconds <= end
}

// calendar reads a date from columns of whole numbers.
func calendar(t *table.Table, columns []int, o Options, date func(int, int, int) (float64, bool)) func(table.Row) (float64, error) {
	var readers []*table.Numbers
	for _, column := range columns {
		readers = append(readers, t.Numbers(column, o.Decimal))
	}
	return func(row table.Row) (float64, error) {
		parts := [3]int{1, 1, 1}
		for i, reader := range readers {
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

// timeOfDay reads a column such as 14:05, or a count of hours, minutes or seconds.
func timeOfDay(t *table.Table, column int, unit float64, o Options) func(table.Row) (float64, error) {
	if t.HoldsClocks(column) {
		return t.Dates(column, o.DateOrder).Read
	}
	numbers := t.Numbers(column, o.Decimal)
	return func(row table.Row) (float64, error) {
		n, err := numbers.Read(row)
		if err == nil && (n < 0 || n*unit > dataset.Day || unit < dataset.Hour && n > 60) {
			err = t.CellError(row, column, "is not part of a time of day: write it like 14:05, or name the time column")
		}
		return n * unit, err
	}
}

// packedTimeOfDay recognises a column such as 0930 or 930, by its leading zeros, or by numbers that are too large
// for hours and too many for a slip.
func packedTimeOfDay(t *table.Table, column int, asHours func(table.Row) (float64, error)) (read func(table.Row) (float64, error), ok bool) {
	read = func(row table.Row) (float64, error) {
		n, err := strconv.Atoi(row.Cells[column])
		if err != nil || len(row.Cells[column]) > 4 || n < 0 || n > 2400 || n%100 >= 60 {
			return 0, t.CellError(row, column, "is unlike the rows above, which hold times of day such as 0930: correct it")
		}
		return float64(n/100*dataset.Hour + n%100*dataset.Minute), nil
	}
	areHours := readsSample(t, column, asHours)
	return read, readsSample(t, column, read) && slices.ContainsFunc(t.Sample, func(row table.Row) bool {
		seconds, err := read(row)
		cell := row.Cells[column]
		return err == nil && (seconds >= dataset.Hour && !areHours || len(cell) == 4 && cell[0] == '0')
	})
}

// dateCode is a way of writing a date as a number.
type dateCode struct {
	format, description string
	needsName           bool // whether only a column named as a date is read this way
	seconds             func(n float64) (float64, bool)
}

var dateCodes = []dateCode{
	{"yyyymmdd", "dates such as 20240331", false, packedDate(0)},
	{"yyyymmddhh", "dates and hours such as 2024033114", false, packedDate(1)},
	{"yyyymmddhhmm", "dates and times such as 202403311405", false, packedDate(2)},
	{"yyyymmddhhmmss", "dates and times such as 20240331140500", false, packedDate(3)},
	{"yyyymm", "months such as 202403", true, func(n float64) (float64, bool) { return packedDate(0)(100*n + 1) }},
	{"spreadsheet", "a spreadsheet's dates, which count days from 30 December 1899", true, func(n float64) (float64, bool) {
		return math.Round((n - 25569) * dataset.Day), n > 20000 && n < 70000
	}},
	{"unix-seconds", "seconds since 1970", true, func(n float64) (float64, bool) { return n, n > 1e8 && n < 5e9 }},
	{"unix-milliseconds", "milliseconds since 1970", true, func(n float64) (float64, bool) { return n / 1000, n > 1e11 && n < 5e12 }},
}

// packedDate reads yyyymmdd followed by so many pairs of digits for the time of day.
func packedDate(pairs int) func(float64) (float64, bool) {
	return func(n float64) (float64, bool) {
		if n != math.Trunc(n) || n < 0 || n > 1e14 {
			return 0, false
		}
		digits, seconds := int64(n), 0.0
		for _, unit := range []float64{1, dataset.Minute, dataset.Hour}[3-pairs:] {
			if digits%100 >= 60 {
				return 0, false
			}
			seconds, digits = seconds+unit*float64(digits%100), digits/100
		}
		year := digits / 10000
		date, ok := table.Date(int(year), int(digits/100%100), int(digits%100))
		return date + seconds, ok && year >= 1800 && year <= 2200 && seconds <= dataset.Day
	}
}

// codedClock recognises a column of numbers that are dates.
func codedClock(t *table.Table, column int, o Options) (clock, bool) {
	name, numbers := t.Columns[column].Name, t.Numbers(column, o.Decimal)
	for _, code := range dateCodes {
		read := func(row table.Row) (float64, error) {
			n, err := numbers.Read(row)
			seconds, ok := code.seconds(n)
			if err == nil && !ok {
				err = t.CellError(row, column, "is unlike the rows above, which hold "+code.description+": correct it")
			}
			return seconds, err
		}
		if (!code.needsName || heading.Date.Has(name)) && readsSample(t, column, read) {
			return clock{read: read, notices: []report.Notice{report.NumbersAsTimes(name, code.format, code.description)}}, true
		}
	}
	return clock{}, false
}

// readsSample reports whether nearly all of the first rows can be read, so that one slip is an error
// in its row rather than a reason to read the whole column another way.
func readsSample(t *table.Table, column int, read func(table.Row) (float64, error)) bool {
	good, bad := 0, 0
	for _, row := range t.Sample {
		if _, err := read(row); err == nil {
			good++
		} else if !table.IsMissing(row.Cells[column]) {
			bad++
		}
	}
	return good > 0 && bad <= good/20
}
