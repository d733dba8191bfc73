package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/predict"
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
	return func(s *session) error {
		if where.given() == (request["ahead"] != nil) {
			return misuse("predict needs one of --ahead, --grid and --at")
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

type validationResult struct {
	Level                                      float64
	Unit, MethodText, BaselineText, Conclusion string
	Overall                                    predict.Score
	Horizons, Stations                         []struct {
		Horizon        float64
		Months         int
		Name           string
		Place, Degrees []float64
		predict.Score
	}
	report.Remarks
}

func defineCrossValidate(flags *flag.FlagSet) func(*session) error {
	source, model, request := defineData(flags), defineModel(flags), defineLikelihood(flags)
	by := flags.String("by", "", "`WHAT` to hold out: station (the default), or horizon for forecasts")
	defineNumbers(flags, request, "horizons", "the `TIMES` ahead to forecast, as in 1,2,7; one to five steps by default")
	from := flags.String("score-from", "", "score only the readings from this `DATE` on, or value of t")
	defineNumber(flags, request, "sample", "sample", "score at most `N` readings")
	defineNumber(flags, request, "level", "level", levelUsage)
	return func(s *session) error {
		request["by"] = *by
		data, err := loadConditions(s, source, model, request)
		if err == nil && *from != "" {
			request["from"], _, err = prepare.Moment(data.Units, "--score-from", *from, 0)
		}
		if err != nil {
			return err
		}
		return callAndPresent(s, "crossValidate", request, printValidation)
	}
}

func printValidation(w io.Writer, v validationResult) {
	rows := [][]string{{"station", "count", "RMSE", "MAE", "CRPS", fmt.Sprintf("in %g%%", 100*v.Level)}}
	add := func(label string, s predict.Score) {
		pair := func(model, baseline float64) string { return fmt.Sprintf("%.4g (%.4g)", model, baseline) }
		m, b := s.Original.Model, s.Original.Baseline
		rows = append(rows, []string{label, strconv.Itoa(s.Count), pair(m.RMSE, b.RMSE), pair(m.MAE, b.MAE), pair(m.CRPS, b.CRPS),
			fmt.Sprintf("%.1f%% (%.1f%%)", 100*m.Coverage, 100*b.Coverage)})
	}
	for _, h := range v.Horizons {
		label := number(h.Horizon)
		if rows[0][0] = "horizon"; h.Months > 0 {
			label = report.Horizon(h.Horizon, h.Months, "").String()
		}
		add(label, h.Score)
	}
	for i := 0; v.Horizons == nil && i < len(v.Stations); i++ {
		s := v.Stations[i]
		copy(s.Place, s.Degrees)
		add(cmp.Or(strings.Join(strings.Fields(s.Name), " "), fmt.Sprintf("%.5g", s.Place)), s.Score)
	}
	add("all", v.Overall)
	printTable(w, rows)
	fmt.Fprintf(w, "\n%s.\nIn brackets is the baseline: %s.\n", v.MethodText, v.BaselineText)
	if all := v.Overall; all.Original.Model.RMSE != all.Model.RMSE {
		fmt.Fprintf(w, "The scores are in %s. On the prepared scale, the RMSE of all is %.4g (%.4g).\n",
			cmp.Or(v.Unit, "the original units"), all.Model.RMSE, all.Baseline.RMSE)
	}
	fmt.Fprintf(w, "\n%s\n", v.Conclusion)
	printRemarks(w, v.Remarks)
}
