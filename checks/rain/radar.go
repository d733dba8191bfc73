package main

import (
	"fmt"
	"log"
	"math"
	"path/filepath"
	"strings"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

// radar scores some events, each given as FILE=CRPS,BRIER with the scores of the forecast to beat.
func (t trial) radar(events []string) {
	const mostCRPS, mostBrier = 0.98, 1.00
	var crpsRatio, brierRatio float64
	for _, event := range events {
		path, scores, _ := strings.Cut(event, "=")
		var peerCRPS, peerBrier float64
		if _, err := fmt.Sscanf(scores, "%g,%g", &peerCRPS, &peerBrier); err != nil {
			log.Fatalf("%s: give an event as FILE=CRPS,BRIER", event)
		}
		fmt.Fprintln(t.Out, filepath.Base(path))
		crps, brier := t.nowcast(readRain(path, "scored"), peerCRPS, peerBrier)
		crpsRatio, brierRatio = crpsRatio+crps/float64(len(events)), brierRatio+brier/float64(len(events))
	}
	t.Add(crpsRatio <= mostCRPS, "radar: the mean ratio of CRPS is %.3f (at most %.2f)", crpsRatio, mostCRPS)
	t.Add(brierRatio <= mostBrier, "radar: the mean ratio of Brier scores is %.3f (at most %.2f)", brierRatio, mostBrier)
}

// nowcast analyses the first half of the scans, and forecasts the cells of the second half that are marked as scored.
// It returns the scores over the peer's. If the velocity varies, it also prints those of a constant one.
func (t trial) nowcast(set dataset.Set, peerCRPS, peerBrier float64) (crpsRatio, brierRatio float64) {
	const threshold = 1.0 // mm/h
	times, scored := design.DistinctTimes(set.Data.T), set.Data.Covariates["scored"]
	set.Data.Covariates = nil
	last := times[len(times)/2-1]
	result, before := t.analysed(rowsOf(set, func(i int) bool { return set.Data.T[i] <= last }), nil)
	at := rowsOf(set, func(i int) bool { return set.Data.T[i] > last && scored[i] == 1 }).Data
	probabilities, weights := quantileRule()
	answers := []analyse.Result{result}
	if result.Fit.Model.HasFlow() {
		answers = []analyse.Result{before, result}
	}
	for _, r := range answers {
		f := predicted(*result.Data, r, at, check.Object{"thresholds": []float64{threshold}, "quantiles": probabilities})
		crps := meanCRPS(f.Quantiles, probabilities, weights, at.Value)
		score, _, _ := brier(f.Exceedance[0], at.Value, threshold)
		crpsRatio, brierRatio = crps/peerCRPS, score/peerBrier
		fmt.Fprintf(t.Out, "     CRPS %.4f, ratio %.3f; Brier %.4f, ratio %.3f; by %s\n", crps, crpsRatio, score, brierRatio, choicesOf(r))
	}
	return crpsRatio, brierRatio
}

// quantileRule is the midpoint rule in the angle whose cosine is 1 − 2p, which crowds the probabilities into the tails.
func quantileRule() (probabilities, weights []float64) {
	const count = 48
	for k := range count {
		sin, cos := math.Sincos(math.Pi * (float64(k) + 0.5) / count)
		probabilities, weights = append(probabilities, (1-cos)/2), append(weights, sin*math.Pi/(2*count))
	}
	return probabilities, weights
}

// meanCRPS integrates twice the quantile loss over the probabilities.
func meanCRPS(quantiles [][]float64, probabilities, weights, truth []float64) (crps float64) {
	for k, p := range probabilities {
		for i, y := range truth {
			excess := quantiles[k][i] - y
			crps += 2 * weights[k] * (max(excess, 0) - p*excess) / float64(len(truth))
		}
	}
	return crps
}
