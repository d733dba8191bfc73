package analyse

import (
	"math"
	"math/rand/v2"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// panel is a recipe for test data: stations on a square of 100 km, read every hour.
type panel struct {
	sites, times int
	memory       float64    // the correlation of a pattern from one step to the next
	velocity     [2]float64 // in km an hour
}

// draw sums waves whose amplitudes follow autoregressions, so the field is exactly Gaussian, has a variance
// near 1, and shares no code with the models that are fitted to it.
func (p panel) draw(seed uint64) dataset.Set {
	const waves, reach, noise = 150, 40.0, 0.25
	rng := rand.New(rand.NewPCG(seed, 7))
	var d dataset.Data
	var sites [][2]float64
	for range p.sites {
		sites = append(sites, [2]float64{100 * rng.Float64(), 100 * rng.Float64()})
	}
	for t := range p.times {
		for _, s := range sites {
			d.X, d.Y, d.T, d.Value = append(d.X, s[0]), append(d.Y, s[1]), append(d.T, float64(t)), append(d.Value, noise*rng.NormFloat64())
		}
	}
	for range waves {
		kx, ky, a, b := rng.NormFloat64()/reach, rng.NormFloat64()/reach, rng.NormFloat64(), rng.NormFloat64()
		for i := range d.Value {
			if fresh := math.Sqrt(1 - p.memory*p.memory); i%p.sites == 0 {
				a, b = p.memory*a+fresh*rng.NormFloat64(), p.memory*b+fresh*rng.NormFloat64()
			}
			sin, cos := math.Sincos(kx*(d.X[i]-p.velocity[0]*d.T[i]) + ky*(d.Y[i]-p.velocity[1]*d.T[i]))
			d.Value[i] += (a*cos + b*sin) / math.Sqrt(waves)
		}
	}
	return dataset.Set{Data: d, Units: dataset.Units{Length: "km", Time: "hour", KmPerUnit: []float64{1, 1}}}
}

// changed returns the set with each value replaced by a function of its row.
func changed(set dataset.Set, f func(x, y, t, value float64) float64) dataset.Set {
	d := set.Data
	set.Data.Value = make([]float64, d.Len())
	for i, v := range d.Value {
		set.Data.Value[i] = f(d.X[i], d.Y[i], d.T[i], v)
	}
	return set
}

// level is a site's own level, which follows no plane.
func level(x, y float64) float64 { return 2 * math.Sin(1000*x+700*y) }

// travellingCycle peaks four hours later in the east than in the west.
func travellingCycle(x, t float64) float64 { return 2 * math.Sin(2*math.Pi*(t-x/25)/24) }
