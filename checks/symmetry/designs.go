package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// layout places readings within ±2 in space, at times about 1 apart.
type layout struct {
	name   string
	dim    int
	points func(rng *rand.Rand) []form.Point
}

var layouts = []layout{
	{"11 stations × 150", 2, func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 11, 150, 2) }},
	{"4 on a line × 400", 1, func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 1, 4, 400, 2) }},
	{"20 in 3-D × 60", 3, func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 3, 20, 60, 1.5) }},
	{"10 × 10 grid × 12", 2, grid},
	{"30 with gaps × 100", 2, gaps},
	{"12 out of step × 120", 2, outOfStep},
	{"1,500 scattered", 2, scattered},
	{"satellite track", 2, track},
}

func grid(*rand.Rand) (points []form.Point) {
	for i := range 1200 {
		points = append(points, form.Point{X: 0.4*float64(i%10) - 2, Y: 0.4*float64(i/10%10) - 2, T: float64(i / 100)})
	}
	return points
}

// gaps is a network that grows from the west, and loses a quarter of its readings.
func gaps(rng *rand.Rand) []form.Point {
	return slices.DeleteFunc(synthetic.Panel(rng, 2, 30, 100, 2), func(p form.Point) bool {
		return p.T < 15*(p.X+2) || rng.Float64() < 0.25
	})
}

// outOfStep has its eastern stations report later than its western ones.
func outOfStep(rng *rand.Rand) []form.Point {
	points := synthetic.Panel(rng, 2, 12, 120, 2)
	for i, p := range points {
		points[i].T += 0.05*p.X + 0.1*rng.Float64()
	}
	return points
}

func scattered(rng *rand.Rand) []form.Point {
	points := synthetic.Scattered(rng, 2, 1500, 2)
	for i := range points {
		points[i].T *= 8
	}
	return points
}

// track sweeps north and south, each pass to the west of the last, and starts again in the east.
func track(*rand.Rand) (points []form.Point) {
	for i := range 1500 {
		t := float64(i) / 45
		points = append(points, form.Point{X: 2 - math.Mod(2.9*t, 4), Y: 2 * math.Sin(13*t), T: t})
	}
	return points
}

// field is a way to make the values. Only the last one drifts.
type field struct {
	name   string
	model  func(dim int) kernels.Model
	skewed bool
}

var fields = []field{
	{name: "short", model: symmetric(0.05, term("separable", set{"timeRange": 1}))},
	{name: "slow", model: symmetric(0.05, term("separable", set{"timeRange": 10}))},
	{name: "long", model: symmetric(0.05, term("gneiting", set{"timeTail": 0, "interaction": 0.3}), term("station", set{"timeRange": 50, "variance": 0.3}))},
	{name: "smooth", model: symmetric(0.001, term("metric", set{"smoothness": 2.5, "range": 0.5, "timeRange": 1.5}))},
	{name: "noisy", model: symmetric(2, term("metric", set{"timeRange": 2}))},
	{name: "skewed", model: symmetric(0.05, term("metric", set{"timeRange": 2})), skewed: true},
	{name: "drifting", model: func(dim int) kernels.Model {
		drifting := term("l-matern", set{"velocity": 1})(dim)
		floats.Scale(0.3, drifting.Params["spread"])
		return kernels.Model{Terms: []kernels.Term{drifting}, Nugget: 0.05}
	}},
}

type set = map[string]float64

// term returns a family's default term at range 1.5, with some values changed.
func term(id string, changes set) func(dim int) kernels.Term {
	return func(dim int) kernels.Term {
		family, _ := kernels.Lookup(id)
		t := family.Default(dim)
		copy(t.Params["range"], []float64{1.5})
		for name, value := range changes {
			t.Params[name][0] = value
		}
		return t
	}
}

func symmetric(nugget float64, terms ...func(dim int) kernels.Term) func(dim int) kernels.Model {
	return func(dim int) kernels.Model {
		model := kernels.Model{Nugget: nugget}
		for _, t := range terms {
			model.Terms = append(model.Terms, t(dim))
		}
		return model
	}
}
