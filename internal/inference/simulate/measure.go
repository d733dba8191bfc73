package simulate

import (
	"math"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// measureOf follows the drift of a model of one term, and counts the lags at which correlation halves as
// equally far. Time keeps a little weight even where it has next to none, as for a station effect.
func measureOf(model *covariance.Model, points []form.Point) neighbors.Measure {
	drift, correlation := model.Velocities(0)[0], model.Correlation(points[0])
	length := halfway(func(h float64) float64 { return correlation(model.TypicalDirection(0).Times(h)) })
	duration := halfway(func(u float64) float64 { return correlation(form.Lag(drift, 1).Times(u)) })
	low, high := design.Bounds(points)
	size, scale := high.Sub(low), length/duration
	if size.T > 0 {
		scale = max(scale, 1e-4*max(size.X, size.Y, size.Z)/size.T)
	}
	return neighbors.Measure{Velocity: drift, TimeScale: portable(scale), Stretch: neighbors.StretchFor(model.Values(0, param.Anisotropy), model.Dim)}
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
