package main

import (
	"math"
	"os"
	"testing"
)

// This is the check for one model, on all the data. The last scores a little better, but takes twice as long.
func TestTwoTermsAndAStationEffectReachTheTarget(t *testing.T) {
	stations := must(prepare(must(os.ReadFile("../../examples/irish-wind.json"))))
	s := forecast(stations, models[len(models)-2])
	t.Logf("RMSE %.4f, baseline %.4f, coverage %.3f, drift %+v", s.rmse, s.baseline, s.coverage, s.fit.Drift)
	if !(s.rmse <= target) {
		t.Errorf("the RMSE is above %.4f", target)
	}
	// No model enters the baseline, so it guards the preparation and the scoring.
	if !(math.Abs(s.baseline-0.5578) < 1e-4) {
		t.Error("yesterday's value should score 0.5578")
	}
	if !(0.92 < s.coverage && s.coverage < 0.97) {
		t.Error("the 95% intervals should cover 92 to 97%")
	}
	if d := s.fit.Drift; d.Status != "clear" || math.Abs(d.Bearing-90) > 30 || d.Speed < 150 || d.Speed > 400 {
		t.Error("the drift should be clear and eastward, at 150 to 400 km a day")
	}
}
