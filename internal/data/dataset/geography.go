package dataset

import (
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/data/table"
)

const (
	earthRadius = 6371.0088 // km, the IUGG mean
	radian      = math.Pi / 180

	// Up to this distance from its centre, in km, the projection stretches no length by more than 2%.
	nearlyFlat = 2200
)

// wrapLongitude brings a longitude from [−180, 360] into (−180, 180].
func wrapLongitude(degrees float64) float64 {
	if degrees > 180 {
		return degrees - 360
	}
	if degrees == -180 {
		return 180
	}
	return degrees
}

// centreOf returns the direction of the points' mean in space, to a hundredth of a degree.
// That is sound across the date line and around a pole.
func centreOf(longitudes, latitudes []float64) (longitude, latitude float64) {
	var x, y, z float64
	for i := range longitudes {
		sinLon, cosLon := math.Sincos(longitudes[i] * radian)
		sinLat, cosLat := math.Sincos(latitudes[i] * radian)
		x, y, z = x+cosLat*cosLon, y+cosLat*sinLon, z+sinLat
	}
	round := func(angle float64) float64 { return math.Round(100*angle/radian) / 100 }
	return round(math.Atan2(y, x)), round(math.Atan2(z, math.Hypot(x, y)))
}

// equidistant returns the azimuthal equidistant projection about a centre, in km east and north
// (Snyder 1987, equations 25-2 to 25-4). Distances and bearings from the centre are true.
func equidistant(longitude0, latitude0 float64) func(longitude, latitude float64) (x, y float64) {
	sin0, cos0 := math.Sincos(latitude0 * radian)
	return func(longitude, latitude float64) (float64, float64) {
		sinLon, cosLon := math.Sincos((longitude - longitude0) * radian)
		sinLat, cosLat := math.Sincos(latitude * radian)
		east, north := cosLat*sinLon, cos0*sinLat-sin0*cosLat*cosLon
		sine := math.Hypot(east, north)
		distance := earthRadius * math.Atan2(sine, sin0*sinLat+cos0*cosLat*cosLon)
		if sine == 0 {
			return 0, distance
		}
		return distance * east / sine, distance * north / sine
	}
}

// LonLat returns the longitude and latitude of a place, where the coordinates were degrees.
func (u Units) LonLat(x, y float64) (longitude, latitude float64, ok bool) {
	if len(u.Centre) != 2 {
		return x, y, u.Length == "degree"
	}
	sin0, cos0 := math.Sincos(u.Centre[1] * radian)
	sine, cosine := math.Sincos(math.Hypot(x, y) / earthRadius)
	east, north := math.Sincos(math.Atan2(x, y))
	outward, up := cos0*cosine-sin0*sine*north, sin0*cosine+cos0*sine*north
	longitude = math.Remainder(u.Centre[0]+math.Atan2(sine*east, outward)/radian, 360)
	latitude = math.Atan2(up, math.Hypot(outward, sine*east)) / radian
	return math.Round(1e10*longitude) / 1e10, math.Round(1e10*latitude) / 1e10, true
}

// project replaces longitudes and latitudes by km east and north of a centre, by default their own.
func (s *Set) project(p places, centre []float64) {
	shown := p.shown()
	s.Sites.Longitude, s.Sites.Latitude = pick(s.Data.X, shown), pick(s.Data.Y, shown)
	x, y := pick(s.Data.X, p.first), pick(s.Data.Y, p.first)
	longitude, latitude := centreOf(x, y)
	if len(centre) == 2 {
		longitude, latitude = centre[0], centre[1]
	}
	projection, reach := equidistant(longitude, latitude), 0.0
	for i := range x {
		x[i], y[i] = projection(x[i], y[i])
		reach = max(reach, math.Hypot(x[i], y[i]))
	}
	for i, place := range p.of {
		s.Data.X[i], s.Data.Y[i] = x[place], y[place]
	}
	s.Units.Length, s.Units.KmPerUnit, s.Units.Centre = "km", []float64{1, 1}, []float64{longitude, latitude}
	if reach > earthRadius {
		s.Units.KmPerUnit = nil // over so much of the globe, y has nothing to do with north
	}
	if reach > nearlyFlat {
		s.warn("The places reach %.0f km from their centre, which is too large a region for a plane: far from the centre, "+
			"distances and directions are distorted. Fit smaller regions one at a time.", reach)
	}
}

// keepDegrees records that longitude and latitude serve as planar coordinates.
func (s *Set) keepDegrees(p places) {
	shown := p.shown()
	s.Sites.Longitude, s.Sites.Latitude = pick(s.Data.X, shown), pick(s.Data.Y, shown)
	_, latitude := centreOf(s.Sites.Longitude, s.Sites.Latitude)
	const kmPerDegree = earthRadius * radian
	s.Units.Length, s.Units.KmPerUnit = "degree", []float64{kmPerDegree * math.Cos(latitude*radian), kmPerDegree}
}

// statesDegrees reports whether the names or units of two columns say longitude and latitude.
func statesDegrees(x, y table.Column) bool {
	return longitudeNames.has(x.Name) && latitudeNames.has(y.Name) ||
		strings.HasPrefix(x.Unit, "degrees_e") && strings.HasPrefix(y.Unit, "degrees_n")
}

// looksLikeDegrees reports whether coordinates lie in a small patch of the globe, far from the origin.
func looksLikeDegrees(x, y []float64) bool {
	west, east, south, north := slices.Min(x), slices.Max(x), slices.Min(y), slices.Max(y)
	size := max(east-west, north-south)
	return west >= -180 && east <= 360 && south >= -90 && north <= 90 &&
		max(west, -east, south, -north) > max(size, 5) &&
		slices.ContainsFunc(y, func(v float64) bool { return v != math.Trunc(v) })
}

// stateLength takes the unit of planar coordinates from the header, where both columns agree on it.
func (s *Set) stateLength(x, y table.Column) {
	if s.Units.Length = lengthUnit(x); s.Units.Length != lengthUnit(y) {
		s.Units.Length = ""
	}
	km, known := map[string]float64{"km": 1, "m": 0.001}[s.Units.Length]
	if known && eastingNames.has(x.Name) && northingNames.has(y.Name) {
		s.Units.KmPerUnit = []float64{km, km}
	}
}

func lengthUnit(column table.Column) string {
	if parts := words(column.Name); len(parts) > 1 && slices.Contains([]string{"km", "m"}, parts[len(parts)-1]) {
		return parts[len(parts)-1]
	}
	return column.Unit
}
