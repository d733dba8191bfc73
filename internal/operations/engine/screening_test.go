package engine

import (
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/rank"
)

func TestAFitAndAComparisonNameAWildReading(t *testing.T) {
	set := skewedStations(t, 6, datesEvery(0, 1, 40))
	set.Data.Value[50] = 1e5
	method := map[string]any{"kind": "window", "lags": 1}
	result := answer[fit.Result](t, "fit", set, map[string]any{"terms": []string{"l-gauss"}, "method": method})
	if len(result.Notices) == 0 || result.Notices[0].Code != report.OutlierCode || result.Drift.Status == report.StatusClear {
		t.Errorf("%+v, %v", result.Drift, result.Notices)
	}
	message := map[string]any{"data": set.Exchange(), "candidates": [][]string{{"metric"}, {"l-gauss"}}, "method": method}
	encoded, err := wire.Encode(message)
	if err != nil {
		t.Fatal(err)
	}
	found, err := Call(t.Context(), Local(nil), "compare", encoded)
	if c, _ := found.(rank.Comparison); err != nil || !c.Has(report.OutlierCode) || !c.Fits[0].Has(report.OutlierCode) {
		t.Errorf("%+v, %v", found, err)
	}
}
