package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/kernels"
)

const (
	driftingTerm  = `{"family": "l-ch", "variance": 2, "range": 1, "smoothness": 1.5, "tail": 0.4, "velocity": [1, 0], "spread": [[1, 0], [0, 0]]}`
	driftingModel = `"model": {"terms": [` + driftingTerm + `], "nugget": 0.1}`
	smallMap      = `"origin": [-3, -3, 1], "across": [0.5, 0, 0], "up": [0, 0.5, 0], "width": 13, "height": 13`
	stationDesign = `"dimension": 2, "design": "stations", "sites": 5, "times": 4, "side": 3, "timeStep": 0.5`
)

// explore runs an operation on the given members, of which later ones replace earlier ones.
func explore[Result any](t *testing.T, op string, members ...string) Result {
	t.Helper()
	result, err := Call(t.Context(), Local(nil), op, wire.Message{JSON: []byte("{" + strings.Join(members, ",") + "}")})
	if err == nil {
		_, err = wire.Text(result)
	}
	if err != nil {
		t.Fatalf("%s: %v", op, err)
	}
	return result.(Result)
}

func TestBehaviourIsPutIntoWords(t *testing.T) {
	b := explore[behaviourResult](t, "behaviour", driftingModel, `"dimension": 2`)
	for got, want := range map[string]string{
		b.Smoothness.Text: "one derivative", b.Space.Text: "distance to the power −0.8, too slowly",
		b.Time.Text: "time to the power −1, which is long memory", b.Path.Text: "the rate is the same",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if *b.Smoothness.Derivatives != 1 || !slices.Equal(b.Path.Direction, []float64{1, 0, 1}) {
		t.Errorf("got %+v", b)
	}
	for order, want := range map[float64]float64{0: 0, 1: 0, 1.01: 1, 3: 2} {
		if got := *smoothnessInWords(order).Derivatives; got != want {
			t.Errorf("the order %v has %v derivatives, want %v", order, got, want)
		}
	}
}

func TestMixtureShowsTheLevelsOfANamedTerm(t *testing.T) {
	m := explore[mixtureResult](t, "mixture", `"dimension": 2, "term": `+driftingTerm)
	if m.Name != "L-CH" || m.Construction.Mixture.Scale.Name != "beta-prime" || len(m.Velocities) != 2*velocityDraws {
		t.Errorf("got %+v", m)
	}
	for v := range slices.Chunk(m.Velocities, 2) {
		if v[0] == 1 || v[1] != 0 {
			t.Fatalf("a spread along x gave the velocity %v", v)
		}
	}
}

func TestMixtureSurvivesExtremeLaws(t *testing.T) {
	for _, law := range kernels.Laws() {
		for _, extreme := range law.Parameters {
			for _, value := range []float64{1e-50, 1e-4, 19, 1e6, 1e50} {
				scale := fmt.Sprintf(`{"law": %q`, law.ID)
				for _, p := range law.Parameters {
					scale += fmt.Sprintf(`, %q: %v`, p.Name, p.Default)
				}
				if extreme.Check([]float64{value}, 1) != nil {
					continue
				}
				scale += fmt.Sprintf(`, %q: %v}`, extreme.Name, value)
				m := explore[mixtureResult](t, "mixture", `"dimension": 1`,
					`"term": {"family": "mixture", "variance": 1, "velocities": [{"velocity": [1], "spread": [[1]]}], "scale": `+scale+`}`)
				if all := slices.Concat(m.Density.X, m.Density.Y, m.Velocities); math.IsNaN(0*floats.Sum(all)) || !(m.Median > 0) {
					t.Errorf("%s gave %+v", scale, m)
				}
			}
		}
	}
}

func TestSampleLaysOutItsDesignAndDrawsAsSimulateDoes(t *testing.T) {
	s := explore[sampleResult](t, "sample", driftingModel, stationDesign, `"seed": 3`)
	if len(s.Value) != 20 || s.Z != nil || !slices.Equal(s.X[:5], s.X[15:]) || s.T[19] != 1.5 || slices.Max(s.Y) > 3 {
		t.Errorf("the stations are %+v", s)
	}
	at, _ := wire.Text(map[string]Floats{"x": s.X, "y": s.Y, "t": s.T})
	if again := explore[simulateResult](t, "simulate", driftingModel, `"seed": 3, "at": `+string(at)); !slices.Equal(again.Value, s.Value) {
		t.Errorf("simulate gave %v, and sample %v", again.Value, s.Value)
	}
	s = explore[sampleResult](t, "sample", driftingModel, stationDesign, `"design": "scattered"`)
	if places := slices.Compact(slices.Sorted(slices.Values(s.X))); len(places) != 20 || !slices.IsSorted(s.T) || s.T[19] > 2 {
		t.Errorf("the scattered points are %+v", s)
	}
}

func TestEveryPresetIsStationaryAtStrengthZeroAndNotAtOne(t *testing.T) {
	for _, preset := range varyingPresets {
		for _, family := range []string{"l-matern", "l-ch"} {
			base, _ := wire.Text(preset.kernel(family, 0).Base)
			want := explore[Floats](t, "grid", fmt.Sprintf(`"model": {"terms": [%s]}`, base), smallMap, `"origin": [-4, -3, 1]`)
			for strength := range 2 {
				v := explore[varyingResult](t, "varying", smallMap,
					fmt.Sprintf(`"anchor": [1, 0, 0], "family": %q, "preset": %q, "strength": %d`, family, preset.ID, strength))
				if gap := floats.Distance(v.Covariance, want, math.Inf(1)); strength == 0 && gap > 1e-10 || strength == 1 && gap < 0.05 {
					t.Errorf("%s %s at strength %d is %v from stationary", preset.ID, family, strength, gap)
				}
				if len(v.Local.U) != 169 || len(v.Local.Range) != 169 || (v.Local.Tail != nil) != (family == "l-ch") {
					t.Errorf("%s %s has the local parameters %+v", preset.ID, family, v.Local)
				}
			}
		}
	}
}

func TestTheVortexCarriesCorrelationAnticlockwise(t *testing.T) {
	v := explore[varyingResult](t, "varying", smallMap, `"anchor": [1.5, 0, 0], "family": "l-matern", "preset": "vortex", "strength": 1`)
	if north, south := v.Covariance[8*13+8], v.Covariance[4*13+8]; north < 2*south {
		t.Errorf("the covariance is %v to the north and %v to the south", north, south)
	}
}

func TestExplorerOperationsRefuseBadRequestsByName(t *testing.T) {
	const vortex = smallMap + `, "anchor": [0, 0, 0], "family": "l-ch", "preset": "vortex"`
	for _, c := range [][3]string{
		{"field", driftingModel + `,` + smallMap + `, "width": 0`, "width and height"},
		{"sample", driftingModel + `,` + stationDesign + `, "design": "grid"`, `design is "grid"`},
		{"sample", driftingModel + `,` + stationDesign + `, "sites": 4e15, "times": 4e15`, "their product at most"},
		{"sample", driftingModel + `,` + stationDesign + `, "side": 0`, "side and timeStep"},
		{"sample", driftingModel + `,` + stationDesign + `, "dimension": 4`, "4 dimensions"},
		{"behaviour", driftingModel, "0 dimensions"},
		{"mixture", `"dimension": 1, "term": {"family": "station", "variance": 1, "timeRange": 1}`, "choose a Lagrangian family"},
		{"validity", `"values": [1]`, "either a form"},
		{"validity", `"form": "stein"`, "values holds 0"},
		{"validity", driftingModel + `, "dimension": 2, "parameter": "tail", "values": [1, -1]`, "tail is -1"},
		{"varying", vortex + `, "strength": 2`, "strength is 2"},
		{"varying", vortex + `, "preset": "storm"`, `unknown preset "storm"`},
		{"varying", vortex + `, "family": "stein"`, `"stein"`},
		{"varying", vortex + `, "anchor": [0, 0]`, "[x, y, t]"},
	} {
		if _, err := Call(t.Context(), Local(nil), c[0], wire.Message{JSON: []byte("{" + c[1] + "}")}); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("%s gave %v, want %q", c[0], err, c[2])
		}
	}
}
