package read

import (
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// unfold gives a row to each cell of a table whose rows have the start of a time and whose headings have the rest:
// a year and the months, a month and its days, or a date and the hours.
func (in *input) unfold() (err error) {
	const fewestColumns = 3
	r, o := newRoles(in.table), in.options
	if len(in.table.Columns) <= fewestColumns || r.called(o.Value) != none || r.called("value") != none || o.PointsOnly && o.Like != nil || o.Timeless {
		return nil
	}
	months, monthLabels := r.labelled(func(name string) (family, label string) {
		words := heading.Words(name)
		if i := slices.IndexFunc(words, func(word string) bool { return monthIn(word) != 0 }); i != none && table.KindOf(name) == table.Text {
			label = strconv.Itoa(monthIn(words[i]))
			family = strings.Join(slices.Delete(words, i, i+1), " ")
		}
		return family, label
	})
	numbered, numbers := r.labelled(func(name string) (family, label string) {
		if table.KindOf(name) == table.Time && strings.Contains(name, ":") && len(name) <= len("12:00:00") {
			return ":", name
		}
		tokens := heading.Tokens(withoutUnit(name))
		if i := slices.IndexFunc(tokens, func(token string) bool { return table.KindOf(token) == table.Number }); i != none {
			n, _ := strconv.Atoi(tokens[i])
			return strings.Join(slices.Delete(tokens, i, i+1), " "), strconv.Itoa(n)
		}
		return "", ""
	})
	if len(months) < fewestColumns && len(numbered) < fewestColumns {
		return nil
	}
	r.guessPlace(Options{})
	r.time = r.guessTime()
	hasYear := len(r.time) > 0 && heading.Year.Has(r.name(r.time[0]))
	hasMonth := hasYear && len(r.time) > 1 && heading.Month.Has(r.name(r.time[1]))
	hasDay := len(r.time) > 0 && r.hasDate(r.time) && (!hasYear || len(r.time) == 3) && !r.hasTimeOfDay(r.time)
	// The headings of a wide table may be the numbers of its stations.
	hasStations := r.x != none || len(in.parts) > 1 || len(r.free(func(c table.Column) bool { return c.Kind == table.Text || heading.IsIdentifier(c.Name) })) > 0
	columns, labels, n, part := numbered, numbers, len(numbered), ""
	switch {
	case len(months) >= fewestColumns && (hasYear && !hasMonth || len(r.time) == 0):
		columns, labels, part = months, monthLabels, "month"
	case n < fewestColumns || !hasStations:
	case hasDay && strings.Contains(numbers[0], ":"):
		part = "time"
	case numbers[0] != "0" && numbers[0] != "1":
	case hasDay && (n == 24 || n == 25):
		part = "hour"
	case hasMonth && len(r.time) == 2 && n >= 28 && n <= 31:
		part = "day"
	case hasYear && len(r.time) == 1 && n == 12:
		part = "month"
	case hasYear && len(r.time) == 1 && (n == 52 || n == 53):
		part = "week"
	}
	if in.isUnfolded = part != ""; in.isUnfolded {
		in.table, err = in.table.Unfolded(columns, part, labels)
		in.valueName, in.options.Value = o.Value, "value"
	}
	return err
}

// labelled finds the first family of at least three columns of numbers whose names differ only in a label, which counts up by one or is a clock.
func (r *roles) labelled(split func(name string) (family, label string)) (columns []int, labels []string) {
	var families []string
	members, labelsOf := map[string][]int{}, map[string][]string{}
	for _, column := range r.free(func(c table.Column) bool { return !c.Unnamed && (c.Kind == table.Number || c.Kind == table.Empty) }) {
		if family, label := split(r.name(column)); label != "" {
			if members[family] == nil {
				families = append(families, family)
			}
			members[family], labelsOf[family] = append(members[family], column), append(labelsOf[family], label)
		}
	}
	for _, family := range families {
		labels, countsUp := labelsOf[family], true
		for i := 1; i < len(labels) && family != ":"; i++ {
			previous, _ := strconv.Atoi(labels[i-1])
			countsUp = countsUp && labels[i] == strconv.Itoa(previous+1)
		}
		if len(labels) >= 3 && countsUp {
			return members[family], labels
		}
	}
	return nil, nil
}
