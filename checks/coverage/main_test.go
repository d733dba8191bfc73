package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// This is the check in small. With 25 sets, a true rate of 95% gives less than 76% once in 6,000
// times, and the root mean square of 50 standard normals has a standard deviation of 0.1.
// Standard errors that were wrong by a factor of two, either way, would fail.
func TestIntervalsHoldTheTruthAndAreNoWiderThanTheyNeedBe(t *testing.T) {
	for name, layout := range map[string]func(*rand.Rand) []form.Point{
		"stations":  func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 12, 60, 2) },
		"scattered": func(rng *rand.Rand) []form.Point { return synthetic.Scattered(rng, 2, 300, 3) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 0))
			rates, standardised, err := measure(rng, layout(rng), 25)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%v cover %v%%; the velocity errs by %.2f standard errors", columns, rates, standardised)
			if slices.Min(rates) < 76 || stat.Mean(rates, nil) < 86 || !(0.65 < standardised && standardised < 1.4) {
				t.Fail()
			}
		})
	}
}
