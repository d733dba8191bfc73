package prepare_test

import (
	"testing"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

func TestASetIsNamedByItsValueAndRecipe(t *testing.T) {
	raw, on := network(t, 21), new(true)
	for want, o := range map[string]dataset.Preparation{
		"value":                                      {},
		"value: square root, cycle, site means":      {Preset: "wind-anomalies"},
		"value: 7 sites, trend":                      {Omit: []any{"S1"}, Trend: on},
		"value: 2019-01-01 to 2020-06-30, logarithm": {To: "2020-06", Transform: "log"},
		"value: held out after 2020-06-30, cycle and trend by site": {HoldOutAfter: "2020-06", Harmonics: new(1), Trend: on, CyclesBySite: on},
	} {
		if got := crossed(t, mustPrepare(t, raw, o)).Label(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAGivenUnitOutlastsRecipes(t *testing.T) {
	rooted := mustPrepare(t, network(t, 22), dataset.Preparation{ValueUnit: "inch", Transform: "sqrt"})
	undone := mustPrepare(t, rooted, dataset.Preparation{})
	if rooted.Units.Value != "√(inch)" || mustRestore(t, rooted, rooted.Data).Unit != "inch" || undone.Units.Value != "inch" {
		t.Errorf("the units are %q and %q", rooted.Units.Value, undone.Units.Value)
	}
}
