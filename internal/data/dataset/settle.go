package dataset

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/data/table"
)

// settlePlaces projects the coordinates or notes their unit.
func (r *reader) settlePlaces() places {
	s, w, like := &r.set, r.where, r.options.Like
	if r.isGeographic() {
		for i, longitude := range s.Data.X {
			s.Data.X[i] = wrapLongitude(longitude)
		}
	}
	p := findPlaces(s.Data)
	x := w.table.Columns[w.x]
	switch {
	case r.isGeographic():
		s.project(p, orZero(like).Centre)
	case r.hasDegrees():
		s.keepDegrees(p)
	case w.y == none:
		s.stateLength(x, x)
		if r.options.Y == nil && like == nil && len(w.free(func(c table.Column) bool { return c.Kind == table.Number })) > 0 {
			s.warn("No column is called y, so the places were taken to lie on a line. Name the y column if there is one.")
		}
	default:
		s.stateLength(x, w.table.Columns[w.y])
		if r.options.Coordinates != planar && s.Units.Length == "" && (like == nil || like.Centre != nil) && looksLikeDegrees(s.Data.X, s.Data.Y) {
			s.warn("Columns %q and %q look like degrees of longitude and latitude, but were taken as planar. "+
				`Set coordinates to "geographic" to project them to km.`, s.Columns.X, s.Columns.Y)
		}
	}
	if like != nil && r.hasDegrees() && like.Centre == nil && like.Length != "" && like.Length != "degree" {
		s.warn("Columns %q and %q were taken to be in %s like the data, which has no longitudes and latitudes to place them by.",
			s.Columns.X, s.Columns.Y, like.Length)
	}
	if !r.isGeographic() {
		s.warnOfCodes(s.Columns.X, s.Data.X)
		s.warnOfCodes(s.Columns.Y, s.Data.Y)
	}
	if w.z != none && r.isGeographic() {
		s.warn("Column %q was taken as it is, so it should be in km like the projected x and y.", s.Columns.Z)
	}
	return p
}

// settleTimes counts dates from the first in a fitting unit, and returns how many distinct times there are.
func (r *reader) settleTimes() (int, error) {
	s := &r.set
	times := distinct(slices.Clone(s.Data.T))
	s.Units.Time = r.options.TimeUnit
	if r.clock.plain {
		if s.Units.Time == "" {
			s.Units.Time = statedTimeUnit(r.when.table.Columns[r.when.time[0]])
		}
		return len(times), nil
	}
	unit, given := timeUnitCalled(r.options.TimeUnit)
	if !given {
		unit = fittingTimeUnit(times)
	}
	c := Calendar{times[0], unit.seconds}
	if like := r.options.Like; like != nil {
		if c, given = like.calendar(); !given {
			return 0, errors.New("these times are dates, but those of the data are plain numbers: give them as the data do")
		}
	}
	for i, t := range s.Data.T {
		s.Data.T[i] = (t - c.Origin) / c.Unit
	}
	s.Units.Time = unit.name
	if r.clock.dates == nil || r.clock.dates.HasDays {
		s.Units.TimeOrigin = c.date(0).Format(time.RFC3339Nano)
	}
	s.Warnings = append(s.Warnings, r.clock.notes...)
	if r.clock.dates != nil {
		s.Warnings = append(s.Warnings, r.clock.dates.Warnings()...)
	}
	return len(times), nil
}

// statedTimeUnit finds the unit that a column of plain numbers states, or returns "".
func statedTimeUnit(column table.Column) string {
	for _, word := range append(strings.Fields(strings.ToLower(column.Unit)), words(column.Name)...) {
		if unit, ok := timeUnitCalled(word); ok {
			return unit.name
		}
	}
	return ""
}

// fittingTimeUnit picks the second, minute, hour or day that is nearest below twice the usual step
// between the sorted, distinct times. A long record is never counted in less than hours.
func fittingTimeUnit(times []float64) timeUnit {
	const hours, days, longRecord = 2, 3, 5000
	if len(times) < 2 {
		return timeUnits[days]
	}
	steps := make([]float64, min(len(times)-1, 10000))
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	slices.Sort(steps)
	step, span := steps[len(steps)/2], times[len(times)-1]-times[0]
	i := 0
	for i < days && (timeUnits[i+1].seconds < 2*step || i < hours && span > longRecord*timeUnits[i].seconds) {
		i++
	}
	return timeUnits[i]
}
