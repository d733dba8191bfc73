package main

import "testing"

func TestCyclesBySiteForecastBetterAndShowNoDrift(t *testing.T) {
	raw := temperatures(100, 8, 15)
	if shared, own := try(raw, false), try(raw, true); !(own.rmse < 0.95*shared.rmse) || own.asymmetric {
		t.Errorf("shared: %+v; site by site: %+v", shared, own)
	}
}
