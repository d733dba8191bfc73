package compass

import (
	"fmt"
	"math"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Tolerance is the error in degrees up to which a bearing counts as true.
const Tolerance = 5

// Rose describes the directions of one region. Its zero value knows no north.
type Rose struct {
	KmPerUnit []float64 // the lengths of one unit of an eastward x and of a northward y, if they point that way

	// The rest is for coordinates that were degrees.
	Longitude, Latitude float64 // where bearings are true
	Turn                float64 // the largest error of a bearing at any site
	Polar               bool    // whether the region is too near a pole for any compass word

	// The rest is for coordinates that were projected.
	TrueWithin float64                                          // the km from the centre up to which bearings hold, if some sites lie beyond
	Reach      float64                                          // the km from the centre to the farthest site
	Locate     func(x, y float64) (longitude, latitude float64) // undoes the projection
}

// Describe returns words such as "toward the east" for a vector that is not 0.
// Where north is known, it also returns the degrees clockwise from north.
func (r Rose) Describe(v []float64) (words string, bearing *float64) {
	if r.crossesPole(v) {
		return "from " + r.edge(v, -1) + " toward " + r.edge(v, 1), nil
	}
	return describe(v, r.north())
}

// Axis is [Rose.Describe] for an undirected axis in two or three dimensions. Its words are such as
// "from south-west to north-east", and its bearing runs from 0 up to 180.
func (r Rose) Axis(v []float64) (words string, bearing *float64) {
	if r.crossesPole(v) {
		return "from " + r.edge(v, -1) + " to " + r.edge(v, 1), nil
	}
	return describeAxis(v, r.north())
}

// Notices says where the directions stop holding. A small region has none.
func (r Rose) Notices() []report.Notice {
	switch {
	case r.Polar:
		return []report.Notice{report.NearPole(r.Latitude)}
	case r.Turn > Tolerance && len(r.KmPerUnit) == 2:
		return []report.Notice{report.BearingAtCentre(r.Longitude, r.Latitude, r.Turn, r.TrueWithin, Tolerance)}
	}
	return nil
}

func (r Rose) north() []float64 {
	if r.Polar {
		return nil
	}
	return r.KmPerUnit
}

func (r Rose) crossesPole(v []float64) bool {
	return r.Polar && r.Locate != nil && r.Reach > 0 && len(v) == 2
}

// edge names the place at which a line through the centre leaves the region, ahead or behind.
func (r Rose) edge(v []float64, side float64) string {
	scale, decimals := side*r.Reach/math.Hypot(v[0], v[1]), 0
	if r.Reach < 500 {
		decimals = 2
	}
	longitude, latitude := r.Locate(scale*v[0], scale*v[1])
	return strings.ReplaceAll(fmt.Sprintf("longitude %.*f° at latitude %.*f°", decimals, longitude, decimals, latitude), "-", "−")
}
