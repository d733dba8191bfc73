package main

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/kernels"
)

func defineRead(flags *flag.FlagSet) func(*session) error {
	source := defineData(flags)
	return func(s *session) error {
		data, err := source.load(s)
		if err != nil {
			return err
		}
		return show(s, data, printData)
	}
}

func printData(w io.Writer, data dataset.Exchange) {
	length, time := unitText(kernels.Unit{Length: 1}, data.Units), data.Units.Time
	if centre := data.Units.Centre; centre != nil {
		length = fmt.Sprintf("km from longitude %g, latitude %g", centre[0], centre[1])
	}
	if data.Units.TimeOrigin != "" {
		time += "s from " + data.Units.TimeOrigin
	}
	rows := [][]string{{"", "column", "least", "greatest", "unit"}}
	for _, c := range []struct {
		role, column, unit string
		numbers            []float64
	}{
		{"x", data.Columns.X, length, data.X}, {"y", data.Columns.Y, length, data.Y}, {"z", data.Columns.Z, "", data.Z},
		{"time", data.Columns.Time, time, data.T}, {"value", data.Columns.Value, data.Units.Value, data.Value},
	} {
		if len(c.numbers) > 0 {
			rows = append(rows, []string{c.role, c.column, number(slices.Min(c.numbers)), number(slices.Max(c.numbers)), c.unit})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(data.Covariates)) {
		values := data.Covariates[name]
		rows = append(rows, []string{"covariate", name, number(slices.Min(values)), number(slices.Max(values)), ""})
	}
	sum := data.Summary
	fmt.Fprintf(w, "Observations: %d. Places: %d. Times: %d. Duplicates: %d. Left out: %d.\n\n",
		sum.Observations, sum.Locations, sum.Times, sum.Duplicates, sum.Missing)
	printTable(w, rows)
	printNotes(w, "Recipe", recipeWords(data))
}
