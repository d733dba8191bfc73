package read

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/table"
)

// everyRow is the answer that keeps all the variables or levels, as one.
const everyRow = "all"

// selection keeps the rows that have one value in a column.
type selection struct {
	column   int
	value    string
	verdicts map[string]bool // on the cells so far
	others   int
}

func (r *reader) claimSelections() error {
	for _, name := range slices.Sorted(maps.Keys(r.options.Select)) {
		value := r.options.Select[name]
		switch number := value.(type) {
		case float64:
			value = strconv.FormatFloat(number, 'f', -1, 64)
		case string, int, bool:
		default:
			return fault.BadOption.Optionf("select", "must give one number or word for %q", name)
		}
		column := r.called(name)
		if column == none && name == "variable" && r.options.Variable == "" {
			r.options.Variable = fmt.Sprint(value)
			continue
		}
		if column == none {
			return fault.BadOption.Optionf("select", "names %q, but the columns are %s", name, fault.Quoted(r.table.Names()))
		}
		r.selections = append(r.selections, selection{column: column, value: fmt.Sprint(value), verdicts: map[string]bool{}})
		if r.table.Columns[column].Kind == table.Number {
			r.aside = append(r.aside, column)
		}
	}
	return nil
}

func (r *reader) selectedColumns() (columns []int) {
	for _, s := range r.selections {
		columns = append(columns, s.column)
	}
	return columns
}

// pools reports whether the user has asked for all the values of a column.
func (r *reader) pools(column int) bool {
	return column != none && (r.options.Variable == everyRow && slices.Contains(r.variables.columns[:], column) ||
		slices.ContainsFunc(r.selections, func(s selection) bool { return s.column == column && s.value == everyRow }))
}

// matches takes 500 for 500.0, a name in any case, and a date in any spelling that needs no order.
func (s *selection) matches(cell string) bool {
	verdict, known := s.verdicts[cell]
	if !known {
		number := func(text string) (float64, error) { return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) }
		a, errA := number(cell)
		b, errB := number(s.value)
		from, _, isDate := table.Span(cell)
		to, _, wantsDate := table.Span(s.value)
		verdict = s.value == everyRow || locale.Same(cell, s.value) || errA == nil && errB == nil && a == b || isDate && wantsDate && from == to
		s.verdicts[cell] = verdict
	}
	return verdict
}

// refuses returns the first selection that a row does not pass, or nil.
func (r *reader) refuses(row table.Row) *selection {
	for i := range r.selections {
		if s := &r.selections[i]; !s.matches(row.Cells[s.column]) {
			return s
		}
	}
	return nil
}

// takes counts the rows that it passes over.
func (r *reader) takes(row table.Row) bool {
	if s := r.refuses(row); s != nil {
		s.others++
		return false
	}
	if !r.variables.keeps(row) {
		r.variables.others++
		return false
	}
	return true
}

// reportChoices says what the options passed over, and refuses those that left nothing.
func (r *reader) reportChoices() error {
	s, left := &r.set, int(r.nextRow)
	for _, chosen := range r.selections {
		if left -= chosen.others; left == 0 {
			return r.askToSelect(chosen.column, fmt.Sprintf("No row that is kept has %q in column %q.", chosen.value, r.name(chosen.column)), r.valuesOf(chosen.column))
		}
		if chosen.others > 0 {
			s.Add(report.RowsSelected(r.name(chosen.column), chosen.value, chosen.others))
		}
	}
	if v := r.variables; v.chosen != nil {
		s.Add(report.VariableChosen(v.label, v.others))
	}
	if r.gaps.outside > 0 {
		if s.Data.Len() == 0 {
			return fault.TooFewData.Optionf("bounds", "leaves no place: give the west, south, east and north in the file's own coordinates")
		}
		s.Add(report.OutsideBounds(r.gaps.outside))
	}
	if z := r.zones; z.owner != nil {
		s.Add(report.ZonesApplied(z.owner.name(z.column)))
	}
	return nil
}

// valuesOf lists the first distinct cells of a column.
func (r *reader) valuesOf(column int) (values []string) {
	seen := map[string]bool{}
	_ = r.table.Each(func(row table.Row) error { // any error comes again when the rows are read
		if cell := row.Cells[column]; !seen[cell] {
			seen[cell], values = true, append(values, cell)
		}
		if len(values) == mostKinds {
			return table.Stop
		}
		return nil
	})
	return values
}

func (r *reader) askToSelect(column int, finding string, values []string) *table.Question {
	q := &table.Question{Option: "select", Column: r.name(column), Text: finding + " Which is to be modelled?", Choices: table.Choices(values)}
	if blank := slices.Index(values, ""); blank != none {
		q.Choices[blank].Label = "The empty cells"
	}
	q.Choices = append(q.Choices, table.Choice{Value: everyRow, Label: "All, as repeats"})
	return q
}
