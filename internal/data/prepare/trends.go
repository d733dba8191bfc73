package prepare

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// fitCalendarDays finds the mean of each date of the year. 29 February, being rare, takes the mean of its neighbours.
func (s *preparer) fitCalendarDays(d sample) (dataset.Step, error) {
	c, dated := s.Units.Calendar()
	if !dated {
		return dataset.Step{}, fault.BadOption.Optionf("calendarDays", "needs dates, but the times of the data are plain numbers: use harmonics with a period")
	}
	days := make([]int32, d.Len())
	for i, day := range overTimes(d.T, func(t float64) float64 { return float64(dayOfLeapYear(c, t)) }) {
		days[i] = int32(day)
	}
	means := make([]float64, daysInLeapYear)
	for day, group := range groupMoments(d.Value, days, daysInLeapYear) {
		if means[day] = group.mean; group.count == 0 && day != leapDay {
			return dataset.Step{}, fault.TooFewData.Optionf("calendarDays", "needs every day of the year, but no observation falls on %s: use harmonics instead",
				time.Date(2000, 1, 1+day, 0, 0, 0, 0, time.UTC).Format("2 January"))
		}
	}
	means[leapDay] = (means[leapDay-1] + means[leapDay+1]) / 2
	return dataset.Step{Kind: calendarDays, Text: report.CalendarDaysStep(), Values: means, Calendar: &c}, nil
}

func fitRegression(d dataset.Data, names []string) (dataset.Step, error) {
	const mostCovariates = 100
	if len(names) > mostCovariates {
		return dataset.Step{}, fault.BadOption.Optionf("regress", "has %d covariates, and the limit is %d", len(names), mostCovariates)
	}
	available := d.Regressors()
	var columns [][]float64
	for _, name := range names {
		if available[name] == nil {
			return dataset.Step{}, fault.BadOption.Optionf("regress", "has %q, but the data have only %s", name, fault.Quoted(slices.Sorted(maps.Keys(available))))
		}
		columns = append(columns, available[name])
	}
	line, dependent := leastSquares(d.Value, len(names), 0, func(i int, row []float64) {
		for j, column := range columns {
			row[j] = column[i]
		}
	})
	if dependent != none {
		return dataset.Step{}, fault.BadOption.Errorf("%q is constant, or follows from the covariates before it: leave it out of regress", names[dependent])
	}
	step := dataset.Step{Kind: regression, Names: names, Coefficients: line.coefficients, Covariates: map[string]*dataset.Surface{}}
	p := d.Places()
	for j, name := range names {
		if atSites := dataset.Pick(columns[j], p.First); d.Covariates[name] != nil && len(atSites) <= dataset.MostSites &&
			slices.Equal(dataset.Pick(atSites, p.Of), columns[j]) {
			step.Covariates[name] = newSurface(d, p.First, atSites)
		}
	}
	step.Text = report.RegressionStep(names, line.coefficients[1:], line.explained)
	return step, nil
}

// moments describes a group of values.
type moments struct {
	count, censored      int
	mean, squares, power float64 // the sums of squares about the mean, and about 0
}

func (m moments) deviation() float64 { return math.Sqrt(m.squares / float64(m.count-1)) }

// fewest is how many observations it takes to estimate the mean or the scale of a group.
const fewest = 3

func (m moments) hasMean() bool  { return m.count >= fewest }
func (m moments) hasScale() bool { return m.count-m.censored >= fewest && m.squares > 1e-24*m.power }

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

func momentsOf(values []float64) moments {
	return groupMoments(values, make([]int32, len(values)), 1)[0]
}

// timesOf returns the position of each time among the distinct ones.
func timesOf(times, distinct []float64) []int32 {
	positions := make([]int32, len(times))
	for i, t := range times {
		at, _ := slices.BinarySearch(distinct, t)
		positions[i] = int32(at)
	}
	return positions
}

// estimates returns a statistic of the groups that are usable.
// It fails unless the usable ones hold most of the observations.
func estimates(groups []moments, usable func(moments) bool, statistic func(moments) float64) (used []int32, values []float64, ok bool) {
	balance := 0
	for i, m := range groups {
		if usable(m) {
			used, values, balance = append(used, int32(i)), append(values, statistic(m)), balance+m.count
		} else {
			balance -= m.count
		}
	}
	return used, values, balance > 0
}

func fitSiteMeans(d sample) (dataset.Step, error) {
	p := d.Places()
	used, means, ok := estimates(groupMoments(d.Value, p.Of, len(p.First)), moments.hasMean, func(m moments) float64 { return m.mean })
	if !ok {
		return dataset.Step{}, fault.TooFewData.Optionf("siteMeans", "needs stations, but most places have fewer than %d observations: regress on x and y instead", fewest)
	}
	text := report.SiteMeansStep(means, len(p.First)-len(used))
	return dataset.Step{Kind: siteMeans, Text: text, Sites: newSurface(d.Data, dataset.Pick(p.First, used), means)}, nil
}

func fitSiteScales(d sample) (dataset.Step, error) {
	p := d.Places()
	used, scales, ok := estimates(d.moments(p.Of, len(p.First)), moments.hasScale, moments.deviation)
	if !ok {
		return dataset.Step{}, fault.TooFewData.Errorf("scaling by site needs stations, but most places have fewer than %d observations that are not censored, or equal ones", fewest)
	}
	text := report.SiteScalesStep(scales, len(p.First)-len(used))
	return dataset.Step{Kind: siteScale, Text: text, Sites: newSurface(d.Data, dataset.Pick(p.First, used), scales)}, nil
}

func (s *preparer) fitTimeScales(d sample) (dataset.Step, error) {
	times := design.DistinctTimes(d.T)
	used, scales, ok := estimates(d.moments(timesOf(d.T, times), len(times)), moments.hasScale, moments.deviation)
	if !ok {
		return dataset.Step{}, fault.TooFewData.Errorf("scaling by time needs sites that report together, but most times have fewer than %d observations that are not censored, or equal ones", fewest)
	}
	text := report.TimeScalesStep(scales, len(times)-len(used), s.Units.Time == "day" && len(times) > 1 && times[1]-times[0] == 1)
	return dataset.Step{Kind: timeScale, Text: text, Times: dataset.Pick(times, used), Values: scales}, nil
}
