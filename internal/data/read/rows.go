package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/data/table"
)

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
	if number, ok := f.numbers.Plain(row); ok {
		return number, nil
	}
	if f.sides != "" {
		if degrees, side, ok := table.Angle(row.Cells[f.column]); ok && (side == 0 || strings.IndexByte(f.sides, side) >= 0) {
			return degrees, nil
		}
	}
	return f.numbers.Read(row)
}

func (r *reader) addRow(row table.Row) error {
	if r.nextRow++; !r.takes(row) {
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
		case r.options.Bounds != nil && r.isOutside(*place):
			r.gaps.outside++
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
	t, err := r.clock.read(time)
	if err != nil {
		if r.input.isUnfolded && holdsCode(s, row) {
			r.gaps.noValue++ // as on 30 February, in a table with a column for each day
			return nil
		}
		r.clock.hasFailed = true
		return err
	}
	if r.zones.owner != nil {
		if t, err = r.zones.toUTC(t, row, place); err != nil {
			return err
		}
	}
	d.T, r.rows = append(d.T, t), append(r.rows, r.nextRow-1)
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
	return r.addCovariates(row, place)
}

func holdsCode(s series, row table.Row) bool {
	value, err := s.numbers.Read(row)
	return err == nil && isCodeLike(value)
}

func (r *reader) lacksPlaceOrTime(place, time table.Row) bool {
	for i := range r.coordinates {
		if field := &r.coordinates[i]; r.gaps.isMissing(place.Cells[field.column]) || r.gaps.holdsCode(field, place) {
			return true
		}
	}
	return slices.ContainsFunc(r.when.time, func(column int) bool { return table.IsMissing(time.Cells[column]) })
}
