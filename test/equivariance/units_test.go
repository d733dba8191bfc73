// Package equivariance tests that no answer depends on the units or the origins of the values, of space or of time.
package equivariance

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

type object = map[string]any

// stream picks the layouts and the values. Set SEED to try others.
var stream, _ = strconv.ParseUint(cmp.Or(os.Getenv("SEED"), "1"), 10, 64)

// axis is a unit and an origin: the number x is written as origin + scale·x.
type axis struct{ scale, origin float64 }

func (a axis) to(x float64) float64 { return a.origin + a.scale*x }

// units is a way to write the same facts.
type units struct {
	name               string
	value, space, time axis
}

var (
	same  = axis{1, 0}
	plain = units{"plain", same, same, same}
	other = []units{
		{"values × 1e20", axis{1e20, 0}, same, same},
		{"values × 1e-20", axis{1e-20, 0}, same, same},
		{"values + 1e5", axis{1, 1e5}, same, same},
		{"metres and seconds since 1970", same, axis{1e3, 5e6}, axis{86400, 1.7e9}},
		{"degrees and years", same, axis{1 / 111e2, 0}, axis{1 / 365.25, 0}},
	}
	// allAtOnce make the same changes in fewer runs, for the calls that search.
	allAtOnce = []units{
		{"large values, metres and seconds", axis{1e20, 1e25}, other[3].space, other[3].time},
		{"small values, degrees and years", other[1].value, other[4].space, other[4].time},
	}
)

// quantity returns a number to plain units.
type quantity func(u units, x float64) float64

// of is a difference with these powers of the values, of space and of time.
func of(value, space, time float64) quantity {
	return func(u units, x float64) float64 {
		return x / math.Pow(u.value.scale, value) / math.Pow(u.space.scale, space) / math.Pow(u.time.scale, time)
	}
}

var (
	pure, size, variance   = of(0, 0, 0), of(1, 0, 0), of(2, 0, 0)
	length, wait, velocity = of(0, 1, 0), of(0, 0, 1), of(0, 1, -1)
)

func level(u units, x float64) float64  { return (x - u.value.origin) / u.value.scale }
func place(u units, x float64) float64  { return (x - u.space.origin) / u.space.scale }
func moment(u units, x float64) float64 { return (x - u.time.origin) / u.time.scale }

// density is the logarithm of the density of n values.
func density(n int) quantity {
	return func(u units, x float64) float64 { return x + float64(n)*math.Log(u.value.scale) }
}

var dimensions = map[string]quantity{
	"variance": variance, "range": length, "stillSize": length, "rate": of(0, -1, 0), "timeRange": wait, "smoothingRate": of(0, 0, -1),
	"velocity": velocity, "spread": of(0, 0, -2), "velocityCovariance": of(0, 2, -2),
}

func (u units) model(m kernels.Model) kernels.Model {
	written := kernels.Model{Nugget: m.Nugget / variance(u, 1)}
	for _, term := range m.Terms {
		params := kernels.Params{}
		for name, values := range term.Params {
			params[name] = slices.Clone(values)
			for i := 0; i < len(values) && dimensions[name] != nil; i++ {
				params[name][i] /= dimensions[name](u, 1)
			}
		}
		written.Terms = append(written.Terms, kernels.Term{Family: term.Family, Params: params})
	}
	return written
}

var truth = kernels.Model{Nugget: 0.1, Terms: []kernels.Term{{Family: "l-matern", Params: kernels.Params{
	"variance": {1}, "range": {1.2}, "smoothness": {0.8}, "velocity": {0.8, -0.4}, "spread": {0.3, 0.05, 0.05, 0.2},
}}}}

// sample is a draw from the truth.
type sample struct {
	name   string
	points []form.Point
	values []float64
}

func draw(name string, seed uint64, layout func(rng *rand.Rand) []form.Point) sample {
	rng := rand.New(rand.NewPCG(seed, stream))
	points := layout(rng)
	return sample{name, points, synthetic.Draw(rng, synthetic.Factor(truth, 2, points))}
}

var (
	panel = draw("a panel", 1, func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 8, 40, 1.5) })
	gappy = draw("gaps", 2, func(rng *rand.Rand) []form.Point {
		return slices.DeleteFunc(synthetic.Panel(rng, 2, 8, 40, 1.5), func(form.Point) bool { return rng.IntN(8) == 0 })
	})
	scattered = draw("scattered", 3, func(rng *rand.Rand) []form.Point {
		points := synthetic.Scattered(rng, 2, 250, 1.5)
		for i := range points {
			points[i].T *= 4
		}
		return points
	})
	// On a grid many distances are tied, and rounding must not decide between them.
	grid = draw("a grid", 4, func(*rand.Rand) (points []form.Point) {
		for i := range 5 * 4 * 15 {
			points = append(points, form.Point{X: 0.5 * float64(i%5), Y: 0.5 * float64(i/5%4), T: float64(i / 20)})
		}
		return points
	})
	// large is past the size up to which auto is exact. Its values are noise, as they only have to be the same in all units.
	large = func() sample {
		rng := rand.New(rand.NewPCG(5, 1))
		points := synthetic.Panel(rng, 2, 45, 100, 4)[7:]
		return sample{"a large record", points, synthetic.Normals(rng, len(points))}
	}()
	// cyclic has all that an analysis should take out.
	cyclic = func() sample {
		s := draw("levels, a cycle and a wild reading", 6, func(rng *rand.Rand) []form.Point { return synthetic.Panel(rng, 2, 5, 72, 1.5) })
		for i, p := range s.points {
			s.values[i] += 2*float64(i%5%3) + 3*math.Cos(2*math.Pi*p.T/12)
		}
		s.values[100] = 500
		return s
	}()
	targets = sample{points: []form.Point{{X: 0.1, Y: 0.2, T: 3.5}, {X: -1, Y: 0.7, T: 7}, panel.points[len(panel.points)-1].Add(form.Point{T: 1})}}
)

func (u units) data(s sample) object {
	var x, y, t, values []float64
	for _, p := range s.points {
		x, y, t = append(x, u.space.to(p.X)), append(y, u.space.to(p.Y)), append(t, u.time.to(p.T))
	}
	for _, v := range s.values {
		values = append(values, u.value.to(v))
	}
	return object{"x": x, "y": y, "t": t, "value": values}
}

func (u units) file(s sample) (text []byte) {
	text = []byte("x,y,t,value\n")
	for i, p := range s.points {
		text = fmt.Appendf(text, "%v,%v,%v,%v\n", u.space.to(p.X), u.space.to(p.Y), u.time.to(p.T), u.value.to(s.values[i]))
	}
	return text
}
