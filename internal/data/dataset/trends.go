package dataset

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/data/table"
)

// fitSeason fits a constant and the first harmonics of a period to all places together.
// On a complete panel that is the fit to the average of the stations.
func (s *Set) fitSeason(d Data, harmonics int, period float64) (Step, error) {
	unit, known := timeUnitCalled(s.Units.Time)
	cycle := fmt.Sprintf("cycle of length %g", period)
	if known {
		cycle = fmt.Sprintf("%g-%s cycle", period, unit.name)
	}
	if period == 0 {
		if !known {
			return Step{}, errors.New("the unit of time is unknown, so a year is too: set period to the length of the cycle in units of t")
		}
		period, cycle = year/unit.seconds, "yearly cycle"
	}
	line, dependent := leastSquares(d.Value, 2*harmonics, func(i int, row []float64) {
		if i == 0 || d.T[i] != d.T[i-1] {
			fillWaves(row, d.T[i]/period)
		}
	})
	if dependent != none {
		return Step{}, fmt.Errorf("the times, %s, are too few or cover too little of the %s to fit %s: take fewer, or set another period",
			s.Units.span(d.T), cycle, plural(harmonics, "harmonic"))
	}
	text := fmt.Sprintf("Subtracted a %s with %s, fitted to all sites together, %s.", cycle, plural(harmonics, "harmonic"), share(line.explained))
	if slices.Max(d.T)-slices.Min(d.T) < 0.9*period {
		text += " The data cover only part of a cycle, so it should not be carried far beyond them."
	}
	return Step{Kind: season, Text: text, Period: period, Coefficients: line.coefficients}, nil
}

// fitCalendarDays finds the mean of each date of the year. 29 February, being rare, takes the mean of its neighbours.
func (s *Set) fitCalendarDays(d Data) (Step, error) {
	c, dated := s.Units.calendar()
	if !dated {
		return Step{}, errors.New("calendarDays needs dates, but the times of the data are plain numbers: use harmonics with a period")
	}
	days := make([]int32, d.Len())
	for i, day := range overTimes(d.T, func(t float64) float64 { return float64(c.dayOfLeapYear(t)) }) {
		days[i] = int32(day)
	}
	means := make([]float64, daysInLeapYear)
	for day, group := range groupMoments(d.Value, days, daysInLeapYear) {
		if means[day] = group.mean; group.count == 0 && day != leapDay {
			return Step{}, fmt.Errorf("calendarDays needs every day of the year, but no observation falls on %s: use harmonics instead",
				time.Date(2000, 1, 1+day, 0, 0, 0, 0, time.UTC).Format("2 January"))
		}
	}
	means[leapDay] = (means[leapDay-1] + means[leapDay+1]) / 2
	return Step{Kind: calendarDays, Text: "Subtracted the mean of each day of the year, over all sites and years.", Values: means, Calendar: &c}, nil
}

func fitRegression(d Data, names []string) (Step, error) {
	const mostCovariates = 100
	if len(names) > mostCovariates {
		return Step{}, fmt.Errorf("regress has %d covariates, and the limit is %d", len(names), mostCovariates)
	}
	available := d.Regressors()
	var columns [][]float64
	for _, name := range names {
		if available[name] == nil {
			return Step{}, fmt.Errorf("regress has %q, but the data have only %s", name, table.Quoted(slices.Sorted(maps.Keys(available))))
		}
		columns = append(columns, available[name])
	}
	line, dependent := leastSquares(d.Value, len(names), func(i int, row []float64) {
		for j, column := range columns {
			row[j] = column[i]
		}
	})
	if dependent != none {
		return Step{}, fmt.Errorf("%q is constant, or follows from the covariates before it: leave it out of regress", names[dependent])
	}
	step := Step{Kind: regression, Names: names, Coefficients: line.coefficients, Covariates: map[string]*Surface{}}
	p := findPlaces(d)
	var slopes []string
	for j, name := range names {
		slopes = append(slopes, fmt.Sprintf("%s (slope %s)", name, rounded(line.coefficients[j+1])))
		if atSites := pick(columns[j], p.first); d.Covariates[name] != nil && len(atSites) <= mostSites &&
			slices.Equal(pick(atSites, p.of), columns[j]) {
			step.Covariates[name] = newSurface(d, p.first, atSites)
		}
	}
	step.Text = fmt.Sprintf("Subtracted a regression on %s, %s.", listed(slopes), share(line.explained))
	return step, nil
}

// moments describes a group of values.
type moments struct {
	count                int
	mean, squares, power float64 // the sums of squares about the mean, and about 0
}

func (m moments) deviation() float64 { return math.Sqrt(m.squares / float64(m.count-1)) }

// fewest is how many observations it takes to estimate the mean or the scale of a group.
const fewest = 3

func (m moments) hasMean() bool  { return m.count >= fewest }
func (m moments) hasScale() bool { return m.hasMean() && m.squares > 1e-24*m.power }

func groupMoments(values []float64, groupOf []int32, groups int) []moments {
	all := make([]moments, groups)
	for i, v := range values {
		m := &all[groupOf[i]]
		m.count++
		step := v - m.mean
		m.mean += step / float64(m.count)
		m.squares += step * (v - m.mean)
		m.power += v * v
	}
	return all
}

// estimates returns a statistic of the groups that are usable, and a sentence about the others.
// It fails unless the usable ones hold most of the observations.
func estimates(groups []moments, noun string, usable func(moments) bool, statistic func(moments) float64) (
	used []int32, values []float64, note string, ok bool) {
	balance := 0
	for i, m := range groups {
		if usable(m) {
			used, values, balance = append(used, int32(i)), append(values, statistic(m)), balance+m.count
		} else {
			balance -= m.count
		}
	}
	if rest := len(groups) - len(used); rest > 0 {
		note = fmt.Sprintf(" For %s with too little data, it was interpolated from the others.", plural(rest, noun))
	}
	return used, values, note, balance > 0
}

func fitSiteMeans(d Data) (Step, error) {
	p := findPlaces(d)
	used, means, note, ok := estimates(groupMoments(d.Value, p.of, len(p.first)), "site", moments.hasMean, func(m moments) float64 { return m.mean })
	if !ok {
		return Step{}, fmt.Errorf("siteMeans needs stations, but most places have fewer than %d observations: regress on x and y instead", fewest)
	}
	text := fmt.Sprintf("Subtracted each site’s mean, %s.%s", spread(means), note)
	return Step{Kind: siteMeans, Text: text, Sites: newSurface(d, pick(p.first, used), means)}, nil
}

func fitSiteScales(d Data) (Step, error) {
	p := findPlaces(d)
	used, scales, note, ok := estimates(groupMoments(d.Value, p.of, len(p.first)), "site", moments.hasScale, moments.deviation)
	if !ok {
		return Step{}, fmt.Errorf("scaling by site needs stations, but most places have fewer than %d observations, or equal ones", fewest)
	}
	text := fmt.Sprintf("Divided by each site’s standard deviation, %s.%s", spread(scales), note)
	return Step{Kind: siteScale, Text: text, Sites: newSurface(d, pick(p.first, used), scales)}, nil
}

func (s *Set) fitTimeScales(d Data) (Step, error) {
	times, timeOf := distinct(slices.Clone(d.T)), make([]int32, d.Len())
	for i, t := range d.T {
		at, _ := slices.BinarySearch(times, t)
		timeOf[i] = int32(at)
	}
	noun := "time"
	if s.Units.Time == "day" && len(times) > 1 && times[1]-times[0] == 1 {
		noun = "day"
	}
	used, scales, note, ok := estimates(groupMoments(d.Value, timeOf, len(times)), noun, moments.hasScale, moments.deviation)
	if !ok {
		return Step{}, fmt.Errorf("scaling by time needs sites that report together, but most times have fewer than %d observations, or equal ones", fewest)
	}
	text := fmt.Sprintf("Divided by each %s’s standard deviation over the sites, %s.%s", noun, spread(scales), note)
	return Step{Kind: timeScale, Text: text, Times: pick(times, used), Values: scales}, nil
}
