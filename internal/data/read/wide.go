package read

import (
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

// findTimesInHeadings recognises a table with a row for each station and a column for each time.
func (r *reader) findTimesInHeadings() {
	if len(r.spread) > 0 || r.options.Time != "" || r.called(r.options.Value) != none || r.x == none && r.key == none {
		return
	}
	label := func(column table.Column) string { return strings.TrimPrefix(column.Name, "X") }
	var columns []int
	var headings []table.Row
	for _, kind := range []table.Kind{table.Time, table.Number} {
		if len(columns) < 2 && (kind == table.Time || len(r.time) == 0) {
			columns = r.free(func(c table.Column) bool { return c.Kind != table.Time && table.KindOf(label(c)) == kind })
		}
	}
	if len(columns) < 2 {
		return
	}
	for _, column := range columns {
		headings = append(headings, table.Row{Line: r.table.HeaderLine, Cells: []string{label(r.table.Columns[column])}})
	}
	r.when = new(newRoles(table.OneColumn("headings", headings)))
	r.when.time, r.time, r.value = []int{0}, nil, none
	for i, column := range columns {
		r.spread[column] = true
		r.series = append(r.series, series{column: column, time: &headings[i]})
	}
}

// checkSize counts the cells of a wide table that could pass the limit, which is much quicker than reading them.
func (r *reader) checkSize() error {
	if len(r.spread) == 0 || r.table.RowBound*len(r.series) <= dataset.MaxObservations {
		return nil
	}
	count := 0
	return r.table.Each(func(row table.Row) error {
		for _, s := range r.series {
			if r.variables.keeps(row) && r.refuses(row) == nil && !r.gaps.isMissing(row.Cells[s.column]) {
				count++
			}
		}
		if count > dataset.MaxObservations {
			return fault.TooLarge.Errorf("the file has more than 2 million observations, which is the limit: take a shorter period or fewer stations")
		}
		return nil
	})
}
