package main

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// A trial is a truth, the places and times at which it is drawn, and a quick way to fit it.
type trial struct {
	name        string
	truth       kernels.Model
	points      func(*rand.Rand) []form.Point
	method      likelihood.Method
	anisotropic bool // is asked of the fit, though the truth is round
}

func model(family string, nugget float64, changes kernels.Params) kernels.Model {
	params := kernels.Params{"variance": {1}, "range": {1}, "smoothness": {1}, "velocity": {0.8, 0.3}, "spread": {0.15, 0.03, 0.03, 0.1}}
	maps.Copy(params, changes)
	return kernels.Model{Terms: []kernels.Term{{Family: family, Params: params}}, Nugget: nugget}
}

func twoWinds() kernels.Model {
	wind := func(weight, x, y float64) kernels.Velocity {
		return kernels.Velocity{Weight: weight, Params: kernels.Params{"velocity": {x, y}, "spread": {0.06, 0, 0, 0.06}}}
	}
	m := kernels.Mixture{Scale: kernels.Law{Name: "gamma", Params: kernels.Params{"shape": {1}, "rate": {0.5}}}, Velocities: []kernels.Velocity{wind(2, 1.2, 0.2), wind(1, -0.4, 1.1)}}
	return kernels.Model{Terms: []kernels.Term{m.Term(1)}, Nugget: 0.02}
}

func panel(sites, times int, missing float64) func(*rand.Rand) []form.Point {
	return func(rng *rand.Rand) []form.Point {
		return slices.DeleteFunc(synthetic.Panel(rng, 2, sites, times, 2), func(form.Point) bool { return rng.Float64() < missing })
	}
}

var (
	interior = model("l-matern", 0.05, nil)
	window   = likelihood.Method{Kind: likelihood.Window, Lags: new(2)}
	vecchia  = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(10)}
)

var trials = []trial{
	{name: "stations", truth: interior, points: panel(15, 80, 0), method: window},
	{name: "scattered", truth: interior, points: func(rng *rand.Rand) []form.Point { return synthetic.Scattered(rng, 2, 400, 3) }, method: vecchia},
	{name: "gaps", truth: interior, points: panel(12, 80, 0.1), method: window},
	// No nugget and a spread of rank 1: most optima lie on one of these edges, or both.
	{name: "on edges", truth: model("l-matern", 0, kernels.Params{"smoothness": {0.7}, "spread": {0.2, 0.1, 0.1, 0.05}}), points: panel(15, 80, 0), method: window},
	// A little way inside, where an optimum on the edge is wrong and errors that assume it are too small.
	{name: "near edges", truth: model("l-matern", 0.01, kernels.Params{"smoothness": {0.7}, "spread": {0.2, 0.1, 0.1, 0.06}}), points: panel(15, 80, 0), method: window},
	{name: "cascade", truth: model("l-cascade", 0.05, kernels.Params{"velocity": {1.6, 0.6}, "stillSize": {1.5}, "lifetimePower": {0.5}}), points: panel(15, 80, 0), method: window},
	{name: "round", truth: interior, points: panel(12, 30, 0), method: window, anisotropic: true},
	{name: "two winds", truth: twoWinds(), points: panel(15, 80, 0), method: window},
}
