package dataset

import (
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/design"
)

// Project replaces longitudes and latitudes by km east and north of a centre, by default their own.
func (s *Set) Project(p design.Places, centre []float64) {
	s.noteDegrees(p)
	x, y := Pick(s.Data.X, p.First), Pick(s.Data.Y, p.First)
	longitude, latitude := geo.Centre(x, y)
	if len(centre) == 2 {
		longitude, latitude = centre[0], centre[1]
	}
	projection := geo.About(longitude, latitude)
	for i := range x {
		x[i], y[i] = projection.Forward(x[i], y[i])
	}
	for i, place := range p.Of {
		s.Data.X[i], s.Data.Y[i] = x[place], y[place]
	}
	s.Units.Length, s.Units.KmPerUnit, s.Units.Centre = "km", []float64{1, 1}, []float64{longitude, latitude}
	if geo.Reach(x, y) > geo.EarthRadius || isPolar(latitude, s.Units.turn(x, y)) {
		s.Units.KmPerUnit = nil // over so much of the globe, or around a pole, y has nothing to do with north
	}
	s.Add(s.Units.regionNotices(x, y)...)
}

// KeepDegrees records that longitude and latitude serve as planar coordinates.
func (s *Set) KeepDegrees(p design.Places) {
	s.noteDegrees(p)
	_, latitude := geo.Centre(s.Sites.Longitude, s.Sites.Latitude)
	s.Units.Length, s.Units.KmPerUnit = "degree", geo.KmPerDegree(latitude)
}

func (s *Set) noteDegrees(p design.Places) {
	shown := shownRows(p)
	s.Sites.Longitude, s.Sites.Latitude = Pick(s.Data.X, shown), Pick(s.Data.Y, shown)
}

// LonLat returns the longitude and latitude of a place, where the coordinates were degrees.
func (u Units) LonLat(x, y float64) (longitude, latitude float64, ok bool) {
	if len(u.Centre) != 2 {
		return x, y, u.Length == "degree"
	}
	longitude, latitude = geo.About(u.Centre[0], u.Centre[1]).Inverse(x, y)
	return longitude, latitude, true
}

// FromLonLat undoes [Units.LonLat].
func (u Units) FromLonLat(longitude, latitude float64) (x, y float64, ok bool) {
	if len(u.Centre) != 2 {
		return longitude, latitude, u.Length == "degree"
	}
	x, y = geo.About(u.Centre[0], u.Centre[1]).Forward(geo.WrapLongitude(longitude), latitude)
	return x, y, true
}

// Degrees is [Units.LonLat] for many places. It returns nil where the coordinates were not degrees.
func (u Units) Degrees(x, y []float64) (longitudes, latitudes []float64) {
	if _, _, ok := u.LonLat(0, 0); !ok || len(y) != len(x) {
		return nil, nil
	}
	longitudes, latitudes = make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		longitudes[i], latitudes[i], _ = u.LonLat(x[i], y[i])
	}
	return longitudes, latitudes
}
