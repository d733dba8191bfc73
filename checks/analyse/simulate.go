package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// side is that of the square region, in km.
const side = 100

// world is a design with a field that can be drawn on it exactly, by a dense factorisation.
type world struct {
	name     string
	points   []form.Point
	unit     string    // of time; empty if the data do not say
	period   float64   // of the cycle
	velocity []float64 // nil for a symmetric field
	factor   *mat.Cholesky
}

func between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

// newWorld takes the designs in turn, and the field at random.
func newWorld(rng *rand.Rand, number int, drifts bool) world {
	layouts := []struct {
		name, unit   string
		sites, times int
		period, gaps float64
		grid         bool
	}{
		{name: "12 stations × 120 hours", unit: "hour", sites: 12, times: 120, period: 24},
		{name: "18 stations × 96 hours, with gaps", unit: "hour", sites: 18, times: 96, period: 24, gaps: 0.1},
		{name: "8 stations × 200 days", unit: "day", sites: 8, times: 200, period: 7},
		{name: "5 × 5 grid × 60 months", unit: "month", sites: 25, times: 60, period: 12, grid: true},
		{name: "15 stations × 100 plain steps", sites: 15, times: 100, period: between(rng, 9, 20)},
	}
	l := layouts[number%len(layouts)]
	w := world{name: l.name, unit: l.unit, period: l.period}
	sites := make([]form.Point, l.sites)
	for i := range sites {
		if sites[i] = (form.Point{X: side * rng.Float64(), Y: side * rng.Float64()}); l.grid {
			sites[i] = form.Point{X: float64(i%5) * side / 4, Y: float64(i/5) * side / 4}
		}
	}
	for t := range l.times {
		for _, p := range sites {
			if p.T = float64(t); rng.Float64() >= l.gaps {
				w.points = append(w.points, p)
			}
		}
	}
	term := symmetricTerm(rng)
	if drifts {
		term = driftingTerm(rng)
		w.velocity = term.Params["velocity"]
	}
	w.name += ", " + term.Family
	w.factor = synthetic.Factor(kernels.Model{Terms: []kernels.Term{term}, Nugget: between(rng, 0.02, 0.2)}, 2, w.points)
	return w
}

// driftingTerm moves by a tenth to a third of the region in a step, and its patterns last a few steps.
func driftingTerm(rng *rand.Rand) kernels.Term {
	sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
	speed, spread := between(rng, 10, 33), between(rng, 0.05, 0.4)
	term := kernels.Term{Family: "l-matern", Params: kernels.Params{
		"variance": {1}, "range": {between(rng, 20, 45)}, "smoothness": {between(rng, 0.5, 1.5)},
		"velocity": {speed * cos, speed * sin}, "spread": {spread, 0, 0, spread * between(rng, 0.5, 2)},
	}}
	if rng.IntN(3) == 0 { // which is none of the candidates
		term.Family, term.Params["tail"] = "l-ch", []float64{between(rng, 2, 4)}
		term.Params["range"][0] *= 3
	}
	return term
}

func symmetricTerm(rng *rand.Rand) kernels.Term {
	term := driftingTerm(rng)
	if term.Params["velocity"] = []float64{0, 0}; rng.IntN(4) == 0 {
		return term
	}
	p := kernels.Params{"variance": {1}, "range": {between(rng, 20, 45)}, "smoothness": {between(rng, 0.5, 1.5)}, "timeRange": {between(rng, 1, 4)}}
	switch rng.IntN(3) {
	case 0:
		p["timeSmoothness"] = []float64{0.5}
		return kernels.Term{Family: "separable", Params: p}
	case 1:
		p["timePower"], p["timeTail"], p["interaction"] = []float64{1.5}, []float64{0.5}, []float64{0.7}
		return kernels.Term{Family: "gneiting", Params: p}
	}
	return kernels.Term{Family: "metric", Params: p}
}

// draw returns the field under site levels, trends, a cycle that travels and skew. Each is there in three runs
// of four, at a size that runs from hardly visible to several times the field's.
func (w world) draw(rng *rand.Rand) (set dataset.Set, about string) {
	size := func(low, high float64) float64 {
		if rng.IntN(4) == 0 {
			return 0
		}
		return math.Exp(between(rng, math.Log(low), math.Log(high)))
	}
	levelSize, rise, slope, amplitude, skew := size(0.3, 3), size(0.5, 6), size(0.5, 4), size(0.5, 3), size(0.2, 0.8)
	sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
	delay, overtone := between(rng, 0.03, 0.3), between(rng, 0, 0.4) // the delay across the region is in cycles
	levels, last := map[form.Point]float64{}, w.points[len(w.points)-1].T
	var d dataset.Data
	for i, z := range synthetic.Draw(rng, w.factor) {
		p := w.points[i]
		site := form.Point{X: p.X, Y: p.Y}
		if _, known := levels[site]; !known {
			levels[site] = levelSize * rng.NormFloat64()
		}
		phase := 2 * math.Pi * (p.T/w.period - delay*(cos*p.X+sin*p.Y)/side)
		z += levels[site] + rise*p.T/last + slope*p.Y/side + amplitude*(math.Sin(phase)+overtone*math.Sin(2*phase+1))
		if skew > 0 {
			z = 10 * math.Exp(skew*z/math.Sqrt(1+levelSize*levelSize+amplitude*amplitude/2))
		}
		d.X, d.Y, d.T, d.Value = append(d.X, p.X), append(d.Y, p.Y), append(d.T, p.T), append(d.Value, z)
	}
	return dataset.Set{Data: d, Units: dataset.Units{Length: "km", Time: w.unit, KmPerUnit: []float64{1, 1}}},
		fmt.Sprintf("levels %.1f rise %.1f slope %.1f cycle %.1f skew %.1f", levelSize, rise, slope, amplitude, skew)
}
