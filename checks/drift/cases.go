package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// layout places readings within ±2 in space, at times about 1 apart.
type layout struct {
	name   string
	dim    int
	quick  likelihood.Method // takes a small part of the default method's time
	points func(rng *rand.Rand) []form.Point
}

func window(lags int) likelihood.Method {
	return likelihood.Method{Kind: likelihood.Window, Lags: &lags}
}

func vecchia(count int) likelihood.Method {
	return likelihood.Method{Kind: likelihood.Vecchia, Neighbors: &count}
}

var layouts = []layout{
	{"12 stations × 90", 2, window(2), func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 12, 90, 2) }},
	{"25 stations × 30", 2, window(1), func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 25, 30, 2) }},
	{"6 on a line × 150", 1, window(3), func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 1, 6, 150, 2) }},
	{"5 × 5 grid × 16", 2, window(1), func(*rand.Rand) (points []form.Point) {
		for i := range 5 * 5 * 16 {
			points = append(points, form.Point{X: 0.8*float64(i%5) - 2, Y: 0.8*float64(i/5%5) - 2, T: float64(i / 25)})
		}
		return points
	}},
	{"10 with gaps × 60", 2, window(1), func(rng *rand.Rand) []form.Point {
		return slices.DeleteFunc(synthetic.Panel(rng, 2, 10, 60, 2), func(form.Point) bool { return rng.Float64() < 0.2 })
	}},
	{"300 scattered", 2, vecchia(8), func(rng *rand.Rand) []form.Point { return synthetic.Scattered(rng, 2, 300, 2) }},
}

// field is a way to make the values.
type field struct {
	name   string
	nugget float64
	terms  []term
	skewed bool
}

// term is a family with the first number of some parameters changed. A spread is a multiple of the identity.
type term struct {
	family  string
	changes map[string]float64
}

type set = map[string]float64

var still = []field{
	{name: "noise", nugget: 1, terms: []term{{"station", set{"variance": 1e-9}}}},
	{name: "skewed", nugget: 1, terms: []term{{"station", set{"variance": 1e-9}}}, skewed: true},
	{name: "AR(1)", terms: []term{{"station", set{"timeRange": 3}}}},
	{name: "separable", nugget: 0.05, terms: []term{{"separable", set{"timeRange": 4}}}},
	{name: "smooth", nugget: 0.01, terms: []term{{"metric", set{"smoothness": 2.5, "range": 0.5, "timeRange": 0.7}}}},
	{name: "long", nugget: 0.05, terms: []term{{"gneiting", set{"interaction": 0.5}}, {"station", set{"timeRange": 30, "variance": 0.3}}}},
	{name: "two ways", nugget: 0.05, terms: []term{{"l-matern", set{"velocity": 0.8, "spread": 0.2}}, {"l-matern", set{"velocity": -0.8, "spread": 0.2}}}},
}

var moving = []field{
	{name: "drifting", nugget: 0.05, terms: []term{{"l-matern", set{"velocity": 1, "smoothness": 1, "range": 1, "spread": 0.1}}}},
	// On the grid, this drift carries each site onto the next, where the likelihood has a cusp.
	{name: "rough", nugget: 0.02, terms: []term{{"l-matern", set{"velocity": 0.8, "smoothness": 0.4, "range": 2, "spread": 0.05}}}},
}

func (f field) model(dim int) kernels.Model {
	model := kernels.Model{Nugget: f.nugget}
	for _, t := range f.terms {
		family, _ := kernels.Lookup(t.family)
		term := family.Default(dim)
		copy(term.Params["range"], []float64{1.5})
		for name, value := range t.changes {
			clear(term.Params[name])
			for i := 0; i < len(term.Params[name]); i += dim + 1 {
				term.Params[name][i] = value
			}
		}
		model.Terms = append(model.Terms, term)
	}
	return model
}

// sampler returns a function that draws the field's values at some points.
func (f field) sampler(dim int, points []form.Point) func(*rand.Rand) []float64 {
	factor := synthetic.Factor(f.model(dim), dim, points)
	return func(rng *rand.Rand) []float64 {
		values := synthetic.Draw(rng, factor)
		for i, v := range values {
			if f.skewed {
				values[i] = math.Exp(v)
			}
		}
		return values
	}
}
