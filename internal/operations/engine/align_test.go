package engine

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
)

// latePanel returns the data member of a request: bare arrays for 5 sites at 30 steps, read late by up to some share of a step.
func latePanel(late float64) string {
	data := map[string]Floats{}
	for i := range 150 {
		data["x"], data["t"] = append(data["x"], float64(i%5)), append(data["t"], float64(i/5)+late*math.Abs(math.Cos(float64(i*i))))
		data["value"] = append(data["value"], math.Sin(float64(i*i)))
	}
	text, _ := wire.Text(data)
	return fmt.Sprintf(`"data": %s`, text)
}

func TestBareArraysAreAlignedWhereStepsMatter(t *testing.T) {
	const model = `"model": {"terms": [{"family": "l-matern", "variance": 1, "range": 2, "smoothness": 0.5, "velocity": [1], "spread": [[1]]}], "nugget": 0.1}`
	for _, c := range []struct {
		op, members string
		aligned     bool
	}{
		{"design", `"data": null`, true},
		{"variogram", `"lags": [1]`, true},
		{"logLikelihood", model + `, "method": {"kind": "window", "lags": 2}`, true},
		{"predict", model + `, "ahead": 2`, true},
		{"crossValidate", model + `, "horizons": [1]`, true},
		{"logLikelihood", model + `, "method": {"kind": "exact"}`, false},
		{"predict", model + `, "at": {"x": [1], "t": [2.01]}`, false},
	} {
		var results [2]map[string]any
		for i, late := range []float64{0, 0.01} {
			text, _ := wire.Text(explore[any](t, c.op, c.members, latePanel(late)))
			if err := wire.Decode(wire.Message{JSON: text}, &results[i]); err != nil {
				t.Fatal(err)
			}
		}
		noted := len(results[1]["notices"].([]any)) > len(results[0]["notices"].([]any))
		results[1]["notices"] = results[0]["notices"]
		if same := reflect.DeepEqual(results[0], results[1]); same != c.aligned || noted != c.aligned {
			t.Errorf("%s with %s: the result is that of the exact panel: %v; there is a note: %v", c.op, c.members, same, noted)
		}
	}
}
