package engine

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

// A call takes at most mostLayers thresholds, and as many quantiles.
const mostLayers = 1000

func checkThresholds(thresholds []float64, most int) error {
	if len(thresholds) > most || slices.ContainsFunc(thresholds, func(y float64) bool { return math.IsNaN(0 * y) }) {
		return fault.BadOption.Optionf("thresholds", "must list at most %d finite numbers, in the original units", most)
	}
	return nil
}

func checkQuantiles(probabilities []float64) error {
	if len(probabilities) > mostLayers || slices.ContainsFunc(probabilities, func(p float64) bool { return !(min(p, 1-p) >= 1e-15) }) {
		return fault.BadOption.Optionf("quantiles", "must list at most %d probabilities between 0 and 1, as in 0.1 and 0.9", mostLayers)
	}
	return nil
}

// censorAt returns the limit of the data's recipe in the original units, or nil if it has none.
func (req krigingRequest) censorAt() *float64 {
	if req.Data.Recipe == nil {
		return nil
	}
	return req.Data.Recipe.Options.CensorAt
}

// belowLimit gives notice of thresholds that the model cannot tell from the limit at which the data are censored.
func (req krigingRequest) belowLimit(thresholds []float64) []report.Notice {
	if limit := req.censorAt(); limit != nil && len(thresholds) > 0 && slices.Min(thresholds) < *limit {
		return []report.Notice{report.ThresholdBelowLimit(slices.Min(thresholds), *limit)}
	}
	return nil
}

// addChances adds the chance of passing each threshold, and the quantile at each probability.
func (r *reading) addChances(p predict.Prediction, nugget float64, back prepare.Restoration, thresholds, probabilities Floats) error {
	r.Thresholds, r.Probabilities = thresholds, probabilities
	layer := func(of func(i int, mean, variance, at float64) float64, at float64) Floats {
		values := make(Floats, len(p.Mean))
		for i, mean := range p.Mean {
			values[i] = of(i, mean, p.Variance[i]+nugget, at)
		}
		return values
	}
	for _, threshold := range thresholds {
		r.Exceedance = append(r.Exceedance, layer(back.Exceedance, threshold))
	}
	for k, probability := range probabilities {
		if r.Quantiles = append(r.Quantiles, layer(back.Quantile, predict.NormalQuantile(probability))); math.IsInf(slices.Max(r.Quantiles[k]), 0) {
			return predict.ErrNotRestored
		}
	}
	return nil
}
