// Package compass puts a direction in the data's coordinates into words.
package compass

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

var points = []string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}

// describe returns words such as "toward the east" for a vector that is not 0. Where kmPerUnit gives
// the lengths of an eastward x and a northward y, it also returns the degrees clockwise from north.
func describe(v, kmPerUnit []float64) (words string, bearing *float64) {
	switch {
	case len(v) == 1 && v[0] < 0:
		return "toward smaller x", nil
	case len(v) == 1:
		return "toward larger x", nil
	case len(v) == 2 && len(kmPerUnit) == 2:
		degrees := math.Mod(math.Atan2(v[0]*kmPerUnit[0], v[1]*kmPerUnit[1])*180/math.Pi+360, 360)
		return "toward the " + points[int(math.Round(degrees/45))&7], &degrees
	case len(v) == 2:
		return fmt.Sprintf("at %.0f° anticlockwise from the x axis", math.Mod(math.Round(math.Atan2(v[1], v[0])*180/math.Pi)+360, 360)), nil
	}
	size := floats.Norm(v, 2)
	return fmt.Sprintf("along (%.2f, %.2f, %.2f)", v[0]/size, v[1]/size, v[2]/size), nil
}

// AxisAngle returns the angle of an undirected axis in the plane, anticlockwise from x and from 0 up to π.
func AxisAngle(v []float64) float64 { return math.Mod(math.Atan2(v[1], v[0])+math.Pi, math.Pi) }

// describeAxis is describe for an undirected axis.
func describeAxis(v, kmPerUnit []float64) (words string, bearing *float64) {
	if words, bearing = describe(v, kmPerUnit); bearing != nil {
		*bearing = math.Mod(*bearing, 180)
		point := int(*bearing/45+0.5) % 4
		return "from " + points[point+4] + " to " + points[point], bearing
	}
	if len(v) == 2 {
		words = fmt.Sprintf("at %.0f° anticlockwise from the x axis", math.Mod(math.Round(AxisAngle(v)*180/math.Pi), 180))
	}
	return words, nil
}
