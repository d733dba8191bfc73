package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// everyVariable is the answer that takes all rows as one variable.
const everyVariable = "all"

// variables picks the rows of one variable from a table that mixes several.
type variables struct {
	columns [2]int    // those of each row's variable and of its unit
	chosen  *variable // nil for all rows
	labels  []string  // where there is a choice
	unit    string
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
	found, counts, err := r.countVariables()
	if err != nil {
		return err
	}
	labels := labelsOf(found)
	i := slices.Index(labels, answer)
	if i == none {
		i = slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, answer) })
	}
	if len(found) > 1 {
		v.labels = labels
	}
	switch {
	case len(found) > 1 && i != none && answer != "":
		v.chosen = &found[i]
		others := -counts[found[i]]
		for _, count := range counts {
			others += count
		}
		r.set.Add(report.VariableChosen(labels[i], others))
	case answer == everyVariable:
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

// countVariables lists the variables of the rows that have a value. A column with very many is not one of variables.
func (r *reader) countVariables() (found []variable, counts map[variable]int, err error) {
	const mostVariables = 200
	v := &r.variables
	if v.columns == [2]int{none, none} || r.options.PointsOnly {
		return nil, nil, nil
	}
	counts = map[variable]int{}
	err = r.table.Each(func(row table.Row) error {
		if r.value != none && r.gaps.isMissing(row.Cells[r.value]) {
			return nil
		}
		this := v.of(row)
		if counts[this]++; counts[this] == 1 && this != (variable{}) {
			found = append(found, this)
		}
		if len(found) > mostVariables {
			found = nil
			return table.Stop
		}
		return nil
	})
	return found, counts, err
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
		Text:    fmt.Sprintf("Column %q shows that the file mixes several variables. Which one is to be modelled?", r.name(column)),
		Choices: append(table.Choices(labels), table.Choice{Value: everyVariable, Label: "All, as one variable"}),
	}
}
