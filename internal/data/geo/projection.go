// Package geo relates the globe to the plane in which models are fitted: it projects longitudes and
// latitudes, and says how far north turns across the plane. Angles are in degrees.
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

// Turn returns the angle, from 0 to 180, between the y axis and true north at a place on the plane.
func (p Projection) Turn(x, y float64) float64 {
	const step = 1e-4 // degrees of latitude
	longitude, latitude := p.Inverse(x, y)
	if math.Abs(latitude) > 90-step {
		return 180 // a pole has no north
	}
	aheadX, aheadY := p.Forward(longitude, latitude+step)
	return math.Abs(math.Atan2(aheadX-x, aheadY-y)) / radian
}

// TrueWithin returns the distance in km from the centre up to which [Projection.Turn] stays within an angle.
func (p Projection) TrueWithin(angle float64) (km float64) {
	for step := EarthRadius; step > 0.1; step /= 2 {
		holds := true
		for direction := 0.0; direction < 360 && holds; direction += 5 {
			east, north := math.Sincos(direction * radian)
			holds = p.Turn((km+step)*east, (km+step)*north) <= angle
		}
		if holds {
			km += step
		}
	}
	return km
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
