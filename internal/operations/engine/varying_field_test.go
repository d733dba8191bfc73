package engine

import (
	"encoding/json"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/inference/fit"
)

func asJSON(name string, value any) string {
	text, _ := json.Marshal(value)
	return `"` + name + `": ` + string(text)
}

func TestAFitRecoversTheVortexFromASampleOfItsMovingField(t *testing.T) {
	const vortex = `"preset": "vortex", "strength": 1, "seed": 4`
	s := explore[varyingSampleResult](t, "varyingSample", vortex)
	frame := explore[Floats](t, "varyingField", vortex, `"origin": [-3, -3, 0], "across": [0.2, 0, 0], "up": [0, 0.2, 0], "width": 31, "height": 31`)
	if noise, sd := floats.Distance(frame, s.Value[:len(frame)], 2)/31, stat.StdDev(s.Value, nil); math.Abs(noise-0.05) > 0.005 || math.Abs(sd-1) > 0.25 {
		t.Errorf("the sample is %g from the field, and has the standard deviation %g", noise, sd)
	}
	at := asJSON("at", s.points)
	fitted := explore[fit.Result](t, "fit", asJSON("data", map[string]any{"x": s.X, "y": s.Y, "t": s.T, "value": s.Value}), `"terms": [{"family": "l-matern", "flow": "space"}]`)
	found, shown := explore[velocityResult](t, "velocity", asJSON("fit", fitted), at), explore[velocityResult](t, "velocity", asJSON("model", s.Wind), at)
	miss, size := 0.0, 0.0
	for i, x := range s.X {
		spin := 0.9 / (1 + (x*x+s.Y[i]*s.Y[i])/6)
		u, v := -spin*s.Y[i], spin*x
		if math.Hypot(shown.X[i]-u, shown.Y[i]-v) > 0.01 {
			t.Fatalf("the true wind is shown as (%g, %g), and is (%g, %g)", shown.X[i], shown.Y[i], u, v)
		}
		miss, size = miss+math.Pow(found.X[i]-u, 2)+math.Pow(found.Y[i]-v, 2), size+u*u+v*v
	}
	if math.Sqrt(miss/size) > 0.15 || fitted.Drift.Reason != "varies" {
		t.Errorf("the error is %.2f of the speed, and the headline %q", math.Sqrt(miss/size), fitted.Drift.Verdict)
	}
}
