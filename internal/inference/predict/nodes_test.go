package predict

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// holdsOut checks a cross-validation against dense kriging from the readings that each target may see.
func (p problem) holdsOut(t *testing.T, what string, method likelihood.Method, horizons []float64, sees func(target, other form.Point) bool) {
	t.Helper()
	o, err := p.kriger(t, zero, method).Validate(t.Context(), Validation{Horizons: horizons, From: math.Inf(-1), Level: 0.95})
	if err != nil || len(o.Rows) == 0 {
		t.Fatal(what, err)
	}
	for i, row := range o.Rows {
		got, target := o.Folds[0].Model, p.points[row]
		p.only(func(q form.Point) bool { return sees(target, q) }).
			agrees(t, what, Prediction{got.Mean[i:], []float64{got.Variance[i] - p.model.Nugget}}, []form.Point{target})
	}
}

// A sweep through a panel reuses one factor, which is right only if the model is the same at all times.
func TestEveryKindOfNodeIsKrigedAsADenseSolverWould(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	lastTwoSteps := nearest(6)
	lastTwoSteps.Grouped, lastTwoSteps.TimeScale = new(false), new(1e3)
	check := func(name string, model kernels.Model, dim int, sweep likelihood.Method) {
		points, at := synthetic.Panel(rng, dim, 3, 4, 1), synthetic.Scattered(rng, dim, 3, 1)
		p := problem{model: model, dim: dim, points: points, values: synthetic.Normals(rng, len(points))}
		p.agrees(t, name, p.predict(t, constant, exact, at), at, one)
		p.holdsOut(t, name+", by station", exact, nil, func(a, b form.Point) bool { return a.X != b.X })
		p.holdsOut(t, name+", by horizon", sweep, []float64{1}, func(a, b form.Point) bool { return b.T < a.T && b.T >= a.T-2 })
	}
	for _, c := range synthetic.Nodes(rng, 2) {
		if _, err := kernels.Lookup(c.Name); err != nil { // the plain families have a test of their own
			check(c.Name, c.Model, 2, lastTwoSteps)
		}
	}
	stretched := synthetic.Stretched(rng, synthetic.Term(rng, "l-matern", 3), 3)
	check("stretched in 3-D", kernels.Model{Terms: []kernels.Term{stretched}, Nugget: 0.1}, 3, window(2))
	growing := kernels.Nonstationary{Base: synthetic.Term(rng, "l-matern", 2), Variance: func(_ []float64, t float64) float64 { return 2 + t }}
	check("growing", kernels.Model{Terms: []kernels.Term{growing.Term()}, Nugget: 0.1}, 2, lastTwoSteps)
}

// Stretching the model and the points together changes nothing, so the neighbours should do as well as before.
func TestNeighboursFollowAnAnisotropy(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	round, long := weather(), weather()
	round.Terms, long.Terms = round.Terms[:1], long.Terms[:1]
	stretch := func(points []form.Point) (moved []form.Point) { // by 3 along y = x, and by a third across it
		for _, p := range points {
			moved = append(moved, form.Point{X: (5*p.X + 4*p.Y) / 3, Y: (4*p.X + 5*p.Y) / 3, T: p.T})
		}
		return moved
	}
	maps.Copy(long.Terms[0].Params, kernels.Params{
		"anisotropy": {41.0 / 9, 40.0 / 9, 40.0 / 9, 41.0 / 9}, "spread": {4.1 / 9, 4.0 / 9, 4.0 / 9, 4.1 / 9}, "velocity": {5.5 / 3, 3.5 / 3},
	})
	p, at := drawn(round, 2, synthetic.Scattered(rng, 2, 600, 4)), synthetic.Scattered(rng, 2, 150, 4)
	q, best := problem{model: long, dim: 2, points: stretch(p.points), values: p.values}, p.predict(t, zero, exact, at)
	if same := excess(q.predict(t, zero, exact, stretch(at)), best); !(same < 1e-14) {
		t.Errorf("exact kriging changed by %v", same)
	}
	before, after := excess(p.predict(t, zero, nearest(40), at), best), excess(q.predict(t, zero, nearest(40), stretch(at)), best)
	if !(after < 1.5*before) {
		t.Errorf("the excess error grew from %v to %v", before, after)
	}
}
