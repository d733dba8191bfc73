package cf

import (
	"math"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

const month = 365.25 * day / 12

// timeUnits are those of UDUNITS that files use, with the names by which a data set knows them.
var timeUnits = []struct {
	name      string
	seconds   float64
	spellings string
}{
	{"", 1e-9, " nanosecond ns "}, {"", 1e-6, " microsecond us "}, {"", 1e-3, " millisecond msec ms "},
	{"second", 1, " second sec s "}, {"minute", 60, " minute min "}, {"hour", 3600, " hour hr h "}, {"day", day, " day d "},
	{"week", 7 * day, " week "}, {"month", month, " month mon "}, {"year", 12 * month, " year yr common_year "},
}

func timeUnit(word string) (name string, seconds float64) {
	word = strings.ToLower(strings.TrimSpace(word))
	for _, u := range timeUnits {
		if strings.Contains(u.spellings, " "+word+" ") || strings.Contains(u.spellings, " "+strings.TrimSuffix(word, "s")+" ") {
			return u.name, u.seconds
		}
	}
	return "", 0
}

// clock turns the numbers of a time variable into moments.
type clock struct {
	calendar     Calendar
	origin, unit float64 // in seconds
	digits       bool    // whether a number spells its date, as in 19850101.5
	plainUnit    string  // where there is no calendar
}

// clockOf reads the attributes units and calendar.
func clockOf(name, units, calendar string) (c clock, err error) {
	unit, since, dated := strings.Cut(strings.ToLower(units), " since ")
	c.plainUnit, c.unit = timeUnit(unit)
	if c.digits = units == "day as %Y%m%d.%f"; !dated && !c.digits {
		return c, nil
	}
	calendar, c.plainUnit = strings.ToLower(calendar), ""
	if c.calendar = calendars[calendar]; c.calendar == "" {
		return c, fault.BadFile.Errorf("%q has the calendar %.60q, but those that can be read are standard, proleptic_gregorian, julian, noleap, all_leap and 360_day", name, calendar)
	}
	if c.digits {
		return c, nil
	}
	var ok bool
	if c.origin, _, ok = c.calendar.span(since); !ok || c.unit == 0 {
		return c, fault.BadFile.Errorf("%q has the units %.80q, which cannot be read: they should be like \"hours since 1996-01-05 00:00\"", name, units)
	}
	const gregorianReform, julianEpoch = -12219292800, 13 * day // 15 October 1582, and the Julian 1 January 1970
	if c.calendar == Real && calendar != "proleptic_gregorian" && c.origin < gregorianReform {
		c.origin, _, _ = julian.span(since)
		c.origin += julianEpoch
	}
	return c, nil
}

// moment is NaN for a number that is missing or is no date. The number is known to the given relative precision.
func (c clock) moment(number, precision float64) float64 {
	const farthest = 1e13 // seconds: some 300,000 years
	whole := math.Floor(number)
	switch {
	case c.calendar == "":
		return number
	case c.digits:
		start, _, ok := c.calendar.span(strconv.FormatFloat(whole, 'f', 0, 64))
		if !ok {
			return math.NaN()
		}
		return start + math.Round((number-whole)*day)
	case !(math.Abs(number*c.unit) < farthest):
		return math.NaN()
	case c.unit >= month: // they are meant as months and years of the calendar, whatever their lengths
		number *= math.Round(c.unit / month)
		first, seconds := c.calendar.split(c.origin)
		months := first + int(math.Floor(number))
		start, end := c.calendar.monthStart(months), c.calendar.monthStart(months+1)
		return math.Round(start + min(seconds, end-start-day+math.Mod(seconds, day)) + (number-math.Floor(number))*(end-start))
	}
	moment := c.origin + number*c.unit
	for _, round := range []float64{60, 1} {
		if near := round * math.Round(moment/round); math.Abs(near-moment) <= math.Abs(number*c.unit)*precision {
			return near
		}
	}
	return math.Round(1000*moment) / 1000
}
