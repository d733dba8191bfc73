// Package geo relates the globe to the plane in which models are fitted: it projects longitudes and
// latitudes, and gives a vector of the plane its length in km and its bearing. Angles are in degrees.
package geo

import "math"

const (
	// EarthRadius is the IUGG mean radius, in km.
	EarthRadius = 6371.0088
	// NearlyFlat is the distance in km from its centre up to which a [Projection] stretches no length by more than 2%.
	NearlyFlat = 2200

	radian = math.Pi / 180
)

// WrapLongitude brings a longitude from [−180, 360] into (−180, 180].
func WrapLongitude(degrees float64) float64 {
	if degrees > 180 {
		return degrees - 360
	}
	if degrees == -180 {
		return 180
	}
	return degrees
}

// Centre returns the direction of the points' mean in space, to a hundredth of a degree.
// That is sound across the date line and around a pole.
func Centre(longitudes, latitudes []float64) (longitude, latitude float64) {
	var x, y, z float64
	for i := range longitudes {
		sinLon, cosLon := math.Sincos(longitudes[i] * radian)
		sinLat, cosLat := math.Sincos(latitudes[i] * radian)
		x, y, z = x+cosLat*cosLon, y+cosLat*sinLon, z+sinLat
	}
	round := func(angle float64) float64 { return math.Round(100*angle/radian) / 100 }
	return round(math.Atan2(y, x)), round(math.Atan2(z, math.Hypot(x, y)))
}

// Projection is the azimuthal equidistant projection about a centre, in km east and north
// (Snyder 1987, chapter 25). Distances and bearings from the centre are true.
type Projection struct{ longitude, sinLatitude, cosLatitude float64 }

// About returns the projection with this centre.
func About(longitude, latitude float64) Projection {
	sin, cos := math.Sincos(latitude * radian)
	return Projection{longitude, sin, cos}
}

// Forward returns the place on the plane of a longitude and a latitude.
func (p Projection) Forward(longitude, latitude float64) (x, y float64) {
	sinLon, cosLon := math.Sincos((longitude - p.longitude) * radian)
	sinLat, cosLat := math.Sincos(latitude * radian)
	east, north := cosLat*sinLon, p.cosLatitude*sinLat-p.sinLatitude*cosLat*cosLon
	sine := math.Hypot(east, north)
	distance := EarthRadius * math.Atan2(sine, p.sinLatitude*sinLat+p.cosLatitude*cosLat*cosLon)
	if sine == 0 {
		return 0, distance
	}
	return distance * east / sine, distance * north / sine
}

// Inverse undoes Forward. It rounds to 10 decimal places, so that a station gets back the degrees of its file.
func (p Projection) Inverse(x, y float64) (longitude, latitude float64) {
	sine, cosine := math.Sincos(math.Hypot(x, y) / EarthRadius)
	east, north := math.Sincos(math.Atan2(x, y))
	outward, up := p.cosLatitude*cosine-p.sinLatitude*sine*north, p.sinLatitude*cosine+p.cosLatitude*sine*north
	longitude = math.Remainder(p.longitude+math.Atan2(sine*east, outward)/radian, 360)
	latitude = math.Atan2(up, math.Hypot(outward, sine*east)) / radian
	return math.Round(1e10*longitude) / 1e10, math.Round(1e10*latitude) / 1e10
}

// Reach returns the distance from the centre to the farthest of some projected places.
func Reach(x, y []float64) (km float64) {
	for i := range min(len(x), len(y)) {
		km = max(km, math.Hypot(x[i], y[i]))
	}
	return km
}

// KmPerDegree returns the lengths of a degree of longitude and of a degree of latitude, at a latitude.
func KmPerDegree(latitude float64) []float64 {
	const km = EarthRadius * radian
	return []float64{km * math.Cos(latitude*radian), km}
}
