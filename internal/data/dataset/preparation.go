package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Preparation asks for the steps of a recipe, which are taken in the order of these fields.
// A site is a name, or a number from 1 in order of appearance. A moment is an ISO date, or a value of t.
type Preparation struct {
	Preset    string `json:"preset,omitempty"`    // fills in the options that are left out
	ValueUnit string `json:"valueUnit,omitempty"` // the unit of the original values, such as "°C"; it converts nothing

	Only    []any     `json:"only,omitempty"`    // the sites to keep
	Omit    []any     `json:"omit,omitempty"`    // the sites to leave out
	From    any       `json:"from,omitempty"`    // the first moment to keep
	To      any       `json:"to,omitempty"`      // the last moment to keep
	Without []Reading `json:"without,omitempty"` // single readings to leave out

	// A reading at or below this limit, in the original units, says only that the field is no higher: a dry day, or a trace too faint to detect.
	CensorAt *float64 `json:"censorAt,omitempty"`

	Transform        string   `json:"transform,omitempty"`        // the function to take of the values: sqrt, cbrt, log, power or normal-scores
	Power            float64  `json:"power,omitempty"`            // the exponent of the transform "power"; it is fitted if it is left out
	Offset           float64  `json:"offset,omitempty"`           // added before a root, a power or the logarithm
	Harmonics        *int     `json:"harmonics,omitempty"`        // how many harmonics of the season to subtract
	Period           float64  `json:"period,omitempty"`           // the length of the season in units of t; a year by default
	Cycles           []Cycle  `json:"cycles,omitempty"`           // cycles to subtract together, such as the day's and the year's
	Trend            *bool    `json:"trend,omitempty"`            // subtracts a straight line in time, fitted together with the cycles
	CyclesBySite     *bool    `json:"cyclesBySite,omitempty"`     // gives each site its own level, cycles and trend
	CalendarDays     *bool    `json:"calendarDays,omitempty"`     // subtracts the mean of each day of the year
	Regress          []string `json:"regress,omitzero"`           // subtracts a least-squares fit on these covariates, or on x, y, z or t
	SiteMeans        *bool    `json:"siteMeans,omitempty"`        // subtracts the mean of each site
	KrigeSites       *bool    `json:"krigeSites,omitempty"`       // kriges the means and scales of the sites at other places, where that beats inverse distances
	SeasonalVariance *bool    `json:"seasonalVariance,omitempty"` // divides by a standard deviation that follows the cycles, or else the year
	Scale            string   `json:"scale,omitempty"`            // divides by the standard deviation of each site, or of each time

	TrainTo any `json:"trainTo,omitempty"` // the last moment from which the steps are estimated; they apply to all rows
	// The last moment that the steps and any fit may use. The later rows stay in the data, for scoring forecasts.
	HoldOutAfter any `json:"holdOutAfter,omitempty" ts:"string | number"`
}

// Cycle is a periodic part of the mean.
type Cycle struct {
	Period    float64 `json:"period,omitempty"` // its length in units of t; a year by default
	Harmonics int     `json:"harmonics"`        // how many pairs of a cosine and a sine describe it
}

// Reading names an observation by its place, which is a site or coordinates, and by its date or t.
type Reading struct {
	X     float64  `json:"x,omitempty"`
	Y     float64  `json:"y,omitempty"`
	Z     float64  `json:"z,omitempty"`
	T     float64  `json:"t,omitempty"`
	Site  string   `json:"site,omitempty"`  // a name or a number, in place of the coordinates
	Date  string   `json:"date,omitempty"`  // an ISO date in place of t; a whole day or month names all its readings
	Value *float64 `json:"value,omitempty"` // in the original units; if it is given, a reading with another value stays
}

// AllCycles lists the cycles to subtract, with the one that harmonics and period give. Dividing by a seasonal
// variance would put a cycle into values that are not centred, so it brings a yearly one where there is no other.
func (o Preparation) AllCycles() (cycles []Cycle) {
	if o.Harmonics != nil && *o.Harmonics > 0 {
		cycles = []Cycle{{o.Period, *o.Harmonics}}
	}
	if cycles = append(cycles, o.Cycles...); cycles == nil && IsOn(o.SeasonalVariance) && !IsOn(o.CalendarDays) {
		return []Cycle{{Harmonics: 2}}
	}
	return cycles
}

// IsOn reads a switch that may be left out.
func IsOn(option *bool) bool { return option != nil && *option }

// Over returns the options with whatever they leave open taken from others.
// Their cycles or their transform replace the others' whole, with the period, the power or the offset.
func (o Preparation) Over(base Preparation) Preparation {
	if o.Cycles != nil && base.Harmonics != nil {
		base.Harmonics, base.Period = new(0), 0
	}
	if o.Harmonics != nil {
		base.Cycles = nil
	}
	if o.Harmonics != nil && *o.Harmonics == 0 {
		base.Period = 0
	}
	if o.Transform != "" && o.Transform != base.Transform {
		base.Offset, base.Power = 0, 0
	}
	return Preparation{
		Preset: cmp.Or(o.Preset, base.Preset), ValueUnit: cmp.Or(o.ValueUnit, base.ValueUnit),
		Only: listOr(o.Only, base.Only), Omit: listOr(o.Omit, base.Omit), Without: listOr(o.Without, base.Without),
		From: momentOr(o.From, base.From), To: momentOr(o.To, base.To),
		CensorAt: cmp.Or(o.CensorAt, base.CensorAt), Power: cmp.Or(o.Power, base.Power),
		Transform: cmp.Or(o.Transform, base.Transform), Offset: cmp.Or(o.Offset, base.Offset),
		Harmonics: cmp.Or(o.Harmonics, base.Harmonics), Period: cmp.Or(o.Period, base.Period), Cycles: listOr(o.Cycles, base.Cycles),
		Trend: cmp.Or(o.Trend, base.Trend), CyclesBySite: cmp.Or(o.CyclesBySite, base.CyclesBySite),
		CalendarDays: cmp.Or(o.CalendarDays, base.CalendarDays), Regress: listOr(o.Regress, base.Regress),
		SiteMeans: cmp.Or(o.SiteMeans, base.SiteMeans), SeasonalVariance: cmp.Or(o.SeasonalVariance, base.SeasonalVariance),
		Scale: cmp.Or(o.Scale, base.Scale), KrigeSites: cmp.Or(o.KrigeSites, base.KrigeSites),
		TrainTo: momentOr(o.TrainTo, base.TrainTo), HoldOutAfter: momentOr(o.HoldOutAfter, base.HoldOutAfter),
	}
}

func listOr[T any](list, other []T) []T {
	if list != nil {
		return list
	}
	return other
}

func momentOr(moment, other any) any {
	if moment != nil {
		return moment
	}
	return other
}

// AllRows returns the options without those that leave out rows.
func (o Preparation) AllRows() Preparation {
	o.Only, o.Omit, o.From, o.To, o.Without = nil, nil, nil, nil, nil
	return o
}

// SameScale reports whether two recipes, with their presets filled in, censor, transform and divide the values alike.
// The variances of a model suit only values on the scale that it was fitted on.
func (o Preparation) SameScale(other Preparation) bool {
	same := func(a, b string) bool { return cmp.Or(a, "none") == cmp.Or(b, "none") }
	return same(o.Transform, other.Transform) && o.Offset == other.Offset && o.Power == other.Power && same(o.Scale, other.Scale) &&
		(o.CensorAt == nil) == (other.CensorAt == nil) && IsOn(o.SeasonalVariance) == IsOn(other.SeasonalVariance)
}

// NumbersLikeDates warns of each moment such as 1970 or 19700131, which is a value of t but reads as a date in these years.
func (o Preparation) NumbersLikeDates(firstYear, lastYear int) (notices []report.Notice) {
	var seen []float64
	for _, given := range []any{o.From, o.To, o.TrainTo, o.HoldOutAfter} {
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
