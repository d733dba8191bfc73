package main

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// This is the check in small. Of 14 fields that stand still, a true rate of 3% calls more than 2 clear once in 130 times.
func TestADriftIsClearWhereThereIsOneAndSeldomElsewhere(t *testing.T) {
	rng, falselyClear := rand.New(rand.NewPCG(1, 0)), 0.0
	for i, f := range slices.Concat(still, moving) {
		for _, l := range []layout{layouts[i%3], layouts[3]} {
			found, err := measure(rng, l, f, "l-matern", 1)
			if err != nil {
				t.Fatal(err)
			}
			if i < len(still) {
				falselyClear += found.clear
			} else if found.clear == 0 {
				t.Errorf("the drift of a %s field on %s is not clear", f.name, l.name)
			}
		}
	}
	if falselyClear > 2 {
		t.Errorf("%v fields that stand still have a clear drift", falselyClear)
	}
}
