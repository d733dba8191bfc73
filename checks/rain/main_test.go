package main

import (
	"math"
	"testing"

	"github.com/driftfield/driftfield/internal/data/prepare"
)

func TestTheScoresAreThoseOfAKnownForecast(t *testing.T) {
	probabilities, weights := quantileRule()
	var quantiles [][]float64
	for _, p := range probabilities {
		z := math.Sqrt2 * math.Erfinv(2*p-1)
		quantiles = append(quantiles, []float64{z, 2 * z})
	}
	want := (prepare.NormalCRPS(0.3, 1) + prepare.NormalCRPS(5, 4)) / 2
	if got := meanCRPS(quantiles, probabilities, weights, []float64{0.3, 5}); math.Abs(got/want-1) > 0.002 {
		t.Errorf("the CRPS is %v, not %v", got, want)
	}
	if score, chance, frequency := brier([]float64{0.5, 1}, []float64{0, 2}, 1); score != 0.125 || chance != 0.75 || frequency != 0.5 {
		t.Errorf("got %v, %v and %v", score, chance, frequency)
	}
}
