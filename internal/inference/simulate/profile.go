package simulate

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// profile is what a valid term's correlation looks like along space and along its drift.
type profile struct {
	variance         float64
	drift            spectrum.Vector
	inSpace, inTime  func(lag float64) float64
	length, duration float64 // at which those two fall to one half
}

func profileOf(term kernels.Term, dim int) profile {
	kernel, _ := kernels.New(kernels.Model{Terms: []kernels.Term{term}}, dim)
	p := profile{variance: term.Params["variance"][0], drift: spectrum.NewVector(term.Params["velocity"])}
	if term.Mixture != nil {
		p.drift = spectrum.NewVector(term.Mixture.Velocities[0].Params["velocity"])
	}
	correlation := func(lag form.Point) float64 {
		return kernel.At(lag.Space(dim), lag.T) / p.variance
	}
	p.inSpace = func(h float64) float64 { return correlation(form.Point{X: h}) }
	p.inTime = func(u float64) float64 {
		h := p.drift.Times(u)
		return correlation(form.Lag(h[:], u))
	}
	p.length, p.duration = halfway(p.inSpace), halfway(p.inTime)
	return p
}

// halfway returns the lag, between 2^−256 and 2^256, at which a correlation falls to one
// half. It steps outward from 1, so that it meets absurd lags only if it must.
func halfway(correlation func(lag float64) float64) float64 {
	above := func(log2 float64) bool { return correlation(math.Exp2(log2)) > 0.5 }
	low, high := -1.0, 1.0
	for high < 256 && above(high) {
		low, high = high, 2*high
	}
	for low > -256 && !above(low) {
		low, high = 2*low, low
	}
	for high-low > 1.0/1024 {
		if middle := (low + high) / 2; above(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Exp2(low)
}
