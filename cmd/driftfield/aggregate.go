package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

// aggregateFlags says what to add up in an ensemble.
type aggregateFlags struct {
	options    object
	show       string
	thresholds []float64
}

func defineAggregate(flags *flag.FlagSet) *aggregateFlags {
	a := &aggregateFlags{options: object{}}
	flags.StringVar(&a.show, "aggregate", "", "in place of the members, show `WHAT` they add up to: summary (the default), or totals for a CSV of each place's")
	defineNumber(flags, a.options, "total-from", "from", "add up from this `DATE`, or value of t")
	defineNumber(flags, a.options, "total-to", "to", "add up to this `DATE`, or value of t")
	defineNumbers(flags, a.options, "box", "average over the `BOX` west,south,east,north, in degrees if the data are")
	defineNumbers(flags, a.options, "polygon", "average over the polygon with these `CORNERS`, as x1,y1,x2,y2,x3,y3")
	defineNumber(flags, a.options, "per", "per", "add up values that are rates for this `TIME`, such as 60 for mm/h with t in minutes")
	defineNumber(flags, a.options, "level", "level", levelUsage)
	defineNumbers(flags, a.options, "thresholds", "give the chance that the totals and means are above each of these `VALUES`")
	return a
}

// request returns the option aggregate, which is nil if no flag asks for it.
func (a *aggregateFlags) request() (any, error) {
	if a.show == "" && len(a.options) == 0 {
		return nil, nil
	}
	if a.show = cmp.Or(a.show, "summary"); a.show != "summary" && a.show != "totals" {
		return nil, misuse("--aggregate must be summary or totals, not %q", a.show)
	}
	if numbers, ok := a.options["polygon"].([]float64); ok {
		a.options["polygon"] = slices.Collect(slices.Chunk(numbers, 2))
	}
	a.thresholds, _ = a.options["thresholds"].([]float64)
	return a.options, nil
}

type aggregateResult struct {
	Places               dataset.Data
	Times                []float64
	Total, Mean, Overall predict.Band
	Text                 string
}

func (a *aggregateFlags) columns(b predict.Band, name string) []column {
	var exceedance [][]float64
	for _, layer := range b.Exceedance {
		exceedance = append(exceedance, layer)
	}
	return append([]column{{name, b.Mean}, {"sd", b.SD}, {"median", b.Median}, {"lower", b.Lower}, {"upper", b.Upper}}, layers("over", a.thresholds, exceedance)...)
}

// print writes each place's total as CSV, dated at the end of the period, or else a table of the region's means and their total.
func (a *aggregateFlags) print(w io.Writer, r aggregateResult, data dataset.Exchange) {
	if a.show == "totals" {
		r.Places.T = slices.Repeat(r.Times[len(r.Times)-1:], r.Places.Len())
		printCSV(w, r.Places, data, a.columns(r.Total, "total")...)
		return
	}
	rows := [][]string{{"time"}}
	for _, t := range r.Times {
		label := fmt.Sprint(t)
		if date, dated := data.Units.Date(t); dated {
			label = date.Format(time.RFC3339)
		}
		rows = append(rows, []string{label})
	}
	rows = append(rows, []string{"total"})
	overall := a.columns(r.Overall, "")
	for k, c := range a.columns(r.Mean, "mean") {
		rows[0] = append(rows[0], c.name)
		for i, v := range slices.Concat(c.values, overall[k].values) {
			rows[i+1] = append(rows[i+1], fmt.Sprintf("%.4g", v))
		}
	}
	printTable(w, rows)
	fmt.Fprintf(w, "\n%s\n", r.Text)
}
