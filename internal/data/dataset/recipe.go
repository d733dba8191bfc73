package dataset

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Recipe records how a data set was prepared, with all that it takes to return to the original units.
type Recipe struct {
	Options Preparation `json:"options"`        // what was asked for, with the preset filled in
	Unit    string      `json:"unit,omitempty"` // the unit of the original values
	Steps   []Step      `json:"steps"`          // each step in words, beside the constants that were fitted for it
}

// Preparation asks for the steps of a recipe, which are taken in the order of these fields.
// A site is a name, or a number from 1 in order of appearance. A moment is an ISO date, or a value of t.
type Preparation struct {
	Preset string `json:"preset,omitempty"` // fills in the options that are left out

	Only []any `json:"only,omitempty"` // the sites to keep
	Omit []any `json:"omit,omitempty"` // the sites to leave out
	From any   `json:"from,omitempty"` // the first moment to keep
	To   any   `json:"to,omitempty"`   // the last moment to keep

	Transform    string   `json:"transform,omitempty"`    // the function to take of the values
	Offset       float64  `json:"offset,omitempty"`       // added before the root or the logarithm
	Harmonics    *int     `json:"harmonics,omitempty"`    // how many harmonics of the season to subtract
	Period       float64  `json:"period,omitempty"`       // the length of the season in units of t; a year by default
	CalendarDays *bool    `json:"calendarDays,omitempty"` // subtracts the mean of each day of the year
	Regress      []string `json:"regress,omitempty"`      // subtracts a least-squares fit on these covariates, or on x, y, z or t
	SiteMeans    *bool    `json:"siteMeans,omitempty"`    // subtracts the mean of each site
	Scale        string   `json:"scale,omitempty"`        // divides by the standard deviation of each site, or of each time

	TrainTo any `json:"trainTo,omitempty"` // the last moment from which the steps are estimated; they apply to all rows
}

// NumbersLikeDates warns of each moment such as 1970 or 19700131, which is a value of t but reads as a date in these years.
func (o Preparation) NumbersLikeDates(firstYear, lastYear int) (notices []report.Notice) {
	var seen []float64
	for _, given := range []any{o.From, o.To, o.TrainTo} {
		t, err := strconv.ParseFloat(fmt.Sprint(given), 64)
		if err != nil || t != math.Trunc(t) || math.Abs(t) >= 1e8 || slices.Contains(seen, t) {
			continue
		}
		year, month, day := int(t)/10000, time.Month(int(t)/100%100), int(t)%100
		if _, m, d := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Date(); year < 1800 || m != month || d != day {
			year = int(t)
		}
		if year >= firstYear && year <= lastYear {
			seen, notices = append(seen, t), append(notices, report.NumberNotDate(t, year))
		}
	}
	return notices
}

// Step is one stage of a recipe, with the constants that were fitted for it.
type Step struct {
	Kind string `json:"kind"` // "select", "sqrt", "log", "season", "calendarDays", "regression", "siteMeans", "siteScale" or "timeScale"
	Text string `json:"text"` // the step in words

	Offset float64 `json:"offset,omitempty"` // added before a root or a logarithm
	Period float64 `json:"period,omitempty"` // the length of the season in units of t

	Coefficients []float64           `json:"coefficients,omitempty"` // the constant, then the cosine and sine of each harmonic or the slope of each name
	Names        []string            `json:"names,omitempty"`        // the covariates of a regression
	Covariates   map[string]*Surface `json:"covariates,omitempty"`   // those of them that are properties of a station, such as its height

	Sites *Surface `json:"sites,omitempty"` // the mean or the standard deviation of each site

	Times    []float64 `json:"times,omitempty"`    // the times that have a scale
	Values   []float64 `json:"values,omitempty"`   // the scale at each of those times, or the mean of each day of a leap year
	Calendar *Calendar `json:"calendar,omitempty"` // finds the day of the year
}

// Surface is a quantity that is known at stations, and interpolated between them.
type Surface struct {
	X      []float64 `json:"x"`
	Y      []float64 `json:"y,omitempty"`
	Z      []float64 `json:"z,omitempty"`
	Values []float64 `json:"values"`

	Variance float64 `json:"variance"` // the mean squared error with which the other stations predict each one
	Spacing  float64 `json:"spacing"`  // the mean distance from a station to the nearest other
}
