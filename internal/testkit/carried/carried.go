// Package carried makes fields that a known wind carries along, as a fluid would. None is drawn from a model of this module.
package carried

import (
	"math"
	"math/rand/v2"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Film is readings of a field, with the true velocity at each.
type Film struct {
	Points []form.Point
	Values []float64
	Truth  []form.Point
}

// Winds returns the true velocity as the covariates u and v, so that it is offset + factor·(u, v).
func (f Film) Winds(offset form.Point, factor float64) map[string]wire.Floats {
	columns := map[string]wire.Floats{}
	for _, v := range f.Truth {
		columns["u"], columns["v"] = append(columns["u"], (v.X-offset.X)/factor), append(columns["v"], (v.Y-offset.Y)/factor)
	}
	return columns
}

// Judge takes estimates of the velocity at the first of the readings, with their standard errors and correlations. It returns
// their root mean square error over that of the speed, and the share of their 95% regions that hold the truth.
func (f Film) Judge(u, v, uError, vError, correlation []float64) (miss, covered float64) {
	speed := 0.0
	for i, truth := range f.Truth[:len(u)] {
		x, y, rho := u[i]-truth.X, v[i]-truth.Y, correlation[i]
		miss, speed = miss+x*x+y*y, speed+truth.X*truth.X+truth.Y*truth.Y
		if x, y = x/uError[i], y/vError[i]; (x*x-2*rho*x*y+y*y)/(1-rho*rho) < -2*math.Log(0.05) {
			covered++
		}
	}
	return math.Sqrt(miss / speed), covered / float64(len(u))
}

// Motion gives the velocity at a point, and the place at time 0 of the parcel that is there.
type Motion func(p form.Point) (velocity, origin form.Point)

// Rotation turns about a centre, by so many radians in a unit of time.
func Rotation(centre form.Point, rate float64) Motion {
	return func(p form.Point) (velocity, origin form.Point) {
		x, y := p.X-centre.X, p.Y-centre.Y
		sin, cos := math.Sincos(rate * p.T)
		return form.Point{X: -rate * y, Y: rate * x}, form.Point{X: cos*x + sin*y, Y: cos*y - sin*x}
	}
}

// Veering blows the same everywhere, and turns full circle in a period.
func Veering(speed, period float64) Motion {
	return func(p form.Point) (velocity, origin form.Point) {
		sin, cos := math.Sincos(2 * math.Pi * p.T / period)
		radius := speed * period / (2 * math.Pi)
		return form.Point{X: speed * cos, Y: speed * sin}, form.Point{X: p.X - radius*sin, Y: p.Y + radius*cos}
	}
}

// Steady never changes.
func Steady(v form.Point) Motion {
	return func(p form.Point) (velocity, origin form.Point) { return v, p.Sub(v.Times(p.T)) }
}

// Grid returns the cells of a square, one unit apart.
func Grid(side int) (sites []form.Point) {
	for i := range side * side {
		sites = append(sites, form.Point{X: float64(i % side), Y: float64(i / side)})
	}
	return sites
}

// Stations returns sites at random in a square.
func Stations(rng *rand.Rand, count int, side float64) (sites []form.Point) {
	for range count {
		sites = append(sites, form.Point{X: side * rng.Float64(), Y: side * rng.Float64()})
	}
	return sites
}

// Texture is a field of variance 1 that each parcel carries with it: a sum of waves with a Matérn's spectrum.
type Texture struct {
	Range      float64
	Smoothness float64 // a multiple of ½
	// Memory is the correlation of a parcel with itself one step later, as in an autoregression. At 1 the texture is frozen.
	Memory float64
	Noise  float64 // the standard deviation of each reading's error
}

// Film reads the texture at some sites, at the times 0, 1, 2 and so on.
func (x Texture) Film(rng *rand.Rand, motion Motion, sites []form.Point, times int) (f Film) {
	type wave struct{ x, y, cos, sin float64 }
	waves := make([]wave, 600)
	for k := range waves {
		chi := 0.0
		for range int(2 * x.Smoothness) {
			chi += math.Pow(rng.NormFloat64(), 2)
		}
		size := x.Range * math.Sqrt(chi)
		waves[k] = wave{rng.NormFloat64() / size, rng.NormFloat64() / size, rng.NormFloat64(), rng.NormFloat64()}
	}
	fresh := math.Sqrt(1 - x.Memory*x.Memory)
	for t := range times {
		for k := range waves {
			w := &waves[k]
			w.cos, w.sin = x.Memory*w.cos+fresh*rng.NormFloat64(), x.Memory*w.sin+fresh*rng.NormFloat64()
		}
		for _, p := range sites {
			p.T = float64(t)
			velocity, origin := motion(p)
			sum := 0.0
			for _, w := range waves {
				sin, cos := math.Sincos(w.x*origin.X + w.y*origin.Y)
				sum += w.cos*cos + w.sin*sin
			}
			f.Points, f.Truth = append(f.Points, p), append(f.Truth, velocity)
			f.Values = append(f.Values, sum/math.Sqrt(float64(len(waves)))+x.Noise*rng.NormFloat64())
		}
	}
	return f
}
