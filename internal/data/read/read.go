// Package read makes a data set from a text table or an example. It finds the role of each column,
// joins a file of sites, unfolds a wide table, reads dates and projects longitudes and latitudes.
package read

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/design"
)

// Table is [Tables] for one.
func Table(file []byte, o Options) (dataset.Set, error) { return Tables([]Source{{Text: file}}, o) }

// Tables turns text tables that follow one another, by station or by period, into a data set.
// Where they can be read in several ways, the error is a *table.Question.
func Tables(sources []Source, o Options) (dataset.Set, error) {
	in, err := openInput(sources, o)
	if err != nil {
		return dataset.Set{}, err
	}
	r, err := in.read()
	if err != nil {
		return dataset.Set{}, err
	}
	return r.set, nil
}

// read reads every row, and then checks what it has read.
func (in input) read() (*reader, error) {
	r, err := in.readRows()
	if err != nil && r != nil && r.clock.hasFailed {
		if model := in.inModelCalendar(); model != nil {
			r, err = model, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return r.explainRepeats()
}

func (in input) readRows() (*reader, error) {
	r, err := in.newReader()
	if err != nil {
		return nil, err
	}
	if err = r.start(r.table.RowBound); err == nil {
		err = r.checkSize()
	}
	if err == nil {
		err = r.table.Each(r.addRow)
	}
	if err == nil {
		err = r.finish()
	}
	return r, err
}

// reader gathers the observations of a table. Each has its value in a row of that table, and its place
// and its time in the same row, or else in a row of the file of sites or in the heading of its column.
type reader struct {
	roles
	where, when *roles
	input       input
	options     Options

	series      []series
	sites       *siteList
	keyDoubt    error // the question of which column names the stations, if the best is a poor match
	coordinates []numberField
	clock       clock
	zones       zones
	selections  []selection
	variables   variables
	covariates  []covariate
	gaps        gaps

	set     dataset.Set
	places  design.Places
	names   []string // each observation's site, if there is a column for that
	rows    []int32  // each observation's row, counted from 0
	nextRow int32
}

// series is a column of values. A wide table has many, each with its own site or time.
type series struct {
	column     int
	numbers    *table.Numbers
	site, time *table.Row
}

func (in input) newReader() (*reader, error) {
	r := &reader{roles: newRoles(in.table), input: in, options: in.options, gaps: newGaps(in.options.Missing)}
	r.where, r.when = &r.roles, &r.roles
	r.set.Add(slices.Concat(in.table.Notices, in.notices)...)
	if r.options.Sites != nil {
		if err := r.openSites(); err != nil {
			return nil, err
		}
	}
	r.claimZones()
	err := r.claimSelections()
	switch {
	case err != nil:
	case r.sites != nil:
		err = r.assignWithSites()
	default:
		err = r.assign(r.options)
	}
	if err != nil {
		return nil, err
	}
	if r.findTimesInHeadings(); len(r.when.time) > 0 {
		r.options.Timeless = false
	}
	if r.where.site == none && r.options.Site == nil && in.hasPlaceAbove && len(in.parts) > 1 {
		r.site = in.fileColumn()
	}
	r.guessZones()
	return r, in.checkParts(&r.roles)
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
	room := min(rows*len(r.series), dataset.MaxObservations)
	d.T, r.rows = make([]float64, 0, room), make([]int32, 0, room)
	for _, field := range r.coordinates {
		*field.into = make([]float64, 0, room)
	}
	if r.series[0].column != none {
		d.Value = make([]float64, 0, room)
	}
	r.clock, err = newClock(r.when.table, r.when.time, r.options)
	return cmp.Or(err, r.zones.start(r.clock))
}

func (r *reader) startCoordinates() error {
	w, d := r.where, &r.set.Data
	if heading.AreDegrees(w.name(w.y), w.name(w.x)) && r.options.Coordinates != planar {
		return fault.BadOption.Errorf("x is %q and y is %q: swap them, as x must be the longitude", w.name(w.x), w.name(w.y))
	}
	if r.isGeographic() && w.y == none {
		return fault.BadOption.Errorf("geographic coordinates need a y column, for the latitude")
	}
	if r.options.Bounds != nil && w.y == none {
		return fault.BadOption.Optionf("bounds", "needs two coordinates, but these places lie on a line: leave it out")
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

func (r *reader) finish() error {
	s := &r.set
	s.Columns = r.columns()
	if r.value != none {
		s.Units.Value = r.table.Columns[r.value].Unit
	}
	s.Units.Value = cmp.Or(r.options.ValueUnit, s.Units.Value, r.variables.unit)
	if err := r.reportChoices(); err != nil {
		return err
	}
	r.dropMissing()
	if s.Data.Len() == 0 {
		return fault.TooFewData.Errorf("no row has a place, a time and a value in column %q: choose other columns", s.Columns.Value)
	}
	if err := r.makeIndicators(); err != nil {
		return err
	}
	r.places = r.findPlaces()
	times, err := r.settleTimes(r.places)
	if err != nil {
		return err
	}
	r.settlePlaces(r.places)
	s.Describe(r.places, times, r.names)
	if len(r.input.parts) > 1 && r.site == r.input.fileColumn() {
		for i, name := range s.Sites.Names {
			s.Sites.Names[i] = stem(name)
		}
	}
	if like := r.options.Like; like != nil {
		value := s.Units.Value
		s.Units = *like
		s.Units.Value = value
		return nil // the notices of a summary are about fitting, which is not done to such points
	}
	if s.Add(s.Summary.Notices()...); s.Units.Timeless {
		s.Withdraw(report.OneTimeCode)
	}
	return nil
}
