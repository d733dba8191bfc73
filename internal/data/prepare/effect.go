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
	selection    = "select"
	squareRoot   = "sqrt"
	logarithm    = "log"
	season       = "season"
	calendarDays = "calendarDays"
	regression   = "regression"
	siteMeans    = "siteMeans"
	siteScale    = "siteScale"
	timeScale    = "timeScale"
)

// effect is what a step subtracts from each value, or divides it by.
type effect struct {
	amounts []float64
	doubts  []float64 // the variance of each amount, where some had to be interpolated
	notices []report.Notice
}

func divides(s dataset.Step) bool { return s.Kind == siteScale || s.Kind == timeScale }

// effectOf evaluates a step that shifts or scales. Preparing and restoring both go through it.
func effectOf(s dataset.Step, at dataset.Data) (e effect, err error) {
	switch {
	case s.Kind == season && s.Period > 0 && len(s.Coefficients)%2 == 1:
		waves := make([]float64, len(s.Coefficients)-1)
		e.amounts = overTimes(at.T, func(t float64) float64 {
			fillWaves(waves, t/s.Period)
			return s.Coefficients[0] + dot(s.Coefficients[1:], waves)
		})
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

// fillWaves writes cos 2πc, sin 2πc, cos 4πc, … for a count of cycles c.
func fillWaves(waves []float64, cycles float64) {
	sin, cos := math.Sincos(2 * math.Pi * cycles)
	s, c := sin, cos
	for k := 0; k < len(waves); k += 2 {
		waves[k], waves[k+1] = c, s
		s, c = s*cos+c*sin, c*cos-s*sin
	}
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
