package main

import (
	"math"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// More than anyRain, in mm, is a wet day.
const anyRain, heavyRain = 0.15, 10.0

// hiddenGauges hides every fourth gauge, in order of appearance, and predicts it on all days from the rest.
func (t trial) hiddenGauges(set dataset.Set) {
	const mostBrier, mostBias = 0.0865, 0.04
	site := set.Data.Places().Of
	hidden := rowsOf(set, func(i int) bool { return site[i]%4 == 3 }).Data
	r, _ := t.analysed(rowsOf(set, func(i int) bool { return site[i]%4 != 3 }), nil)
	chances := predicted(*r.Data, r, hidden, check.Object{"thresholds": []float64{anyRain, heavyRain}}).Exceedance
	score, chance, frequency := brier(chances[0], hidden.Value, anyRain)
	heavy, _, _ := brier(chances[1], hidden.Value, heavyRain)
	t.Add(score <= mostBrier, "hidden gauges: the Brier score of rain is %.4f (at most %g), and of over %g mm %.4f, by %s", score, mostBrier, heavyRain, heavy, choicesOf(r))
	t.Add(math.Abs(chance-frequency) <= mostBias, "hidden gauges: the mean chance of rain is %.1f%%, and it rains on %.1f%% of the days (within %g points)",
		100*chance, 100*frequency, 100*mostBias)
}

// tomorrow analyses the first two thirds of the days, and forecasts each later one from the days before it.
// The climatology to beat knows how often it rains on those later days.
func (t trial) tomorrow(set dataset.Set) {
	days := design.DistinctTimes(set.Data.T)
	first := 2 * len(days) / 3
	r, _ := t.analysed(set, days[first-1])
	var chances, truth []float64
	for _, day := range days[first:] {
		past := rowsOf(r.Data.Set(), func(i int) bool { return r.Data.T[i] < day })
		past.Recipe = new(*past.Recipe)
		past.Recipe.HoldOutAfter = nil
		at := rowsOf(set, func(i int) bool { return set.Data.T[i] == day }).Data
		f := predicted(past.Exchange(), r, at, check.Object{"thresholds": []float64{anyRain}, "mean": r.Fit.Mean.Value})
		chances, truth = append(chances, f.Exceedance[0]...), append(truth, at.Value...)
	}
	score, _, frequency := brier(chances, truth, anyRain)
	climatology := frequency * (1 - frequency)
	t.Add(score < climatology, "tomorrow: the Brier score of rain on %d days is %.4f (below climatology's %.4f), by %s", len(days)-first, score, climatology, choicesOf(r))
}
