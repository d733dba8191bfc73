package prepare

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// fitSeasonalScale fits harmonics to the logarithm of the variance of centred values, for all sites together.
// The scale stays between the least and the greatest that the record has, so part of a cycle cannot run away.
func (s *preparer) fitSeasonalScale(d sample, o dataset.Preparation) (dataset.Step, error) {
	const mostHarmonics = 2 // a variance is less well known than a mean
	cycles := o.AllCycles()
	if len(cycles) == 0 {
		cycles = []dataset.Cycle{{Harmonics: mostHarmonics}}
	}
	for j := range cycles {
		cycles[j].Harmonics = min(cycles[j].Harmonics, mostHarmonics)
	}
	b, err := s.seasonsFor(d.Data, cycles, false)
	if err != nil {
		return dataset.Step{}, err
	}
	times := design.DistinctTimes(d.T)
	groups := d.moments(timesOf(d.T, times), len(times))
	coefficients, ok := b.fitLogVariance(times, groups)
	if !ok {
		return dataset.Step{}, fault.TooFewData.Optionf("seasonalVariance", "needs values that vary about their cycles, at times that cover them")
	}
	curve := b.curve(coefficients, times)
	least, greatest := math.Exp(slices.Min(curve)/2), math.Exp(slices.Max(curve)/2)
	return dataset.Step{
		Kind: seasonalScale, Text: report.SeasonalScaleStep(b.names, least, greatest),
		Cycles: b.cycles, Coefficients: coefficients, Values: []float64{least, greatest},
	}, nil
}

// fitLogVariance maximises the normal likelihood of values with mean 0, by Newton's method with halved steps.
// Each square gains a small share of the mean square, so that a season in which nothing varies keeps a scale.
func (b basis) fitLogVariance(times []float64, groups []moments) (coefficients []float64, ok bool) {
	var count, power float64
	for _, m := range groups {
		count, power = count+float64(m.count), power+m.power
	}
	if !(power > 0) {
		return nil, false
	}
	n, floor := b.size(), 1e-4*power/count
	squares := func(i int) float64 { return groups[i].power + floor*float64(groups[i].count) }
	deviance := func(coefficients []float64) (sum float64) {
		for i, logVariance := range b.curve(coefficients, times) {
			sum += float64(groups[i].count)*logVariance + squares(i)*math.Exp(-logVariance)
		}
		return sum / count
	}
	coefficients = make([]float64, n)
	coefficients[0] = math.Log(power / count)
	for range 100 {
		curvature, step := linalg.New(n, n), linalg.New(n, 1)
		b.each(times, func(i int, row []float64) {
			ratio := squares(i) * math.Exp(-dot(row, coefficients))
			for j, a := range row {
				step.Row(j)[0] += a * (ratio - float64(groups[i].count))
				for k := j; k < n; k++ {
					curvature.Row(j)[k] += ratio * a * row[k]
				}
			}
		})
		for j := range n {
			curvature.Row(j)[j] += 1e-9 * count // a sine may be 0 at every reading
		}
		if !solve(curvature, step) {
			return nil, false
		}
		const rounding = 1e-12
		before, gain, next := deviance(coefficients), math.Inf(-1), make([]float64, n)
		for share := 1.0; !(gain > -rounding) && share > 1e-6; share /= 2 {
			for j := range next {
				next[j] = coefficients[j] + share*step.At(j, 0)
			}
			gain = before - deviance(next)
		}
		if gain > -rounding {
			coefficients = next
		}
		if !(gain > 1e-10) {
			break
		}
	}
	return coefficients, true
}
