package operation

import (
	"math"
	"testing"
	"time"
)

func TestTheTimeLeftFollowsThePaceSoFar(t *testing.T) {
	var left *float64
	host := Local(func(p Progress) { left = p.SecondsLeft })
	slow := countdown{host, time.Now().Add(-1000 * time.Second)}
	if slow.Report(Progress{Fraction: 0.25}); left == nil || math.Abs(*left-3000) > 100 {
		t.Errorf("a quarter in 1,000 seconds leaves %v", left)
	}
	for _, fraction := range []float64{0, 1, math.NaN()} {
		if slow.Report(Progress{Fraction: fraction}); left != nil {
			t.Errorf("at %v, %v seconds are left", fraction, *left)
		}
	}
	if secondsLeft(0.1, 0.5) != nil {
		t.Error("a tenth of a second is too little to go by")
	}
}
