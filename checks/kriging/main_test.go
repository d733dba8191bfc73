package main

import (
	"math"
	"testing"
)

// A flow has no waves, so this is also the test that conditional draws by Vecchia's method have the kriging variance.
func TestForecastsOfARotationComeNearExactKrigingWithHonestVariances(t *testing.T) {
	rotation := trials()[5]
	rotation.side, rotation.times = 17, 7
	r, err := rotation.run(200)
	if err != nil || !(1 <= r[0] && r[0] < 1.03 && r[0] < r[1] && math.Abs(r[2]-1) < 0.1) {
		t.Errorf("got %v, with %v", r, err)
	}
}
