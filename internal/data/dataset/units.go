package dataset

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/data/table"
)

// Units says what the numbers of a data set stand for. Whatever is unknown is empty.
type Units struct {
	Length string `json:"length,omitempty"` // "km", "m", "degree"
	Time   string `json:"time,omitempty"`   // "second", "minute", "hour", "day", "week", "month", "year"
	Value  string `json:"value,omitempty"`

	// TimeOrigin is the moment of t = 0 in RFC 3339 form, where the times were dates.
	TimeOrigin string `json:"timeOrigin,omitempty"`

	// KmPerUnit is the length in km of one unit of x and of y. It is present just when x points
	// east and y north, so that a velocity has a speed and a compass direction.
	KmPerUnit []float64 `json:"kmPerUnit,omitempty"`

	// Centre is the longitude and latitude of x = y = 0, where the coordinates were projected.
	Centre []float64 `json:"centre,omitempty"`
}

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	year   = 365.25 * day
)

// timeUnit is a unit of time and its spellings in a header.
type timeUnit struct {
	name      string
	seconds   float64
	spellings []string
}

var timeUnits = []timeUnit{
	{"second", 1, []string{"s", "sec", "secs", "seconds"}},
	{"minute", minute, []string{"min", "mins", "minutes"}},
	{"hour", hour, []string{"h", "hr", "hrs", "hours"}},
	{"day", day, []string{"d", "days", "doy"}},
	{"week", 7 * day, []string{"weeks"}},
	{"month", year / 12, []string{"months"}},
	{"year", year, []string{"yr", "years"}},
}

func timeUnitCalled(word string) (timeUnit, bool) {
	i := slices.IndexFunc(timeUnits, func(u timeUnit) bool { return u.name == word || slices.Contains(u.spellings, word) })
	return timeUnits[max(i, 0)], i >= 0
}

// Calendar ties t to dates.
type Calendar struct {
	Origin float64 `json:"origin"` // the seconds from 1970 to t = 0
	Unit   float64 `json:"unit"`   // the seconds in one unit of t
}

func (c Calendar) date(t float64) time.Time {
	return time.UnixMilli(int64(math.Round(1000 * (c.Origin + t*c.Unit)))).UTC()
}

const daysInLeapYear, leapDay = 366, 59

// dayOfLeapYear counts from 0, so that a date has the same number in every year.
func (c Calendar) dayOfLeapYear(t float64) int {
	_, month, day := c.date(t).Date()
	return time.Date(2000, month, day, 0, 0, 0, 0, time.UTC).YearDay() - 1
}

// calendar is known where the times were dates.
func (u Units) calendar() (Calendar, bool) {
	origin, err := time.Parse(time.RFC3339Nano, u.TimeOrigin)
	unit, known := timeUnitCalled(u.Time)
	return Calendar{float64(origin.UnixMilli()) / 1000, unit.seconds}, err == nil && known
}

// Date returns the moment that a time stands for, and false where the times are plain numbers.
func (u Units) Date(t float64) (time.Time, bool) {
	c, dated := u.calendar()
	return c.date(t), dated
}

func (u Units) timeText(t float64) string {
	date, dated := u.Date(t)
	if !dated {
		return fmt.Sprintf("t = %.10g", t)
	}
	return strings.TrimSuffix(date.Format("2 January 2006 15:04"), " 00:00")
}

// Moment returns the first and last t of a date or a value of t, which differ for a whole day or month.
func (u Units) Moment(option string, given any, absent float64) (first, last float64, err error) {
	if given == nil {
		return absent, absent, nil
	}
	text := strings.TrimSpace(fmt.Sprint(given))
	if t, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(t) {
		return t, t, nil
	}
	start, end, ok := table.Span(text)
	c, dated := u.calendar()
	switch {
	case !ok:
		return 0, 0, fmt.Errorf("%s is %.60q, but must be a date such as 2024-03-31, or a value of t", option, text)
	case !dated:
		return 0, 0, errors.New(option + " is a date, but the times of the data are plain numbers: give a value of t")
	}
	const slack = 1e-4 // seconds
	return (start - slack - c.Origin) / c.Unit, (max(end-2*slack, start) + slack - c.Origin) / c.Unit, nil
}

func (u Units) span(times []float64) string {
	return "from " + u.timeText(slices.Min(times)) + " to " + u.timeText(slices.Max(times))
}
