package kernels_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// with returns a family's default term with some parameters changed.
func with(id string, dim int, changes kernels.Params) kernels.Term {
	family, _ := kernels.Lookup(id)
	term := family.Default(dim)
	maps.Copy(term.Params, changes)
	return term
}

func expectEqual(t *testing.T, a, b kernels.Kernel, tolerance float64) {
	t.Helper()
	for _, lag := range append(synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), a.Dim(), 20, 2), form.Point{}) {
		if got, want := at(a, lag), at(b, lag); !(math.Abs(got-want) <= tolerance) {
			t.Errorf("at %v: %v and %v differ", lag, got, want)
		}
	}
}

func TestReductionsToSpecialCases(t *testing.T) {
	type P = kernels.Params
	zero := []float64{0, 0, 0, 0}
	for _, c := range []struct {
		general, special kernels.Term
		tolerance        float64
	}{
		{with("gl-matern", 2, P{"decay": {2}}), with("l-matern", 2, nil), 1e-15},
		{with("gl-ch", 2, P{"decay": {2}}), with("l-ch", 2, nil), 1e-15},
		{with("l-matern", 2, P{"spread": zero}), with("frozen-matern", 2, nil), 1e-15},
		{with("l-ch", 2, P{"spread": zero}), with("frozen-ch", 2, nil), 1e-15},
		{with("cox-isham", 2, P{"velocityCovariance": zero}), with("frozen-matern", 2, nil), 1e-14},
		{with("stein", 2, P{"smoothingRate": {0}}), with("frozen-matern", 2, nil), 1e-15},
		{with("l-ch", 2, P{"tail": {1e8}, "range": {2e4}}), with("l-matern", 2, P{"range": {1}}), 1e-8},
		{with("l-gh", 2, P{"range": {1e-9}}), with("l-matern", 2, P{"range": {1}}), 1e-8},
		{with("l-gh", 2, P{"rate": {1e-9}, "index": {-0.8}}), with("l-cauchy", 2, nil), 1e-12},
	} {
		t.Run(c.general.Family, func(t *testing.T) {
			expectEqual(t, mustKernel(t, 2, c.general), mustKernel(t, 2, c.special), c.tolerance)
		})
	}
}

func TestRoundedRankOneSpreadIsLegal(t *testing.T) {
	exact := with("l-matern", 2, kernels.Params{"spread": {1.0 / 9, 2.0 / 9, 2.0 / 9, 4.0 / 9}})
	rounded := with("l-matern", 2, kernels.Params{"spread": {0.111111, 0.222223, 0.222223, 0.444444}})
	k := mustKernel(t, 2, rounded)
	expectEqual(t, k, mustKernel(t, 2, exact), 1e-5)
	if far := k.At([]float64{0.6e6, 0}, 1e6); !(far > 0 && far < 1e-5) {
		t.Errorf("K = %v far along the path", far)
	}
}

func TestBadModelsAreRefusedByName(t *testing.T) {
	const lagrangian = `"variance":1,"range":1,"smoothness":1,"velocity":[0,0]`
	const mixture = `"family":"mixture","variance":1,"velocities":[{"velocity":[0,0]}]`
	for term, want := range map[string]string{
		`"family":"matern"`: `unknown family "matern": choose one of l-gauss`,
		`"family":"gl-matern","decay":1.5,"spread":[[1,0],[0,1]],` + lagrangian:         "decay is 1.5, but must be at least the dimension of space, d = 2",
		`"family":"l-matern","spread":[[1,2],[2,1]],` + lagrangian:                      "spread has the eigenvalue -1, but must be positive semi-definite",
		`"family":"l-matern","spread":[[1,0.5],[0,1]],` + lagrangian:                    "must be symmetric",
		`"family":"l-matern","spread":[[1,0,0],[1]],` + lagrangian:                      "square matrix",
		`"family":"l-matern","spread":1,` + lagrangian:                                  "must be a 2 × 2 matrix",
		`"family":"l-matern",` + lagrangian:                                             "spread is missing",
		`"family":"frozen-matern","spraed":1,` + lagrangian:                             `unknown parameter "spraed"`,
		`"family":"station","variance":1,"timeRange":0`:                                 "timeRange is 0, but must be greater than 0",
		`"family":"station","variance":null,"timeRange":1`:                              "variance is null",
		`"family":"station","variance":"1","timeRange":1`:                               `variance is "1"`,
		`"family":"cressie-huang","variance":1,"range":1,"timeRange":1,"timePower":2.5`: "timePower is 2.5, but must be at most 2",
		mixture + `,"scale":{"law":"gamma","shape":-1,"rate":1}`:                        "gamma law: shape is -1",
		mixture + `,"scale":{"law":"finite","components":[{"law":"point","value":1}]}`:  "component 1: weight is 0",
		mixture: "unknown law",
	} {
		var model kernels.Model
		err := json.Unmarshal([]byte(`{"terms":[{`+term+`}]}`), &model)
		if err == nil {
			_, err = kernels.New(model, 2)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", term, err, want)
		}
	}
}

func TestTwoWindsAndTwoScalesAreASumOfFourTerms(t *testing.T) {
	var model kernels.Model
	err := json.Unmarshal([]byte(`{"terms": [{"family": "mixture", "variance": 8,
		"scale": {"law": "finite", "components": [
			{"weight": 1, "law": "point", "value": 0.64}, {"weight": 1, "law": "gamma", "shape": 0.5, "rate": 0.390625}]},
		"velocities": [{"weight": 3, "velocity": [0.6], "spread": [[1]]}, {"velocity": [-1]}]}]}`), &model)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(model)
	if err := json.Unmarshal(text, &model); err != nil {
		t.Fatal(err)
	}
	first, second := kernels.Params{"variance": {3}}, kernels.Params{"velocity": {-1}, "spread": {0}}
	expectEqual(t, mustKernel(t, 1, model.Terms...), mustKernel(t, 1,
		with("l-gauss", 1, first), with("l-matern", 1, first), with("l-gauss", 1, second), with("l-matern", 1, second)), 1e-13)
}

func TestLawsWithoutAClosedFormMatchDirectIntegration(t *testing.T) {
	logNormal := func(y float64) float64 { return -math.Pow(math.Log(y)-0.3, 2)/(2*0.25) - math.Log(y) }
	uniform := func(y float64) float64 {
		if y < 0.7 || y > 3 {
			return math.Inf(-1)
		}
		return 0
	}
	for _, c := range []struct {
		law                  kernels.Law
		density              func(float64) float64
		low, high, tolerance float64
	}{
		{kernels.Law{Name: "log-normal", Params: kernels.Params{"logMean": {0.3}, "logSD": {0.5}}}, logNormal, 0, 90, 1e-12},
		{kernels.Law{LogDensity: logNormal}, logNormal, 0, 90, 1e-12},
		{kernels.Law{LogDensity: uniform}, uniform, 0.7, 3, 1e-3},
	} {
		still := []kernels.Velocity{{Weight: 1, Params: kernels.Params{"velocity": {0}}}}
		k := mustKernel(t, 1, kernels.Mixture{Scale: c.law, Velocities: still}.Term(1))
		integral := func(h float64) float64 {
			return quad.Fixed(func(y float64) float64 { return math.Exp(c.density(y) - h*h/y) }, c.low, c.high, 2000, nil, 0)
		}
		for _, h := range []float64{0.2, 1, 3} {
			if got, want := k.At([]float64{h}, 0), integral(h)/integral(0); !(math.Abs(got-want) <= c.tolerance) {
				t.Errorf("%q at %v: got %v, want %v", c.law.Name, h, got, want)
			}
		}
	}
}

func TestAnImproperDensityIsRefused(t *testing.T) {
	if _, err := (kernels.Law{LogDensity: func(float64) float64 { return 0 }}).Nodes(); err == nil {
		t.Error("a flat density was accepted")
	}
}
