package read

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/design"
)

// findPlaces groups the rows by their coordinates, as the file gives them.
func (r *reader) findPlaces() design.Places {
	s := &r.set
	if r.isGeographic() {
		for i, longitude := range s.Data.X {
			s.Data.X[i] = geo.WrapLongitude(longitude)
		}
	}
	p := s.Data.Places()
	if r.aligns() && r.steadyStations(p) {
		return s.Data.Places()
	}
	return p
}

// aligns reports whether stamps and stations may be moved. Points to predict at are taken as they are.
func (r *reader) aligns() bool { return !r.options.AsWritten && !r.options.PointsOnly }

// settlePlaces projects the coordinates or notes their unit.
func (r *reader) settlePlaces(p design.Places) {
	s, w, like := &r.set, r.where, r.options.Like
	x := w.table.Columns[w.x]
	switch {
	case r.isGeographic():
		s.Project(p, cmp.Or(like, &dataset.Units{}).Centre)
	case r.hasDegrees():
		s.KeepDegrees(p)
	case w.y == none:
		stateLength(&s.Units, x, x)
		if r.options.Y == nil && like == nil && len(w.free(func(c table.Column) bool { return c.Kind == table.Number })) > 0 {
			s.Add(report.PlacesOnALine())
		}
	default:
		stateLength(&s.Units, x, w.table.Columns[w.y])
		if r.options.Coordinates != planar && s.Units.Length == "" && (like == nil || like.Centre != nil) && looksLikeDegrees(s.Data.X, s.Data.Y, !r.clock.plain) {
			s.Add(report.LooksLikeDegrees(s.Columns.X, s.Columns.Y))
		}
	}
	if like != nil && r.hasDegrees() && like.Centre == nil && like.Length != "" && like.Length != "degree" {
		s.Add(report.DegreesNotProjected(s.Columns.X, s.Columns.Y, like.Length))
	}
	if !r.isGeographic() {
		r.warnOfCodes(s.Columns.X, s.Data.X)
		r.warnOfCodes(s.Columns.Y, s.Data.Y)
	}
	if w.z != none && r.isGeographic() {
		s.Add(report.HeightNotProjected(s.Columns.Z))
	}
}

// statesDegrees reports whether the names or units of two columns say longitude and latitude.
func statesDegrees(x, y table.Column) bool {
	return heading.AreDegrees(x.Name, y.Name) ||
		strings.HasPrefix(x.Unit, "degrees_e") && strings.HasPrefix(y.Unit, "degrees_n")
}

// looksLikeDegrees reports whether coordinates fit on the globe, and lie as those of a drawing or a simulation would not:
// far from the origin for their size or, in data with real dates, away from it at all or over much of the world.
func looksLikeDegrees(x, y []float64, dated bool) bool {
	west, east, south, north := slices.Min(x), slices.Max(x), slices.Min(y), slices.Max(y)
	size, offset := max(east-west, north-south), max(west, -east, south, -north)
	isWide := size > 20 && (min(west, south) < 0 || east > 180)
	isOdd := offset > max(size, 5) || offset > 5 && isWide || dated && (offset > 5 || isWide)
	return west >= -180 && east <= 360 && south >= -90 && north <= 90 && isOdd &&
		(dated && size > 180 || slices.ContainsFunc(y, func(v float64) bool { return v != math.Trunc(v) }))
}

// isOutside reports whether a place is not within the bounds. A cell that cannot be read is left for its error.
func (r *reader) isOutside(place table.Row) bool {
	x, errX := r.coordinates[0].read(place)
	y, errY := r.coordinates[1].read(place)
	b := r.options.Bounds
	west, east := b[0], b[2]
	if r.isGeographic() || r.hasDegrees() {
		if east < west {
			east += 360 // across the date line
		}
		x -= 360 * math.Floor((x-west)/360)
	}
	return errX == nil && errY == nil && (x < west || x > east || y < b[1] || y > b[3])
}

// stateLength takes the unit of planar coordinates from the header, where both columns agree on it.
func stateLength(u *dataset.Units, x, y table.Column) {
	if u.Length = lengthUnit(x); u.Length != lengthUnit(y) {
		u.Length = ""
	}
	km, known := map[string]float64{"km": 1, "m": 0.001}[u.Length]
	if known && heading.Easting.Has(x.Name) && heading.Northing.Has(y.Name) {
		u.KmPerUnit = []float64{km, km}
	}
}

func lengthUnit(column table.Column) string {
	if parts := heading.Words(column.Name); len(parts) > 1 && slices.Contains([]string{"km", "m"}, parts[len(parts)-1]) {
		return parts[len(parts)-1]
	}
	return column.Unit
}

// warnOfCodes leaves it to the user to drop such rows, as a place far from the others may be real.
func (r *reader) warnOfCodes(column string, coordinates []float64) {
	for _, code := range listedCodesIn(coordinates) {
		if math.Abs(code) >= 999 {
			r.set.Add(report.FillCoordinate(column, code))
		}
	}
}
