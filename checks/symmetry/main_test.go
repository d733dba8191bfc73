package main

import (
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// This is the check in small: each layout meets one symmetric field, in turn, for 100 draws. At a true
// level of 5%, one case passes 14% once in 7,000 times, and the mean has a standard deviation of 0.8 points.
func TestTheTestKeepsItsLevel(t *testing.T) {
	symmetric, mean := fields[:len(fields)-1], 0.0
	for i, l := range layouts {
		rng, f := rand.New(rand.NewPCG(1, uint64(i))), symmetric[i%len(symmetric)]
		rate, err := rejections(rng, likelihood.NewLayout(l.points(rng), l.dim), f, 100)
		if t.Logf("%s, %s: %.0f%%", l.name, f.name, 100*rate); err != nil || rate > 0.14 {
			t.Errorf("%s, %s: rejected %v of the time, %v", l.name, f.name, rate, err)
		}
		mean += rate / float64(len(layouts))
	}
	if mean < 0.02 || mean > 0.08 {
		t.Errorf("rejected %.1f%% of all symmetric draws, which is outside 2 to 8%%", 100*mean)
	}
}

func TestTheTestFindsAPlainDrift(t *testing.T) {
	rng, l := rand.New(rand.NewPCG(1, 0)), layouts[0]
	rate, err := rejections(rng, likelihood.NewLayout(l.points(rng), l.dim), fields[len(fields)-1], 50)
	if err != nil || rate < 0.9 {
		t.Errorf("rejected %v of the time, %v", rate, err)
	}
}
