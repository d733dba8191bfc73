package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// This is the check in small: a wet and a dry field, and a dry one again with its limits taken as readings.
func TestParametersAreRecoveredFromADryField(t *testing.T) {
	rng, points := rand.New(rand.NewPCG(1, 0)), grid(10, 4)
	factor, censored, naive := synthetic.Factor(truth, 2, points), newTally(), newTally()
	for _, share := range []float64{0.3, 0.8} {
		if err := measure(rng, points, factor, share, false, censored); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range names {
		for _, miss := range censored.errors[name] {
			if !(math.Abs(miss) < 3.5) {
				t.Errorf("the %s is %.1f standard errors from the truth", name, miss)
			}
		}
	}
	if len(censored.errors["variance"]) != 2 || len(censored.errors["velocity"]) != 4 {
		t.Errorf("some estimates have no interval: %v", censored.errors)
	}
	if err := measure(rng, points, factor, 0.8, true, naive); err != nil || naive.errors["mean"][0] < 10 {
		t.Errorf("without censoring the errors are only %v: %v", naive.errors, err)
	}
}
