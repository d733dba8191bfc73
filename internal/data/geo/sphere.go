package geo

import "math"

// Eastward returns the degrees from one longitude east to another, from 0 up to 360.
func Eastward(from, to float64) float64 {
	return to - from - 360*math.Floor((to-from)/360)
}

// Unrotate returns the true longitude and latitude of a place on a grid whose north pole was moved to the given one.
// It rounds to 10 decimal places, like [Projection.Inverse].
func Unrotate(longitude, latitude, poleLongitude, poleLatitude float64) (float64, float64) {
	sinLon, cosLon := math.Sincos(longitude * radian)
	sinLat, cosLat := math.Sincos(latitude * radian)
	sinPole, cosPole := math.Sincos(poleLatitude * radian)
	outward, east, up := sinPole*cosLat*cosLon-cosPole*sinLat, cosLat*sinLon, cosPole*cosLat*cosLon+sinPole*sinLat
	longitude = math.Remainder(poleLongitude+180+math.Atan2(east, outward)/radian, 360)
	return math.Round(1e10*longitude) / 1e10, math.Round(1e10*math.Atan2(up, math.Hypot(outward, east))/radian) / 1e10
}
