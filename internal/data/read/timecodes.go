package read

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// timeCode is a way of writing a date or a time of day as a number.
type timeCode struct {
	format, description string
	needs               evidence
	seconds             func(n float64) (float64, bool)
}

// evidence is what it takes for numbers that fit a code to be read by it.
type evidence int

const (
	nothingMore evidence = iota // hardly any other numbers would fit
	nameOfDate                  // the column must be named as a date
	nameOrJumps                 // or the numbers must jump where the times that they stand for do not
	jumps
)

// packed makes a code from a format whose letters are y for the year, m for the month, d for the day (of the year if there are
// three), w for the week, q for the quarter, h for the hour, and after that m for the minute and s for the second.
func packed(format, description string, needs evidence) timeCode {
	return timeCode{format, description, needs, func(n float64) (float64, bool) { return unpacked(format, n, table.Date) }}
}

// dotted is packed for a format whose last two digits follow a point.
func dotted(format, description string) timeCode {
	return timeCode{format, description, jumps, func(n float64) (float64, bool) {
		seconds, ok := unpacked(strings.Replace(format, ".", "", 1), math.Round(100*n), table.Date)
		return seconds, ok && math.Abs(100*n-math.Round(100*n)) < 1e-6
	}}
}

func unpacked(format string, n float64, calendar func(year, month, day int) (float64, bool)) (float64, bool) {
	if n != math.Trunc(n) || n < 0 || n > 1e14 {
		return 0, false
	}
	digits, clock, hours := int64(n), 0.0, strings.IndexByte(format, 'h')
	year, month, day := 1970, 1, 1
	var inYear func(year, n int) (float64, bool) // if the day, the week or the quarter is counted from the new year
	for end := len(format); end > 0; {
		letter, size := format[end-1], int64(1)
		for ; end > 0 && format[end-1] == letter; end-- {
			size *= 10
		}
		part := int(digits % size)
		switch digits /= size; {
		case letter == 'h':
			clock += float64(part) * dataset.Hour
		case hours >= 0 && end > hours && part >= 60:
			return 0, false
		case letter == 's':
			clock += float64(part)
		case hours >= 0 && end > hours:
			clock += float64(part) * dataset.Minute
		case letter == 'y' && size == 100:
			year = table.WithCentury(part)
		case letter == 'y':
			year = part
		case letter == 'm':
			month = part
		case letter == 'd' && size == 100:
			day = part
		case letter == 'd':
			inYear, day = table.DayOfYear, part
		case letter == 'w':
			inYear, day = table.Week, part
		default:
			inYear, day = table.Quarter, part
		}
	}
	seconds, ok := calendar(year, month, day)
	if inYear != nil {
		seconds, ok = inYear(year, day)
	}
	return seconds + clock, ok && digits == 0 && year >= 1800 && year <= 2200 && clock <= dataset.Day
}

var dateCodes = []timeCode{
	packed("yyyymmdd", "dates such as 20240331", nothingMore),
	packed("yyyymmddhh", "dates and hours such as 2024033114", nothingMore),
	packed("yyyymmddhhmm", "dates and times such as 202403311405", nothingMore),
	packed("yyyymmddhhmmss", "dates and times such as 20240331140500", nothingMore),
	packed("yyyyddd", "years and days of the year, such as 2024091", nameOrJumps),
	packed("yyyymm", "months such as 202403", nameOrJumps),
	{"spreadsheet", "a spreadsheet's dates, which count days from 30 December 1899", nameOfDate, func(n float64) (float64, bool) {
		return math.Round((n - 25569) * dataset.Day), n > 20000 && n < 70000
	}},
	{"unix-seconds", "seconds since 1970", nameOfDate, func(n float64) (float64, bool) { return n, n > 1e8 && n < 5e9 }},
	{"unix-milliseconds", "milliseconds since 1970", nameOfDate, func(n float64) (float64, bool) { return n / 1000, n > 1e11 && n < 5e12 }},
	packed("yyyyww", "years and weeks, such as 202413", nameOrJumps),
	packed("yyyyq", "years and quarters, such as 20241", jumps),
	packed("yyyydddhh", "years, days of the year and hours, such as 202409114", jumps),
	packed("yyyydddhhmm", "years, days of the year and times, such as 20240911405", jumps),
	packed("yymmdd", "dates such as 240331, with years from 1950 to 2049", jumps),
	packed("yymmddhh", "dates and hours such as 24033114, with years from 1950 to 2049", jumps),
	packed("yyddd", "years from 1950 to 2049 and days of the year, such as 24091", jumps),
	dotted("yyyy.mm", "years and months, such as 2024.03"),
	packed("ddmmyyyy", "dates such as 31032024", jumps),
	packed("mmddyyyy", "dates such as 03312024", jumps),
}

var clockCodes = []timeCode{
	packed("hhmm", "times of day such as 0930", jumps),
	packed("hhmmss", "times of day such as 093000", jumps),
}

var dottedClock = dotted("hh.mm", "times of day such as 9.30")

func (c timeCode) notice(column string) report.Notice {
	return report.NumbersAsTimes(column, c.format, c.description)
}

func (c timeCode) reader(t *table.Table, column int, decimal string) func(table.Row) (float64, error) {
	if t.Calendar != nil && c.needs == nothingMore {
		c.seconds = func(n float64) (float64, bool) { return unpacked(c.format, n, t.Calendar) }
	}
	numbers, last, lastSeconds := t.Numbers(column, decimal), math.NaN(), 0.0
	return func(row table.Row) (float64, error) {
		n, err := numbers.Read(row)
		if err != nil || n == last {
			return lastSeconds, err
		}
		seconds, ok := c.seconds(n)
		if !ok {
			return 0, t.CellError(row, column, "is unlike the rows above, which hold "+c.description+": correct it")
		}
		last, lastSeconds = n, seconds
		return seconds, nil
	}
}

// codeInSample recognises from the first rows that the first of some columns holds dates as numbers.
// A lone column that only the whole of it can decide is left to decodeTimes.
func codeInSample(t *table.Table, columns []int, o Options) (timeCode, bool) {
	isNamed, lenient := heading.Date.Has(t.Columns[columns[0]].Name), *t
	lenient.Calendar = func(year, month, day int) (float64, bool) { return table.Date360(year, month, day-day/31) }
	for _, code := range dateCodes {
		isEnough := code.needs == nothingMore || isNamed && code.needs == nameOfDate || len(columns) > 1 && isNamed && code.needs == nameOrJumps
		if isEnough && readsSample(t, columns[0], code.reader(&lenient, columns[0], o.Decimal)) {
			return code, true
		}
	}
	return timeCode{}, false
}

// decodeTimes recognises plain numbers as a code if they all fit it, and they jump at a new year or a new hour,
// or their column is named or padded as such a code is. It reports whether it changed the times.
func (r *reader) decodeTimes(times []float64) bool {
	t, column := r.when.table, r.when.time[0]
	name, unit, like := t.Columns[column].Name, statedTimeUnit(t.Columns[column]), r.options.Like
	squashed := strings.Join(heading.Words(name), "")
	_, isLikeDated := cmp.Or(like, &dataset.Units{}).Calendar()
	var best timeCode
	bestEvenness, plainEvenness := -1.0, -1.0
	for i, code := range slices.Concat(dateCodes, clockCodes, []timeCode{dottedClock}) {
		isClock := i >= len(dateCodes)
		if code.needs < nameOrJumps || isClock && (isLikeDated || unit != "" && unit != "hour") || !isClock && like != nil && !isLikeDated {
			continue
		}
		decoded := code.decode(times)
		if decoded == nil {
			continue
		}
		if plainEvenness < 0 {
			plainEvenness = evenness(times)
		}
		isPadded := isClock && t.Mostly(column, func(cell string) bool { return len(cell) == len(code.format) }) &&
			slices.ContainsFunc(t.Sample, func(row table.Row) bool { return strings.HasPrefix(row.Cells[column], "0") }) && times[len(times)-1] >= 100
		isWeek := strings.Contains(squashed, "week") || heading.Week.HasWordOf(name)
		isNamed := squashed == code.format || code.needs == nameOrJumps && (heading.Date.Has(name) || isLikeDated || code.format == "yyyyddd" && unit == "" && !r.options.AsWritten)
		even := evenness(decoded)
		doesJump := even > plainEvenness && even >= 0.6 && !r.options.AsWritten && like == nil
		if (isNamed || doesJump || isPadded && (even >= plainEvenness || like != nil)) && even > bestEvenness && !(isWeek && code.format == "yyyymm") {
			best, bestEvenness = code, even
		}
	}
	if best.seconds == nil {
		return false
	}
	perUnit := 1.0
	if r.clock.plain = best.format[0] == 'h'; r.clock.plain { // counted from midnight, so that another file's times agree
		unit, given := dataset.TimeUnitCalled(r.options.TimeUnit)
		if !given {
			if unit, _ = dataset.TimeUnitCalled("minute"); best.format == "hhmmss" {
				unit = dataset.TimeUnits[0]
			}
		}
		perUnit, r.clock.unit = unit.Seconds, unit.Name
	}
	last, seconds := math.NaN(), 0.0
	for i, n := range r.set.Data.T {
		if n != last {
			seconds, _ = best.seconds(n)
		}
		last, r.set.Data.T[i] = n, seconds/perUnit
	}
	r.clock.notices = append(r.clock.notices, best.notice(name))
	return true
}

// decode returns the moments in order, or nil if any number does not fit.
func (c timeCode) decode(numbers []float64) (seconds []float64) {
	if _, ok := c.seconds(numbers[len(numbers)-1]); !ok || c.format[:3] != "yyy" && c.format[0] == 'y' && numbers[len(numbers)-1] < math.Pow10(len(c.format)-2) {
		return nil
	}
	for _, n := range numbers {
		moment, ok := c.seconds(n)
		if !ok {
			return nil
		}
		seconds = append(seconds, moment)
	}
	slices.Sort(seconds)
	return seconds
}

// evenness is 1 for equal steps between sorted times, and falls as the longest and the shortest stray from the usual one:
// it is the share of steps that are near the median, less a little for the length of the longest.
func evenness(times []float64) float64 {
	if len(times) < 3 {
		return 1
	}
	steps := make([]float64, len(times)-1)
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	slices.Sort(steps)
	const slack = 0.12 // as months have
	usual, near := steps[(len(steps)-1)/2], 0
	for _, step := range steps {
		if math.Abs(step-usual) <= slack*usual {
			near++
		}
	}
	share := float64(near) / float64(len(steps))
	if longest := steps[len(steps)-1]; longest > 20*usual {
		share -= 0.01
	}
	return share
}
