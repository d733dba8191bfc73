package dataset

import (
	"fmt"
	"math"
	"slices"
)

// Recipe records how a data set was prepared, with all that it takes to undo it.
type Recipe struct {
	Options Preparation `json:"options"`
	Unit    string      `json:"unit,omitempty"` // of the original values
	Steps   []Step      `json:"steps"`
}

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

// Step is one stage of a recipe, with the constants that were fitted for it.
type Step struct {
	Kind string `json:"kind"`
	Text string `json:"text"`

	Offset float64 `json:"offset,omitempty"` // added before a root or a logarithm
	Period float64 `json:"period,omitempty"`

	// Coefficients starts with the constant. Then come the cosine and sine of each harmonic, or each of Names.
	Coefficients []float64 `json:"coefficients,omitempty"`
	Names        []string  `json:"names,omitempty"`
	// Covariates holds those of Names that are properties of a station, such as its height.
	Covariates map[string]*Surface `json:"covariates,omitempty"`

	Sites *Surface `json:"sites,omitempty"`

	// Values has a scale for each of Times, or a mean for each day of a leap year.
	Times    []float64 `json:"times,omitempty"`
	Values   []float64 `json:"values,omitempty"`
	Calendar *Calendar `json:"calendar,omitempty"`
}

// effect is what a step subtracts from each value, or divides it by.
type effect struct {
	amounts  []float64
	doubts   []float64 // the variance of each amount, where some had to be interpolated
	warnings []string
}

func (s Step) divides() bool { return s.Kind == siteScale || s.Kind == timeScale }

// effectAt evaluates a step that shifts or scales. Preparing and restoring both go through it.
func (s Step) effectAt(at Data) (e effect, err error) {
	switch {
	case s.Kind == season && s.Period > 0 && len(s.Coefficients)%2 == 1:
		waves := make([]float64, len(s.Coefficients)-1)
		e.amounts = overTimes(at.T, func(t float64) float64 {
			fillWaves(waves, t/s.Period)
			return s.Coefficients[0] + dot(s.Coefficients[1:], waves)
		})
	case s.Kind == calendarDays && s.Calendar != nil && len(s.Values) == daysInLeapYear:
		e.amounts = overTimes(at.T, func(t float64) float64 { return s.Values[s.Calendar.dayOfLeapYear(t)] })
	case s.Kind == regression && len(s.Coefficients) == len(s.Names)+1:
		return s.regressionAt(at)
	case s.Kind == siteMeans && s.Sites.isWhole():
		return s.Sites.effectAt(at, "Away from the stations, their means are interpolated, and the intervals allow for that."), nil
	case s.Kind == siteScale && s.Sites.isWhole():
		return s.Sites.effectAt(at, "Away from the stations, their standard deviations are interpolated."), nil
	case s.Kind == timeScale && len(s.Times) > 0 && len(s.Times) == len(s.Values):
		e.amounts = overTimes(at.T, s.scaleAt)
		if slices.ContainsFunc(at.T, func(t float64) bool { return t < s.Times[0] || t > s.Times[len(s.Times)-1] }) {
			e.warnings = []string{fmt.Sprintf("Outside the record, a time's scale is unknown: that of the nearest %s stands in.",
				plural(min(nearestScales, len(s.Times)), "time"))}
		}
	default:
		err = fmt.Errorf("the step %q of data.recipe is unknown or incomplete: prepare the data again", s.Kind)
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
func (s Step) scaleAt(t float64) float64 {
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

func (s Step) regressionAt(at Data) (effect, error) {
	e := effect{amounts: slices.Repeat(s.Coefficients[:1], at.Len()), doubts: make([]float64, at.Len())}
	columns := at.Regressors()
	for j, name := range s.Names {
		covariate := effect{amounts: columns[name]}
		if covariate.amounts == nil {
			if !s.Covariates[name].isWhole() {
				return e, fmt.Errorf("the recipe took out a regression on %q, so the original units need its value at each new point: "+
					"add it to at.covariates", name)
			}
			covariate = s.Covariates[name].effectAt(at,
				fmt.Sprintf("Away from the stations, %q is interpolated, and the intervals allow for that. Its true values would do better.", name))
		}
		slope := s.Coefficients[j+1]
		for i, v := range covariate.amounts {
			e.amounts[i] += slope * v
		}
		for i, v := range covariate.doubts {
			e.doubts[i] += slope * slope * v
		}
		e.warnings = append(e.warnings, covariate.warnings...)
	}
	return e, nil
}
