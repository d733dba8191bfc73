// Package read makes a data set from a text table or an example. It finds the role of each column,
// joins a file of sites, unfolds a wide table, reads dates and projects longitudes and latitudes.
package read

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Table turns a text table into a data set.
// Where the file can be read in several ways, the error is a *table.Question.
func Table(file []byte, o Options) (dataset.Set, error) {
	r, err := openReader(file, o)
	if err != nil {
		return dataset.Set{}, err
	}
	if err := r.start(r.table.RowBound); err != nil {
		return dataset.Set{}, err
	}
	if err := r.checkSize(); err != nil {
		return dataset.Set{}, err
	}
	if err := r.table.Each(r.addRow); err != nil {
		return dataset.Set{}, err
	}
	return r.finish()
}

// reader gathers the observations of a table. Each has its value in a row of that table, and its place
// and its time in the same row, or else in a row of the file of sites or in the heading of its column.
type reader struct {
	roles
	where, when *roles
	options     Options

	series      []series
	sites       *siteList
	coordinates []numberField
	clock       clock
	variables   variables
	covariates  []covariate
	gaps        gaps

	set   dataset.Set
	names []string // each observation's site, if there is a column for that
}

// series is a column of values. A wide table has many, each with its own site or time.
type series struct {
	column     int
	numbers    *table.Numbers
	site, time *table.Row
}

// numberField is a column of numbers and where they go.
type numberField struct {
	column    int
	numbers   *table.Numbers
	into      *[]float64
	low, high float64
	complaint string
	sides     string // the hemispheres of a longitude or a latitude
}

func (f *numberField) read(row table.Row) (float64, error) {
	if f.sides != "" {
		if degrees, side, ok := table.Angle(row.Cells[f.column]); ok && (side == 0 || strings.IndexByte(f.sides, side) >= 0) {
			return degrees, nil
		}
	}
	return f.numbers.Read(row)
}

func openReader(file []byte, o Options) (*reader, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if o.Like != nil {
		o.PointsOnly = o.Value == ""
		if o.Like.Centre == nil {
			o.Coordinates = planar
		}
	}
	open := table.Open
	if o.PointsOnly {
		open = table.OpenList // a station's name and a time make a point
	}
	t, err := open(file, heading.IsFamiliar)
	if err != nil {
		return nil, err
	}
	r := &reader{roles: newRoles(t), options: o, gaps: newGaps(o.Missing)}
	r.where, r.when = &r.roles, &r.roles
	r.set.Add(t.Notices...)
	if o.Sites != nil {
		err = r.assignWithSites()
	} else {
		err = r.assign(o)
	}
	if err != nil {
		return nil, err
	}
	r.findTimesInHeadings()
	return r, nil
}

func (r *reader) hasDegrees() bool {
	w := r.where
	return w.x != none && w.y != none && statesDegrees(w.table.Columns[w.x], w.table.Columns[w.y])
}

func (r *reader) isGeographic() bool {
	return r.options.Coordinates == geographic || r.options.Coordinates != planar && r.hasDegrees()
}

// start makes ready to read so many rows.
func (r *reader) start(rows int) (err error) {
	if err := r.openQuestion(); err != nil {
		return err
	}
	if len(r.series) == 0 {
		r.series = []series{{column: r.value}}
	}
	for i := range r.series {
		r.series[i].numbers = r.table.Numbers(r.series[i].column, r.options.Decimal)
	}
	if err := cmp.Or(r.findVariables(), r.startCoordinates(), r.startCovariates(rows*len(r.series))); err != nil {
		return err
	}
	d := &r.set.Data
	for _, column := range []*[]float64{&d.X, &d.T} {
		*column = make([]float64, 0, min(rows*len(r.series), dataset.MaxObservations))
	}
	r.clock, err = newClock(r.when.table, r.when.time, r.options)
	return err
}

func (r *reader) startCoordinates() error {
	w, d := r.where, &r.set.Data
	if heading.Latitude.Has(w.name(w.x)) && heading.Longitude.Has(w.name(w.y)) && r.options.Coordinates != planar {
		return fault.BadOption.Errorf("x is %q and y is %q: swap them, as x must be the longitude", w.name(w.x), w.name(w.y))
	}
	if r.isGeographic() && w.y == none {
		return fault.BadOption.Errorf("geographic coordinates need a y column, for the latitude")
	}
	into := []*[]float64{&d.X, &d.Y, &d.Z}
	for i, column := range []int{w.x, w.y, w.z} {
		if column != none {
			r.coordinates = append(r.coordinates,
				numberField{column, w.table.Numbers(column, r.options.Decimal), into[i], math.Inf(-1), math.Inf(1), "", ""})
		}
	}
	if r.hasDegrees() || r.isGeographic() {
		r.coordinates[0].sides, r.coordinates[1].sides = "EW", "NS"
	}
	if r.isGeographic() {
		const cure = `: correct it, or set coordinates to "planar" if these are not degrees`
		x, y := &r.coordinates[0], &r.coordinates[1]
		x.low, x.high, x.complaint = -180, 360, "is not a longitude, from −180 to 360"+cure
		y.low, y.high, y.complaint = -90, 90, "is not a latitude, from −90 to 90"+cure
	}
	return nil
}

func (r *reader) addRow(row table.Row) error {
	if !r.variables.keeps(row) {
		return nil
	}
	site := &row
	if r.key != none {
		site = r.sites.find(row.Cells[r.key])
	}
	for _, s := range r.series {
		place, time := cmp.Or(s.site, site), cmp.Or(s.time, &row)
		switch {
		case s.column != none && r.gaps.isMissing(row.Cells[s.column]):
			r.gaps.noValue++
		case place == nil:
			r.gaps.addUnlisted(row.Cells[r.key])
		case r.lacksPlaceOrTime(*place, *time):
			r.gaps.addNoPlace(row.Line)
		default:
			if err := r.addObservation(s, row, *place, *time); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) addObservation(s series, row, place, time table.Row) error {
	d := &r.set.Data
	for i := range r.coordinates {
		field := &r.coordinates[i]
		number, err := field.read(place)
		if err != nil {
			return err
		}
		if number < field.low || number > field.high {
			return r.where.table.CellError(place, field.column, field.complaint)
		}
		*field.into = append(*field.into, number)
	}
	if s.column != none {
		value, err := s.numbers.Read(row)
		if err != nil {
			return err
		}
		d.Value = append(d.Value, value)
	}
	if r.where.site != none {
		r.names = append(r.names, place.Cells[r.where.site])
	}
	t, err := r.clock.read(time)
	d.T = append(d.T, t)
	return cmp.Or(err, r.addCovariates(row, place))
}

func (r *reader) lacksPlaceOrTime(place, time table.Row) bool {
	for i := range r.coordinates {
		if field := &r.coordinates[i]; r.gaps.isMissing(place.Cells[field.column]) || r.gaps.holdsCode(field, place) {
			return true
		}
	}
	return slices.ContainsFunc(r.when.time, func(column int) bool { return table.IsMissing(time.Cells[column]) })
}

func (r *reader) finish() (dataset.Set, error) {
	s := &r.set
	s.Columns = r.columns()
	if r.value != none {
		s.Units.Value = r.table.Columns[r.value].Unit
	}
	s.Units.Value = cmp.Or(r.options.ValueUnit, s.Units.Value, r.variables.unit)
	r.dropMissing()
	if s.Data.Len() == 0 {
		return dataset.Set{}, fault.TooFewData.Errorf("no row has a place, a time and a value in column %q: choose other columns", s.Columns.Value)
	}
	p := r.findPlaces()
	times, err := r.settleTimes(p)
	if err != nil {
		return dataset.Set{}, err
	}
	r.settlePlaces(p)
	s.Describe(p, times, r.names)
	if like := r.options.Like; like != nil {
		value := s.Units.Value
		s.Units = *like
		s.Units.Value = value
	} else {
		s.Add(s.Summary.Notices()...) // they are about fitting, which is not done to such points
	}
	return *s, nil
}
