package prepare

import (
	"math"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// The kinds of step, in the order in which they are taken.
const (
	selection     = "select"
	exclusion     = "without"
	holdOut       = "holdOut"
	censoring     = "censor"
	squareRoot    = "sqrt"
	cubeRoot      = "cbrt"
	logarithm     = "log"
	anyPower      = "power"
	normalScores  = "normal-scores"
	season        = "season"
	calendarDays  = "calendarDays"
	regression    = "regression"
	siteSeason    = "siteSeason"
	siteMeans     = "siteMeans"
	seasonalScale = "seasonalScale"
	siteScale     = "siteScale"
	timeScale     = "timeScale"
)

// effect is what a step subtracts from each value, or divides it by.
type effect struct {
	amounts []float64
	doubts  []float64 // the variance of each amount, where some had to be interpolated
	notices []report.Notice
}

func divides(s dataset.Step) bool {
	return s.Kind == seasonalScale || s.Kind == siteScale || s.Kind == timeScale
}

func dropsRows(s dataset.Step) bool { return s.Kind == selection || s.Kind == exclusion }

// effectOf evaluates a step that shifts or scales. Preparing and restoring both go through it.
func effectOf(s dataset.Step, at dataset.Data) (e effect, err error) {
	switch b := basisOf(s); {
	case s.Kind == season && b.fits(len(s.Coefficients), 1):
		e.amounts = b.curve(s.Coefficients, at.T)
	case s.Kind == siteSeason && isWhole(s.Sites) && b.fits(len(s.Coefficients), len(s.Sites.X)) && b.fits(len(s.Doubt), b.size()):
		return siteSeasonAt(s, b, at), nil
	case s.Kind == seasonalScale && b.fits(len(s.Coefficients), 1) && len(s.Values) == 2:
		e.amounts = b.curve(s.Coefficients, at.T)
		for i, logVariance := range e.amounts {
			e.amounts[i] = min(max(math.Exp(logVariance/2), s.Values[0]), s.Values[1])
		}
	case s.Kind == calendarDays && s.Calendar != nil && len(s.Values) == daysInLeapYear:
		e.amounts = overTimes(at.T, func(t float64) float64 { return s.Values[dayOfLeapYear(*s.Calendar, t)] })
	case s.Kind == regression && len(s.Coefficients) == len(s.Names)+1:
		return regressionAt(s, at)
	case s.Kind == siteMeans && isWhole(s.Sites):
		return surfaceAt(s.Sites, at, report.SiteMeansInterpolated()), nil
	case s.Kind == siteScale && isWhole(s.Sites):
		return surfaceAt(s.Sites, at, report.SiteScalesInterpolated()), nil
	case s.Kind == timeScale && len(s.Times) > 0 && len(s.Times) == len(s.Values):
		e.amounts = overTimes(at.T, func(t float64) float64 { return scaleAt(s, t) })
		if slices.ContainsFunc(at.T, func(t float64) bool { return t < s.Times[0] || t > s.Times[len(s.Times)-1] }) {
			e.notices = []report.Notice{report.TimeScalesExtrapolated(min(nearestScales, len(s.Times)))}
		}
	default:
		err = fault.BadData.Errorf("the step %q of data.recipe is unknown or incomplete: prepare the data again", s.Kind)
	}
	return e, err
}

// overTimes evaluates a function once for each run of equal times.
func overTimes(times []float64, f func(t float64) float64) []float64 {
	values := make([]float64, len(times))
	for i, t := range times {
		if i > 0 && t == times[i-1] {
			values[i] = values[i-1]
		} else {
			values[i] = f(t)
		}
	}
	return values
}

const daysInLeapYear, leapDay = 366, 59

// dayOfLeapYear counts from 0, so that a date has the same number in every year.
func dayOfLeapYear(c dataset.Calendar, t float64) int {
	_, month, day := c.Date(t).Date()
	return time.Date(2000, month, day, 0, 0, 0, 0, time.UTC).YearDay() - 1
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// nearestScales is how many times at either end of the record lend their scale to the times beyond.
const nearestScales = 30

// scaleAt is linear between the times that have a scale, and a root mean square outside them.
func scaleAt(s dataset.Step, t float64) float64 {
	i, known := slices.BinarySearch(s.Times, t)
	n := len(s.Times)
	switch {
	case known:
		return s.Values[i]
	case i > 0 && i < n:
		return s.Values[i-1] + (s.Values[i]-s.Values[i-1])*(t-s.Times[i-1])/(s.Times[i]-s.Times[i-1])
	}
	nearest := s.Values[max(0, i-nearestScales):min(n, i+nearestScales)]
	return math.Sqrt(dot(nearest, nearest) / float64(len(nearest)))
}

func regressionAt(s dataset.Step, at dataset.Data) (effect, error) {
	e := effect{amounts: slices.Repeat(s.Coefficients[:1], at.Len()), doubts: make([]float64, at.Len())}
	columns := at.Regressors()
	for j, name := range s.Names {
		covariate := effect{amounts: columns[name]}
		if covariate.amounts == nil {
			if !isWhole(s.Covariates[name]) {
				return e, fault.BadData.Errorf("the recipe took out a regression on %q, so the original units need its value at each new point: "+
					"add it to at.covariates", name)
			}
			covariate = surfaceAt(s.Covariates[name], at, report.RegressorInterpolated(name))
		}
		slope := s.Coefficients[j+1]
		for i, v := range covariate.amounts {
			e.amounts[i] += slope * v
		}
		for i, v := range covariate.doubts {
			e.doubts[i] += slope * slope * v
		}
		e.notices = append(e.notices, covariate.notices...)
	}
	return e, nil
}
