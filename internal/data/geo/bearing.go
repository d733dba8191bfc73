package geo

import "math"

// Course returns the length in km of a vector in the data's coordinates, and its bearing in degrees
// clockwise from north, in [0, 360). kmPerUnit holds the lengths of one unit of an eastward x and of a
// northward y. Without it, or in other than two dimensions, a vector has neither, and ok is false.
func Course(v, kmPerUnit []float64) (km, bearing float64, ok bool) {
	if len(v) != 2 || len(kmPerUnit) != 2 {
		return 0, 0, false
	}
	east, north := v[0]*kmPerUnit[0], v[1]*kmPerUnit[1]
	return math.Hypot(east, north), math.Mod(math.Atan2(east, north)*180/math.Pi+360, 360), true
}

// Bearing is the bearing of [Course] as results hold it: nil where there is none.
func Bearing(v, kmPerUnit []float64) *float64 {
	if _, bearing, ok := Course(v, kmPerUnit); ok {
		return &bearing
	}
	return nil
}
