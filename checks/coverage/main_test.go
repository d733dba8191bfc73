package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// This is the check in small. With 16 sets, a true rate of 95% gives less than 68% once in 12,000
// times, and the root mean square of 32 standard normals has a standard deviation of 0.125.
// Standard errors that were wrong by a factor of two, either way, would fail.
func TestIntervalsHoldTheTruthAndAreNoWiderThanTheyNeedBe(t *testing.T) {
	for _, trial := range trials {
		if !slices.Contains([]string{"gaps", "on edges"}, trial.name) {
			continue
		}
		t.Run(trial.name, func(t *testing.T) {
			t.Parallel()
			m, err := measure(rand.New(rand.NewPCG(1, 0)), trial, 16)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%v: %+v", columns, m)
			rates := slices.Delete(m.rates, slices.Index(columns, "ratio"), judged)
			if !(slices.Min(rates) >= 68 && stat.Mean(rates, nil) >= 86 && m.withheld < 10 && 0.6 < m.standardised && m.standardised < 1.45) {
				t.Fail()
			}
		})
	}
}
