package read

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// The halves of a pair whose order is not known are named by these and by their column.
const firstOfPair, secondOfPair = "first number of ", "second number of "

func isHalfOfPair(c table.Column) bool {
	return strings.HasPrefix(c.Name, firstOfPair) || strings.HasPrefix(c.Name, secondOfPair)
}

func holdsPoints(t *table.Table, column int) bool {
	return t.Columns[column].Kind == table.Text && t.Mostly(column, func(cell string) bool {
		_, ok := table.ParsePoint(cell)
		return ok
	})
}

// withPlaceFromCell gives columns of their own to two coordinates that share a cell, and brings the options x and y into line.
func withPlaceFromCell(t *table.Table, o *Options) (*table.Table, []report.Notice, error) {
	r := newRoles(t)
	column := r.called(o.X)
	if column == none {
		for i := range t.Columns {
			if column == none && holdsPoints(t, i) {
				column = i
			}
		}
	}
	if column == none || hasPlace(t, *o) {
		return t, nil, nil
	}
	if r.called(o.X) == column {
		o.X, o.Y = "", nil
	}
	further := pointColumns(t, column)
	if x := slices.IndexFunc(further, func(c table.Column) bool { return c.Name == o.X }); x != none && isHalfOfPair(further[x]) {
		further[x].Unit, further[1-x].Unit, o.Y = "degrees_east", "degrees_north", &further[1-x].Name
	}
	extended, err := t.Extended(further, func(pass func(table.Row, ...string) error) error {
		return t.Each(func(row table.Row) error {
			cell := row.Cells[column]
			p, ok := table.ParsePoint(cell)
			if !ok && !table.IsMissing(cell) && !strings.HasSuffix(cell, "EMPTY") && !strings.HasSuffix(cell, "[]}") {
				return t.CellError(row, column, "is not a point, as the cells above it are: correct it")
			}
			return pass(row, p.First, p.Second)
		})
	})
	return extended, []report.Notice{report.PlaceFromCell(r.name(column))}, err
}

// pointColumns names the two numbers of a column of points. Their format, their hemispheres, the column's name or their size may give their order.
func pointColumns(t *table.Table, column int) []table.Column {
	name := t.Columns[column].Name
	var largest [2]float64
	var sample table.Point
	for cell := range t.Cells(column) {
		if p, ok := table.ParsePoint(cell); ok {
			sample = p
			for i, part := range []string{p.First, p.Second} {
				n, _ := strconv.ParseFloat(part, 64)
				largest[i] = max(largest[i], math.Abs(n))
			}
		}
	}
	order := orderOf(sample, name)
	if order == 0 && (largest[0] > 90) != (largest[1] > 90) {
		order = int(math.Copysign(1, largest[0]-largest[1]))
	}
	names := []string{firstOfPair + name, secondOfPair + name}
	switch {
	case sample.IsProjected || max(largest[0], largest[1]) > 360 || min(largest[0], largest[1]) > 90 || order > 0 && largest[1] > 90:
		names = []string{"x", "y"}
	case order > 0:
		names = []string{"longitude", "latitude"}
	case order < 0:
		names = []string{"latitude", "longitude"}
	}
	return []table.Column{{Name: names[0]}, {Name: names[1]}}
}

// orderOf is 1 if a point, or the text that introduces it, puts the longitude first, −1 if the latitude, and otherwise 0.
func orderOf(p table.Point, label string) int {
	_, side, _ := table.Angle(p.First)
	label = strings.ToLower(label)
	longitude, latitude := max(strings.Index(label, "lon"), strings.Index(label, "lng")), strings.Index(label, "lat")
	switch {
	case p.IsOrdered || side == 'E' || side == 'W' || heading.Vocabulary{"xy"}.HasWordOf(label):
		return 1
	case side != 0:
		return -1
	case longitude >= 0 && latitude >= 0:
		return min(1, max(-1, latitude-longitude))
	}
	return 0
}
