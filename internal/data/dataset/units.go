package dataset

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// Units says what the numbers of a data set stand for. Whatever is unknown is empty.
type Units struct {
	Length string `json:"length,omitempty"` // "km", "m", "degree"
	Time   string `json:"time,omitempty"`   // "second", "minute", "hour", "day", "week", "month", "year"
	Value  string `json:"value,omitempty"`

	// The moment of t = 0 in RFC 3339 form, where the times were dates.
	TimeOrigin string `json:"timeOrigin,omitempty"`

	// The length in km of one unit of x and of y. It is present just when x points
	// east and y north, so that a velocity has a speed and a compass direction.
	KmPerUnit []float64 `json:"kmPerUnit,omitempty"`

	// The longitude and latitude of x = y = 0, where the coordinates were projected.
	Centre []float64 `json:"centre,omitempty"`

	// Whether the data are places only. Every t is then 0.
	Timeless bool `json:"timeless,omitempty"`

	// The categories of each covariate that has them. All but the first have a covariate of zeros and ones, named as "soil=clay" is.
	Categories map[string][]string `json:"categories,omitempty"`
}

// Lengths of time, in seconds.
const (
	Minute = 60
	Hour   = 60 * Minute
	Day    = 24 * Hour
	Year   = 365.25 * Day
)

// TimeUnit is a unit in which t can be counted.
type TimeUnit struct {
	Name      string
	Seconds   float64
	spellings []string // in a header
}

// TimeUnits lists them all, shortest first.
var TimeUnits = []TimeUnit{
	{"second", 1, []string{"s", "sec", "secs", "seconds"}},
	{"minute", Minute, []string{"min", "mins", "minutes"}},
	{"hour", Hour, []string{"h", "hr", "hrs", "hours"}},
	{"day", Day, []string{"d", "days", "doy"}},
	{"week", 7 * Day, []string{"weeks"}},
	{"month", Year / 12, []string{"months"}},
	{"year", Year, []string{"yr", "years"}},
}

// TimeUnitCalled finds a unit by any of its spellings. One that is unknown has no name.
func TimeUnitCalled(word string) (TimeUnit, bool) {
	for _, u := range TimeUnits {
		if u.Name == word || slices.Contains(u.spellings, word) {
			return u, true
		}
	}
	return TimeUnit{}, false
}

// Calendar ties t to dates.
type Calendar struct {
	Origin float64 `json:"origin"` // the seconds from 1970 to t = 0
	Unit   float64 `json:"unit"`   // the seconds in one unit of t
}

// Date returns the moment that a time stands for, to the millisecond.
func (c Calendar) Date(t float64) time.Time {
	return time.UnixMilli(int64(math.Round(1000 * (c.Origin + t*c.Unit)))).UTC()
}

// Time undoes [Calendar.Date].
func (c Calendar) Time(date time.Time) float64 {
	return (float64(date.UnixMilli())/1000 - c.Origin) / c.Unit
}

// Calendar is known where the times were dates.
func (u Units) Calendar() (Calendar, bool) {
	origin, err := time.Parse(time.RFC3339Nano, u.TimeOrigin)
	unit, known := TimeUnitCalled(u.Time)
	return Calendar{float64(origin.UnixMilli()) / 1000, unit.Seconds}, err == nil && known
}

// Date returns the moment that a time stands for, and false where the times are plain numbers.
func (u Units) Date(t float64) (time.Time, bool) {
	c, dated := u.Calendar()
	return c.Date(t), dated
}

// TimeText writes a time for a sentence.
func (u Units) TimeText(t float64) string {
	date, dated := u.Date(t)
	if !dated {
		return fmt.Sprintf("t = %.10g", t)
	}
	return strings.TrimSuffix(date.Format("2 January 2006 15:04"), " 00:00")
}

// PeriodText writes the first and the last of some times for a sentence.
func (u Units) PeriodText(times []float64) string {
	return "from " + u.TimeText(slices.Min(times)) + " to " + u.TimeText(slices.Max(times))
}
