package prepare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// censor marks the readings at or below a limit, and gives them the limit as their value.
func (s *preparer) censor(limit float64, training []int32) error {
	d := &s.Data
	if d.CountCensored() > 0 {
		return fault.BadOption.Optionf("censorAt", "is not needed, since data.censored marks the censored readings already: leave out one or the other")
	}
	d.Recorded, d.Censored = slices.Clone(d.Value), make([]bool, d.Len())
	for i, v := range d.Value {
		if v <= limit+1e-7*math.Abs(limit) { // a file may hold its numbers in single precision
			d.Censored[i], d.Value[i] = true, limit
		}
	}
	// A handful of readings can be prepared for a given model, whereas a long record that is nearly all censored is a mistake.
	known := s.rows(training)
	if known.Len() > 100 || known.CountCensored() == known.Len() {
		if err := known.CheckEnoughUncensored(); err != nil {
			return err
		}
	}
	s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{
		Kind: censoring, Text: report.CensorStep(limit, d.CountCensored(), d.Len()), Limit: &limit, Floor: new(floorOf(known, limit)),
	})
	return nil
}

// floorOf returns the value with which censored readings are usually recorded, or the limit if there is no such value.
func floorOf(d dataset.Data, limit float64) float64 {
	counts, floor, most := map[float64]int{}, limit, 0
	for i, v := range d.Recorded {
		if d.Censored[i] {
			if counts[v]++; counts[v] > most {
				floor, most = v, counts[v]
			}
		}
	}
	if censored := d.CountCensored(); most < censored && most < max(2, censored/10) {
		return limit
	}
	return min(floor, limit)
}

// sample is the rows from which a step is estimated. A censored reading stands in it with its expected value.
type sample struct {
	dataset.Data
	unseen []float64 // the variance of each censored reading about that value; nil if there is none
}

// moments is [groupMoments] with the expected squares of the censored readings.
func (d sample) moments(groupOf []int32, groups int) []moments {
	all := groupMoments(d.Value, groupOf, groups)
	for i, variance := range d.unseen {
		if m := &all[groupOf[i]]; d.Censored[i] {
			m.censored, m.squares, m.power = m.censored+1, m.squares+variance, m.power+variance
		}
	}
	return all
}

// fitter estimates one step.
type fitter func(sample) (dataset.Step, error)

// fitAllowingForLimits fits a step by maximum likelihood for normal readings of which some are censored, which is Tobit
// regression. The EM algorithm does it with the same fitter as serves exact readings. A step that subtracts takes
// the readings to have one variance, or one for each site if they are to be scaled by site.
func fitAllowingForLimits(fit fitter, d dataset.Data, bySite bool) (step dataset.Step, err error) {
	if d.CountCensored() == 0 {
		return fit(sample{Data: d})
	}
	together := make([]int32, d.Len())
	sites := d.Places().Of
	_, err = maximiseCensored(d, func(expected sample, means, logSDs []float64) (err error) {
		var e effect
		if step, err = fit(expected); err == nil {
			e, err = effectOf(step, d)
		}
		switch {
		case err != nil:
			return err
		case !divides(step) && bySite:
			copy(means, e.amounts)
			expected.spreadAbout(means, sites, logSDs)
			return nil
		case !divides(step):
			copy(means, e.amounts)
			expected.spreadAbout(means, together, logSDs)
			return nil
		case step.Kind == siteScale:
			expected.groupMeans(sites, means)
		case step.Kind == timeScale:
			expected.groupMeans(timesOf(d.T, design.DistinctTimes(d.T)), means)
		}
		for i, sd := range e.amounts {
			logSDs[i] = math.Log(sd)
		}
		return nil
	})
	return step, err
}

// CensoredMoments returns the mean and standard deviation of the normal distribution that best explains readings of which some are censored.
func CensoredMoments(d dataset.Data) (mean, sd float64) {
	if d.CountCensored() == 0 {
		m := momentsOf(d.Value)
		return m.mean, math.Sqrt(m.squares / float64(m.count))
	}
	together := make([]int32, d.Len())
	law, _ := maximiseCensored(d, func(expected sample, means, logSDs []float64) error {
		expected.groupMeans(together, means)
		expected.spreadAbout(means, together, logSDs)
		return nil
	})
	return law[0], math.Exp(law[d.Len()])
}

// Filled returns the values with each censored one at its expectation under the normal distribution of [CensoredMoments].
// They serve methods that need plain numbers. Without censored readings, they are the data's own slice.
func Filled(d dataset.Data) []float64 {
	if d.CountCensored() == 0 {
		return d.Value
	}
	values := slices.Clone(d.Value)
	mean, sd := CensoredMoments(d)
	for i, limit := range values {
		if d.Censored[i] {
			below, _ := TruncatedMoments((limit - mean) / sd)
			values[i] = mean + sd*below
		}
	}
	return values
}

// groupMeans writes for each reading the mean of its group.
func (d sample) groupMeans(groupOf []int32, means []float64) {
	groups := groupMoments(d.Value, groupOf, int(slices.Max(groupOf))+1)
	for i, group := range groupOf {
		means[i] = groups[group].mean
	}
}

// spreadAbout writes for each reading the logarithm of its group's root mean square about some means.
// A group that is censored almost throughout has no spread of its own, and takes that of all the readings.
func (d sample) spreadAbout(means []float64, groupOf []int32, logSDs []float64) {
	residuals := d
	residuals.Value = floats.SubTo(make([]float64, d.Len()), d.Value, means)
	groups := residuals.moments(groupOf, int(slices.Max(groupOf))+1)
	spreads, pooled := make([]float64, len(groups)), 1e-300
	for _, m := range groups {
		pooled += m.power / float64(d.Len())
	}
	for group, m := range groups {
		if spreads[group] = math.Log(pooled) / 2; m.hasScale() {
			spreads[group] = math.Log(m.power/float64(m.count)) / 2
		}
	}
	for i, group := range groupOf {
		logSDs[i] = spreads[group]
	}
}

// maximiseCensored runs the EM algorithm, given its M step, and returns each reading's mean and then the logarithm of
// each one's standard deviation. Plain EM crawls where most readings are censored, so every second step is extrapolated,
// as in SQUAREM (Varadhan and Roland, 2008).
func maximiseCensored(d dataset.Data, maximise func(expected sample, means, logSDs []float64) error) (law []float64, err error) {
	const mostRounds, longestLeap, tolerance = 40, 30, 1e-4
	// A site that is dry throughout has no lowest mean that fits, so none is put further below its limit than this many standard deviations.
	const deepest = 3
	n := d.Len()
	expected := sample{d, make([]float64, n)}
	expected.Value = slices.Clone(d.Value)
	advance := func(from []float64) []float64 {
		last := none // the latest censored reading, which often has the same limit and law
		for i := 0; i < n && from != nil; i++ {
			switch {
			case !d.Censored[i]:
			case last != none && d.Value[i] == d.Value[last] && from[i] == from[last] && from[n+i] == from[n+last]:
				expected.Value[i], expected.unseen[i] = expected.Value[last], expected.unseen[last]
			default:
				sd := math.Exp(from[n+i])
				limit := min((d.Value[i]-from[i])/sd, deepest)
				mean, variance := TruncatedMoments(limit)
				expected.Value[i], expected.unseen[i], last = d.Value[i]+sd*(mean-limit), sd*sd*variance, i
			}
		}
		to := make([]float64, 2*n)
		if err == nil {
			err = maximise(expected, to[:n], to[n:])
		}
		return to
	}
	law = advance(nil)
	unit := math.Exp(slices.Max(law[n:]))
	for round := 0; round < mostRounds && err == nil; round++ {
		second := advance(law)
		third := advance(second)
		var stride, bend float64
		for i := range law {
			r, v := second[i]-law[i], third[i]-2*second[i]+law[i]
			if i < n {
				r, v = r/unit, v/unit
			}
			stride, bend = stride+r*r, bend+v*v
		}
		if !(stride > tolerance*tolerance*float64(n)) {
			return third, err
		}
		leap := max(1, min(math.Sqrt(stride/bend), longestLeap, float64(2+4*round)))
		for i := range law {
			law[i] += 2*leap*(second[i]-law[i]) + leap*leap*(third[i]-2*second[i]+law[i])
		}
		law = advance(law)
	}
	return law, err
}
