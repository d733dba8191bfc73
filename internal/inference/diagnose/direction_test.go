package diagnose

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

func directionsOf(t *testing.T, text string) (directions []Direction) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &directions); err != nil {
		t.Fatal(err)
	}
	return directions
}

func TestDirectionalVariogramMatchesALoopOverAllPairs(t *testing.T) {
	for _, c := range []struct {
		directions string
		want       [][]float64
	}{
		{"[90, [-3]]", [][]float64{{1}, {-1}}},
		{"[0, 120, -90, [3, 4]]", [][]float64{{0, 1}, {math.Sqrt(0.75), -0.5}, {-1, 0}, {0.6, 0.8}}},
		{"[180, [0, 0, 2]]", [][]float64{{0, -1, 0}, {0, 0, 1}}},
	} {
		dim := len(c.want[0])
		rng := seeded(uint64(dim))
		points, model := untidy(rng, dim, 14, 12), drifting([]float64{1, -0.5, 0.2}[:dim]...)
		values, k := synthetic.Normals(rng, len(points)), covarianceAt(model, dim)
		v, err := record(t, dim, points, values).Variogram(t.Context(), VariogramOptions{
			Model: &model, Bins: new(4), MaxDistance: new(3.0), Directions: directionsOf(t, c.directions), Tolerance: new(35.0),
		})
		if err != nil || len(v.Directions) != len(c.want) || len(v.Notices) > 0 {
			t.Fatal(err, v)
		}
		for i, d := range v.Directions {
			near(t, "the error of the direction", floats.Distance(d.Direction, c.want[i], 2), 0, 1e-14)
			for _, curve := range d.Lags {
				matchesAllPairs(t, curve, points, values, k, func(h form.Point) bool {
					angle := math.Acos(max(-1, min(1, floats.Dot(h.Space(dim), c.want[i])/length(h)))) * 180 / math.Pi
					return length(h) == 0 || angle <= 35 || h.T == 0 && angle >= 145
				})
			}
		}
	}
}

// gridOf returns a grid of 12 × 12 sites at the times 0 and 1, and values that change only along x.
func gridOf(dx, dy float64) (points []form.Point, values []float64) {
	for i := range 288 {
		points, values = append(points, form.Point{X: dx * float64(i%12), Y: dy * float64(i/12%12), T: float64(i / 144)}), append(values, float64(i%12))
	}
	return points, values
}

func TestDirectionsShareOutAGridAndFollowTheGround(t *testing.T) {
	// At 60° north a degree of longitude is half as long, so these cells are square on the ground.
	points, values := gridOf(0.2, 0.1)
	r := record(t, 2, points, values)
	r.units.KmPerUnit = []float64{55, 110}
	variogram := func(directions string, tolerance *float64) Variogram {
		v, err := r.Variogram(t.Context(), VariogramOptions{Lags: []int{0}, MaxDistance: new(9.0), Directions: directionsOf(t, directions), Tolerance: tolerance})
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	pairs := func(d DirectionalVariogram) float64 { return floats.Sum(d.Lags[0].Pairs) }
	four := variogram("[0, 45, 90, 135]", nil).Directions
	near(t, "the pairs of four lines", pairs(four[0])+pairs(four[1])+pairs(four[2])+pairs(four[3]), 144*143, 0)
	near(t, "the pairs that lie north and south", pairs(four[0]), pairs(four[2]), 0)
	near(t, "the bearing", *four[1].Bearing, 45, 1e-12)

	const diagonal = 2 * 506 // 1² + 2² + … + 11², at each time
	narrow := variogram("[45, 0, 2]", new(0.5))
	near(t, "the diagonal pairs", pairs(narrow.Directions[0]), diagonal, 0)
	near(t, "γ across the gradient", floats.Max(narrow.Directions[1].Lags[0].Gamma), 0, 0)
	if len(narrow.Notices) != 1 || narrow.Notices[0].Code != "empty-direction" || narrow.Notices[0].Facts["direction"] != 2 {
		t.Errorf("got the notices %v", narrow.Notices)
	}
	near(t, "the pairs with both edges", pairs(variogram("[0]", new(45.0)).Directions[0]), 144*143/2+diagonal, 0)
}

func TestBadDirectionsAreRefusedByName(t *testing.T) {
	points, values := gridOf(1, 0)
	for _, c := range []struct {
		dim           int
		options, want string
	}{
		{2, `{"directions": ["north"]}`, `directions holds "north"`},
		{2, `{"directions": [null]}`, "directions holds null"},
		{2, `{"directions": [0, [0, 0]]}`, "directions[1] must be an angle, or 2 numbers"},
		{2, `{"directions": [[1, 0, 0]]}`, "directions[0] must be"},
		{2, `{"directions": [[]]}`, "directions[0] must be"},
		{1, `{"directions": [180]}`, "90 or 270"},
		{2, `{"directions": [1, 2, 3, 4, 5, 6, 7, 8, 9]}`, "the limit is 8"},
		{2, `{"directions": [0], "tolerance": 0}`, "tolerance is 0"},
		{2, `{"tolerance": 10}`, "only with directions"},
	} {
		var o VariogramOptions
		err := json.Unmarshal([]byte(c.options), &o)
		if err == nil {
			_, err = record(t, c.dim, points, values).Variogram(t.Context(), o)
		}
		if !strings.Contains(fmt.Sprint(err), c.want) || fault.CodeOf(err) != fault.BadOption {
			t.Errorf("%s: got %v, want %q", c.options, err, c.want)
		}
	}
}
