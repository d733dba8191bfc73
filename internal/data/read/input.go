package read

import (
	"path"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Source is a text table and the name of its file.
type Source struct {
	Name string
	Text []byte
}

// input is the one table that some files make, with a column for whatever they say of each row, and the options that suit it.
type input struct {
	table   *table.Table
	options Options
	notices []report.Notice
	parts   []part

	hasPlaceAbove, isUnfolded bool
	valueName                 string // of an unfolded table, if the options give one
	hasGuessedTime            bool   // whether the option time is the reader's own
}

// part is the table of one file.
type part struct {
	name  string
	table *table.Table
}

func (o Options) hints(isList bool) table.Hints {
	return table.Hints{Familiar: heading.IsFamiliar, Encoding: o.Encoding, IsList: isList}
}

func openInput(sources []Source, o Options) (in input, err error) {
	if err := o.validate(); err != nil {
		return in, err
	}
	if o.Like != nil {
		o.PointsOnly, o.Timeless = o.Value == "", o.Timeless || o.Like.Timeless
		if o.Like.Centre == nil {
			o.Coordinates = planar
		}
	}
	in.options = o
	var names []string
	var tables []*table.Table
	for _, source := range sources {
		t, err := in.open(source.Text, len(sources) == 1)
		if err != nil && len(sources) > 1 {
			err = table.FileError{Name: source.Name, Cause: err}
		}
		if err != nil {
			return in, err
		}
		names, tables, in.parts = append(names, source.Name), append(tables, t), append(in.parts, part{source.Name, t})
	}
	if in.table = tables[0]; len(tables) > 1 {
		if in.table, err = table.Stack(names, tables); err != nil {
			return in, err
		}
		in.notices = append(in.notices, report.FilesJoined(len(tables)))
	}
	if in.hasPlaceAbove {
		in.notices = append(in.notices, report.PlaceFromAbove())
	} else if t := in.table; t.RowsAbove > 0 {
		in.notices = append(in.notices, report.RowsAboveHeader(t.RowsAbove, t.HeaderLine))
	}
	if in.options.Sites == nil {
		var notices []report.Notice
		if in.table, notices, err = withPlaceFromCell(in.table, &in.options); err != nil {
			return in, err
		}
		in.notices = append(in.notices, notices...)
	}
	return in, in.unfold()
}

func (in *input) open(text []byte, isAlone bool) (*table.Table, error) {
	o := &in.options
	t, err := table.Open(text, o.hints(o.PointsOnly || o.Timeless)) // a station's name and a time, or its name and a value, make a row
	if err != nil || o.Sites != nil || hasPlace(t, *o) {
		return t, err
	}
	placed, err := withPlaceAbove(t, o, isAlone)
	if placed == nil {
		return t, err
	}
	in.hasPlaceAbove = true
	return placed, err
}

// hasPlace reports whether a table has coordinates in columns of their own.
func hasPlace(t *table.Table, o Options) bool {
	r := newRoles(t)
	if x := r.called(o.X); x != none {
		return !holdsPoints(t, x)
	}
	r.guessPlace(Options{Decimal: o.Decimal})
	return r.x != none && !holdsPoints(t, r.x)
}

// fileColumn is the column that names each row's file, where there are several.
func (in input) fileColumn() int {
	if len(in.parts) < 2 {
		return none
	}
	return slices.IndexFunc(in.table.Columns, func(c table.Column) bool { return c.IsFile })
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// checkParts refuses a file that lacks a column of the place or the time which others have, as all its rows would be lost.
func (in input) checkParts(r *roles) error {
	for _, column := range append([]int{r.x, r.y, r.key}, r.time...) {
		for _, p := range in.parts {
			if own := newRoles(p.table); column != none && column < in.fileColumn() && own.called(r.name(column)) == none {
				return table.FileError{Name: p.name, Cause: fault.BadFile.Errorf("there is no column %q, as the other files have, but only %s: give them all the same headings",
					r.name(column), fault.Quoted(p.table.Names()))}
			}
		}
	}
	return nil
}
