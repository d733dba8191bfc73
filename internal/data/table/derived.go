package table

// Tables that are made from others. Like a file's, their rows are worked out each time that they are visited.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
)

func (t *Table) derive(columns []Column, rowBound int, each func(visit func(Row) error) error) (*Table, error) {
	d := *t
	d.Columns, d.RowBound, d.Sample, d.each = withUniqueNames(columns), rowBound, nil, each
	return &d, d.takeSample()
}

// Extended has further columns. The function each visits the table's rows, and passes them on with their further cells.
func (t *Table) Extended(further []Column, each func(pass func(row Row, cells ...string) error) error) (*Table, error) {
	return t.derive(slices.Concat(t.Columns, further), t.RowBound, func(visit func(Row) error) error {
		var joined []string
		var stop error
		err := each(func(row Row, cells ...string) error {
			joined = append(append(joined[:0], row.Cells...), cells...)
			stop = visit(Row{row.Line, joined})
			return stop
		})
		if stop != nil {
			return stop
		}
		return err
	})
}

// Unfolded has a row for each cell of some columns, with that column's label under the name part, and the cell under "value".
func (t *Table) Unfolded(columns []int, part string, labels []string) (*Table, error) {
	var kept []int
	var all []Column
	for i, column := range t.Columns {
		if !slices.Contains(columns, i) {
			kept, all = append(kept, i), append(all, column)
		}
	}
	all = append(all, Column{Name: part}, Column{Name: "value", Unit: t.Columns[columns[0]].Unit})
	return t.derive(all, t.RowBound*len(columns), func(visit func(Row) error) error {
		cells, rows := make([]string, len(all)), 0
		return t.each(func(row Row) error {
			for i, column := range kept {
				cells[i] = row.Cells[column]
			}
			for i, column := range columns {
				cells[len(kept)], cells[len(kept)+1] = labels[i], row.Cells[column]
				if err := visit(Row{row.Line, cells}); err != nil {
					return err
				}
			}
			if rows += len(columns); rows > MaxRows {
				return errTooLong
			}
			return nil
		})
	})
}

// FileError names the file, or the sheet, in which an error arose. Unlike fmt.Errorf, it lets a host respell an option inside.
type FileError struct {
	Name  string
	Cause error
}

func (e FileError) Error() string { return fmt.Sprintf("%q: %v", e.Name, e.Cause) }
func (e FileError) Unwrap() error { return e.Cause }

// Stack has the rows of several named tables in turn, and last a column "file" with their names.
// Columns are matched by name, and those that a table lacks are empty in its rows.
func Stack(names []string, tables []*Table) (*Table, error) {
	var columns []Column
	whole, byName, places := *tables[0], map[string]int{}, make([][]int, len(tables))
	whole.RowBound, whole.RowsAbove, whole.layouts, whole.Notices = 0, 0, nil, nil
	for k, t := range tables {
		for _, column := range t.Columns {
			key := strings.ToLower(locale.Normalize(column.Name))
			i, known := byName[key]
			if !known || slices.Contains(places[k], i) { // as with MM and mm
				if i, known = byName["="+column.Name]; !known {
					i, columns = len(columns), append(columns, column)
				}
			}
			if _, taken := byName[key]; !taken {
				byName[key] = i
			}
			byName["="+column.Name], places[k] = i, append(places[k], i)
			if first := &columns[i]; first.Unit != column.Unit && first.Unit != "" && column.Unit != "" && !locale.Same(first.Unit, column.Unit) {
				return nil, FileError{names[k], fault.BadFile.Errorf("column %q is in %s, but in an earlier file it is in %s: convert one of them", column.Name, column.Unit, first.Unit)}
			} else if first.Kind == Empty {
				first.Kind = column.Kind
			}
		}
		whole.RowBound, whole.RowsAbove, whole.layouts = whole.RowBound+t.RowBound, whole.RowsAbove+t.RowsAbove, append(whole.layouts, t.layouts...)
		for _, n := range t.Notices {
			if !slices.ContainsFunc(whole.Notices, func(other report.Notice) bool { return other.Code == n.Code }) {
				whole.Notices = append(whole.Notices, n)
			}
		}
	}
	stack, err := whole.derive(append(slices.Clone(columns), Column{Name: "file", IsFile: true}), whole.RowBound, func(visit func(Row) error) error {
		rows := 0
		for k, t := range tables {
			cells := append(make([]string, len(columns)), names[k])
			err := t.each(func(row Row) error {
				for i, cell := range row.Cells {
					cells[places[k][i]] = cell
				}
				if rows++; rows > MaxRows {
					return errTooLong
				}
				return visit(Row{row.Line, cells})
			})
			if err == Stop || err == errTooLong {
				return err
			} else if err != nil {
				return FileError{names[k], err}
			}
		}
		return nil
	})
	for i, column := range columns {
		if stack.Columns[i].Kind == Empty { // in the first rows
			stack.Columns[i].Kind = column.Kind
		}
	}
	stack.Columns[len(columns)].Kind = Text
	return stack, err
}
