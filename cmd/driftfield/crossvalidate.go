package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

type validationResult struct {
	Level                                               float64
	Unit, MethodText, BaselineText, Conclusion, PITText string
	Overall                                             predict.Score
	Horizons, Stations                                  []labelledScore
	report.Remarks
}

type labelledScore struct {
	Horizon        float64
	Months         int
	Name           string
	Place, Degrees []float64
	predict.Score
}

func (s labelledScore) horizon() string {
	if s.Months > 0 {
		return report.Horizon(s.Horizon, s.Months, "").String()
	}
	return number(s.Horizon)
}

func defineCrossValidate(flags *flag.FlagSet) func(*session) error {
	source, model, request := defineData(flags), defineModel(flags), defineLikelihood(flags)
	by := flags.String("by", "", "`WHAT` to hold out: station (the default), or horizon for forecasts")
	defineNumbers(flags, request, "horizons", "the `TIMES` ahead to forecast, as in 1,2,7; one to five steps by default")
	from := flags.String("score-from", "", "score only the readings from this `DATE` on, or value of t")
	defineNumber(flags, request, "sample", "sample", "score at most `N` readings")
	defineNumber(flags, request, "level", "level", levelUsage)
	defineNumbers(flags, request, "thresholds", "verify the chances of readings above these `VALUES`, in the original units, as in 1,10")
	diagrams := flags.Bool("diagrams", false, "show the PIT histogram, and the reliability of the chances, as tables")
	return func(s *session) error {
		request["by"] = *by
		data, err := loadConditions(s, source, model, request)
		if err == nil && *from != "" {
			request["from"], _, err = prepare.Moment(data.Units, "--score-from", *from, 0)
		}
		if err != nil {
			return err
		}
		return callAndPresent(s, "crossValidate", request, func(w io.Writer, v validationResult) { printValidation(w, v, *diagrams) })
	}
}

func printValidation(w io.Writer, v validationResult, diagrams bool) {
	rows := [][]string{{"station", "count", "RMSE", "MAE", "CRPS", fmt.Sprintf("in %g%%", 100*v.Level)}}
	add := func(label string, s predict.Score) {
		pair := func(model, baseline float64) string { return fmt.Sprintf("%.4g (%.4g)", model, baseline) }
		m, b := s.Original.Model, s.Original.Baseline
		rows = append(rows, []string{label, strconv.Itoa(s.Count), pair(m.RMSE, b.RMSE), pair(m.MAE, b.MAE), pair(m.CRPS, b.CRPS),
			fmt.Sprintf("%.1f%% (%.1f%%)", 100*m.Coverage, 100*b.Coverage)})
	}
	for _, h := range v.Horizons {
		rows[0][0] = "horizon"
		add(h.horizon(), h.Score)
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
	if printReferences(w, v); diagrams {
		printDiagrams(w, v)
	}
	fmt.Fprintf(w, "\n%s\n", v.Conclusion)
	for _, e := range v.Overall.Events {
		fmt.Fprintln(w, e.Text)
	}
	printRemarks(w, v.Remarks)
}

// printReferences sets the model's CRPS and Brier scores beside those of the simple forecasts.
func printReferences(w io.Writer, v validationResult) {
	rows := [][]string{{"score", "model", "baseline", "climatology"}}
	if v.Overall.Original.Advection != nil {
		rows[0] = append(rows[0], "advection")
	}
	add := func(label string, model, baseline, climatology float64, advection *float64) {
		row := []string{label}
		for _, score := range []*float64{&model, &baseline, &climatology, advection}[:len(rows[0])-1] {
			row = append(row, fmt.Sprintf("%.4g", *score))
		}
		rows = append(rows, row)
	}
	o := v.Overall.Original
	advection := cmp.Or(o.Advection, new(predict.Scores))
	add("CRPS", o.Model.CRPS, o.Baseline.CRPS, o.Climatology.CRPS, &advection.CRPS)
	for k, e := range v.Overall.Events {
		add(fmt.Sprintf("Brier, over %g", e.Threshold), e.Brier.Model, e.Brier.Baseline, e.Brier.Climatology, e.Brier.Advection)
		for i := 0; len(v.Horizons) > 1 && i < len(v.Horizons); i++ {
			b := v.Horizons[i].Events[k].Brier
			add("  at horizon "+v.Horizons[i].horizon(), b.Model, b.Baseline, b.Climatology, b.Advection)
		}
	}
	fmt.Fprintln(w)
	printTable(w, rows)
}

func printDiagrams(w io.Writer, v validationResult) {
	percent := func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }
	rows := [][]string{{"PIT", "readings"}}
	for bin, share := range v.Overall.PIT {
		rows = append(rows, []string{fmt.Sprintf("%.1f to %.1f", float64(bin)/10, float64(bin+1)/10), percent(share)})
	}
	fmt.Fprintln(w)
	printTable(w, rows)
	fmt.Fprintln(w, v.PITText)
	for _, e := range v.Overall.Events {
		rows = [][]string{{fmt.Sprintf("chance over %g", e.Threshold), "count", "frequency", "95% interval"}}
		for _, r := range e.Reliability {
			rows = append(rows, []string{percent(r.Chance), strconv.Itoa(r.Count), percent(r.Frequency), percent(r.Lower) + " to " + percent(r.Upper)})
		}
		fmt.Fprintln(w)
		printTable(w, rows)
	}
}
