package cf

import (
	"math"

	"github.com/driftfield/driftfield/internal/data/geo"
)

// extent is how far a variable reaches, before any cell is left out.
type extent struct {
	first, last           float64
	west, east, low, high float64
	westOf360, eastOf360  float64 // with longitudes from 0 to 360, which suits a region across the date line
}

func noExtent() extent {
	inf := math.Inf(1)
	return extent{inf, -inf, inf, -inf, inf, -inf, inf, -inf}
}

func (e *extent) coverX(x float64) {
	if turned := geo.Eastward(0, x); !math.IsNaN(x) {
		e.west, e.east, e.westOf360, e.eastOf360 = min(e.west, x), max(e.east, x), min(e.westOf360, turned), max(e.eastOf360, turned)
	}
}

func (e *extent) coverY(y float64) {
	if !math.IsNaN(y) {
		e.low, e.high = min(e.low, y), max(e.high, y)
	}
}

func (e *extent) join(o extent) {
	*e = extent{min(e.first, o.first), max(e.last, o.last), min(e.west, o.west), max(e.east, o.east), min(e.low, o.low), max(e.high, o.high),
		min(e.westOf360, o.westOf360), max(e.eastOf360, o.eastOf360)}
}

// bounds returns west, south, east and north, or nil if no cell has a place.
func (e extent) bounds(degrees bool) []float64 {
	switch {
	case e.west > e.east || e.low > e.high:
		return nil
	case degrees && e.eastOf360-e.westOf360 < e.east-e.west-10:
		return []float64{e.westOf360, e.low, e.eastOf360, e.high}
	}
	return []float64{e.west, e.low, e.east, e.high}
}
