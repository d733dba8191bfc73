package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// variables picks the rows of one variable from a table that mixes several.
type variables struct {
	columns [2]int    // those of each row's variable and of its unit
	chosen  *variable // nil for all rows
	labels  []string  // where there is a choice
	unit    string
	others  int // the rows that were passed over
	label   string
}

// variable is a name and a unit, either of which may be empty.
type variable [2]string

func (v *variables) of(row table.Row) (found variable) {
	for i, column := range v.columns {
		if column != none {
			found[i] = row.Cells[column]
		}
	}
	return found
}

func (v *variables) keeps(row table.Row) bool { return v.chosen == nil || v.of(row) == *v.chosen }

// findVariables looks through the whole table, as such files are often sorted by variable.
func (r *reader) findVariables() error {
	v, answer := &r.variables, r.options.Variable
	v.columns = [2]int{r.best(heading.Variable, table.Text, table.Number), r.best(heading.Unit, table.Text)}
	for _, column := range r.selectedColumns() {
		if heading.Variable.Has(r.name(column)) {
			v.columns[0] = column
		}
	}
	if err := r.findUnnamedVariables(); err != nil {
		return err
	}
	found, err := r.countVariables()
	if err != nil {
		return err
	}
	labels := labelsOf(found)
	i := slices.Index(labels, answer)
	if i == none {
		i = slices.IndexFunc(labels, func(label string) bool { return locale.Same(label, answer) })
	}
	if len(found) > 1 {
		v.labels = labels
	}
	switch {
	case len(found) > 1 && i != none && answer != "":
		v.chosen, v.label = &found[i], labels[i]
	case answer == everyRow || r.pools(v.columns[0]) || r.pools(v.columns[1]):
	case len(found) > 1:
		return r.askForVariable(labels)
	case answer != "" && i == none:
		return fault.BadOption.Optionf("variable", "is %q, but no column of the file names such a variable: leave the option out", answer)
	}
	// In a table with several columns of values, a column of units belongs to the one before it.
	describesValue := v.columns[1] == r.value+1 || len(r.valueCandidates()) == 0 || heading.Value.Has(r.name(r.value))
	if describesValue && (len(found) == 1 || v.chosen != nil) {
		r.set.Variable, v.unit = found[max(i, 0)][0], found[max(i, 0)][1]
	}
	return nil
}

// mostKinds is how many variables or levels a column may have. One with more holds something else.
const mostKinds = 200

// findUnnamedVariables finds a column of units by a word of its name and by its place beside the values.
// Where it has several, the variables are in the column that settles the unit with the fewest entries.
func (r *reader) findUnnamedVariables() error {
	v := &r.variables
	if next := r.value + 1; v.columns[1] == none && r.value != none {
		for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Text && heading.Unit.HasWordOf(c.Name) }) {
			if column == next || v.columns[1] == none && strings.HasPrefix(r.name(column), r.name(r.value)) {
				v.columns[1] = column
			}
		}
	}
	if v.columns[0] != none || v.columns[1] == none {
		return nil
	}
	columns := slices.DeleteFunc(r.free(func(c table.Column) bool { return c.Kind == table.Text && !heading.IsIdentifier(c.Name) }),
		func(column int) bool { return column == v.columns[1] || column == r.site })
	columns = append(columns, r.selectedColumns()...)
	unitOf, units := make([]map[string]string, len(columns)), map[string]bool{}
	for i := range unitOf {
		unitOf[i] = map[string]string{}
	}
	err := r.table.Each(func(row table.Row) error {
		unit := row.Cells[v.columns[1]]
		if unit == "" || len(units) > mostKinds {
			return nil
		}
		units[unit] = true
		for i, column := range columns {
			if earlier, known := unitOf[i][row.Cells[column]]; known && earlier != unit || len(unitOf[i]) > mostKinds {
				unitOf[i] = nil
			} else if !known && unitOf[i] != nil {
				unitOf[i][row.Cells[column]] = unit
			}
		}
		return nil
	})
	fewest := math.MaxInt
	for i, column := range columns {
		if len(units) > 1 && unitOf[i] != nil && len(unitOf[i]) < fewest {
			v.columns[0], fewest = column, len(unitOf[i])
		}
	}
	return err
}

// countVariables lists the variables of the selected rows that have a value.
func (r *reader) countVariables() (found []variable, err error) {
	v := &r.variables
	if v.columns == [2]int{none, none} || r.options.PointsOnly {
		return nil, nil
	}
	seen := map[variable]bool{{}: true}
	err = r.table.Each(func(row table.Row) error {
		if this := v.of(row); !seen[this] && (r.value == none || !r.gaps.isMissing(row.Cells[r.value])) && r.refuses(row) == nil {
			seen[this], found = true, append(found, this)
		}
		if len(found) > mostKinds {
			found = nil
			return table.Stop
		}
		return nil
	})
	return found, err
}

// labelsOf adds the unit to a name that comes in several.
func labelsOf(found []variable) (labels []string) {
	for _, v := range found {
		label := v[0]
		if slices.ContainsFunc(found, func(other variable) bool { return other[0] == v[0] && other != v }) {
			label = strings.TrimSpace(v[0] + " in " + cmp.Or(v[1], "no unit"))
		}
		labels = append(labels, cmp.Or(label, v[1]))
	}
	return labels
}

func (r *reader) askForVariable(labels []string) *table.Question {
	column := r.variables.columns[0]
	if column == none {
		column = r.variables.columns[1]
	}
	return &table.Question{
		Option:  "variable",
		Column:  r.name(column),
		Text:    fmt.Sprintf("Column %q shows that the file mixes several variables. Which one is to be modelled?", r.name(column)),
		Choices: append(table.Choices(labels), table.Choice{Value: everyRow, Label: "All, as one variable"}),
	}
}
