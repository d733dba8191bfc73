package main

import (
	"flag"
	"io"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

const levelUsage = "the `PROBABILITY` of the intervals; 0.95 by default"

type predictResult struct {
	Mean, Variance []float64
	Reading        struct {
		Mean, SD, Lower, Upper, Thresholds, Probabilities []float64
		Exceedance, Quantiles                             [][]float64
	}
	At       dataset.Data
	Warnings []string
}

func (p predictResult) columns() []column {
	r := p.Reading
	return slices.Concat(
		[]column{{"mean", p.Mean}, {"variance", p.Variance}, {"reading", r.Mean}, {"sd", r.SD}, {"lower", r.Lower}, {"upper", r.Upper}},
		layers("over", r.Thresholds, r.Exceedance), layers("quantile", r.Probabilities, r.Quantiles))
}

// layers names a column for each of some numbers, as in over_10. Without numbers, it counts from 1.
func layers(name string, numbers []float64, values [][]float64) (columns []column) {
	for k, layer := range values {
		number := float64(k + 1)
		if numbers != nil {
			number = numbers[k]
		}
		columns = append(columns, column{name + "_" + strconv.FormatFloat(number, 'f', -1, 64), layer})
	}
	return columns
}

func definePredict(flags *flag.FlagSet) func(*session) error {
	source, model, where, request := defineData(flags), defineModel(flags), defineTargets(flags), defineLikelihood(flags)
	defineNumber(flags, request, "ahead", "ahead", "predict every station at the `N` time steps after the last")
	defineNumber(flags, request, "level", "level", levelUsage)
	defineNumbers(flags, request, "thresholds", "give the chance of a reading above each of these `VALUES`, in the original units, as in 1,10")
	defineNumbers(flags, request, "quantiles", "give the quantile at each of these `PROBABILITIES`, as in 0.1,0.9")
	chart := defineMap(flags)
	return func(s *session) error {
		if chart.given() {
			return chart.run(s, source, model, where, request)
		}
		if where.given() == (request["ahead"] != nil) {
			return misuse("predict needs one of --ahead, --grid and --at, or a --map")
		}
		data, err := loadConditions(s, source, model, request)
		var at dataset.Exchange
		if err == nil && where.given() {
			at, err = where.load(s, source, data)
			request["at"] = at
		}
		if err != nil {
			return err
		}
		return callAndPresent(s, "predict", request, func(w io.Writer, p predictResult) {
			if s.status.warn(p.Warnings); where.given() {
				p.At = at.Data()
			}
			printCSV(w, p.At, data, p.columns()...)
		})
	}
}
