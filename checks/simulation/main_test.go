package main

import (
	"testing"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/kernels"
)

// This is the check in small: fewer draws, waves and neighbours, and one dimension for each family.
func TestDrawsHaveTheCovarianceOfEveryFamily(t *testing.T) {
	for i, family := range kernels.Families() {
		for _, method := range []simulate.Method{{Kind: simulate.Exact}, {Kind: simulate.Waves, Waves: 256}, {Kind: simulate.Vecchia, Neighbors: 5}} {
			estimates, err := measure(family, 1+i%3, method, 50)
			if err != nil {
				t.Fatalf("%s, %s: %v", family.ID, method.Kind, err)
			}
			for l, e := range estimates {
				if !(e.miss() <= limit && e.standardError < 0.07) {
					t.Errorf("%s, %s, at %v: %+v", family.ID, method.Kind, lags[l], e)
				}
			}
		}
	}
}
