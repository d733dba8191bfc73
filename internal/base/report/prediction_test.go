package report

import "testing"

func TestACrossValidationConcludesWithTheTablesNumbers(t *testing.T) {
	for want, v := range map[string]CrossValidation{
		"Forecasting 2 days ahead, the typical error is 0.6 m, 25% less than from simply taking it. The 95% intervals hold 95% of the readings.": {
			Horizon: Duration{2, "day"}, RMSE: 0.6, BaselineRMSE: 0.8, Unit: "m", Baseline: "it", Level: 0.95, Coverage: 0.945, Calibration: Calibrated,
		},
		"At a station that is left out, the typical error is 3, against 0 from simply taking it. The 90% intervals hold 50% of the readings, so they are too narrow.": {
			RMSE: 3, Baseline: "it", Level: 0.9, Coverage: 0.5, Calibration: IntervalsTooNarrow,
		},
	} {
		if got := v.Conclusion(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
