package dataset

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Rose returns what puts directions into words for some places, and knows how far its bearings hold.
func (u Units) Rose(places []form.Point) compass.Rose {
	r := compass.Rose{KmPerUnit: u.KmPerUnit}
	if _, _, ok := u.LonLat(0, 0); !ok {
		return r
	}
	var x, y []float64
	seen := map[[2]float64]bool{}
	for _, p := range places {
		if at := [2]float64{p.X, p.Y}; !seen[at] {
			seen[at], x, y = true, append(x, p.X), append(y, p.Y)
		}
	}
	r.Turn = u.turn(x, y)
	if len(u.Centre) == 2 {
		r.Longitude, r.Latitude = u.Centre[0], u.Centre[1]
		r.Polar, r.Reach = isPolar(r.Latitude, r.Turn), geo.Reach(x, y)
		projection := geo.About(r.Longitude, r.Latitude)
		if r.Locate = projection.Inverse; r.Turn > compass.Tolerance && !r.Polar {
			r.TrueWithin = projection.TrueWithin(compass.Tolerance)
		}
	} else if len(u.KmPerUnit) == 2 {
		r.Longitude, _ = geo.Centre(x, y)
		if r.Latitude = math.Acos(min(1, u.KmPerUnit[0]/u.KmPerUnit[1])) * 180 / math.Pi; len(y) > 0 {
			_, middle := geo.Centre(x, y)
			r.Latitude = math.Copysign(r.Latitude, middle)
		}
		r.Polar = isPolar(r.Latitude, r.Turn)
	}
	return r
}

// turn returns the largest error, in degrees, of a bearing that is taken from the plane at one of some places.
func (u Units) turn(x, y []float64) (degrees float64) {
	for i := range x {
		if len(u.Centre) == 2 {
			degrees = max(degrees, geo.About(u.Centre[0], u.Centre[1]).Turn(x[i], y[i]))
		} else if len(u.KmPerUnit) == 2 {
			// Unprojected degrees keep north, but a degree of longitude has another length at each latitude.
			here, assumed := math.Abs(geo.KmPerDegree(y[i])[0]), u.KmPerUnit[0]
			degrees = max(degrees, math.Asin(math.Abs(here-assumed)/(here+assumed))*180/math.Pi)
		}
	}
	return degrees
}

// isPolar reports whether a region is so near a pole that no compass word suits all of it.
func isPolar(latitude, turn float64) bool {
	return math.Abs(latitude) >= 85 || math.Abs(latitude) >= 60 && turn >= 45
}
