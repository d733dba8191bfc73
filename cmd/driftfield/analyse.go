package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

func defineAnalyse(flags *flag.FlagSet) func(*session) error {
	source := defineData(flags)
	sum := flags.String("model", "", "the `FAMILIES` to fit, as in l-matern+station, in place of choosing them")
	anisotropic := defineAnisotropic(flags)
	settled := repeated(flags, "choose", "settle one choice, as `TOPIC=VALUE`, and leave the others to the analysis")
	savePath := flags.String("save", "", "write the fit to a `FILE` that the page and the other commands open")
	return func(s *session) error {
		request, err := analysisRequest(*sum, *anisotropic, *settled)
		if err = cmp.Or(err, checkDestination(*savePath, s.operand)); err != nil {
			return err
		}
		data, err := source.load(s)
		if err != nil {
			return err
		}
		if request["data"] = data; changesValues(source.recipe) && data.Recipe != nil {
			request["preparation"] = data.Recipe.Options
		}
		return runAnalysis(s, request, func(r analyse.Result) (err error) {
			if *savePath != "" && r.Fit == nil {
				err = fault.TooFewData.Errorf("--save: there is no fit to save")
			} else if *savePath != "" {
				fitted, _ := wire.Text(r.Fit)
				name := r.Choices[len(r.Choices)-1].Label
				err = save(*savePath, store.FitFile{Name: name, Data: source.describe(s, *r.Data), Fit: fitted})
			}
			// An answer that could not be saved is still shown.
			return errors.Join(err, show(s, r, printAnalysis))
		})
	}
}

func analysisRequest(sum string, anisotropic bool, settled []string) (object, error) {
	request, overrides := object{}, object{}
	if sum != "" {
		if err := addTerms(request, sum, anisotropic, nil, nil); err != nil {
			return nil, err
		}
		delete(request, "nugget")
	} else if anisotropic {
		return nil, misuse("--anisotropic applies to a model that you name with --model")
	}
	for _, setting := range settled {
		topic, value, found := strings.Cut(setting, "=")
		if overrides[topic] = value; !found {
			return nil, misuse("--choose takes TOPIC=VALUE, as in transform=none")
		}
	}
	request["overrides"] = overrides
	return request, nil
}

// changesValues reports whether some flags for preparing do more than choose rows, or state a limit that the analysis keeps.
func changesValues(o dataset.Preparation) bool {
	o.TrainTo, o.HoldOutAfter, o.CensorAt, o.ValueUnit = nil, nil, nil, ""
	return (&dataFlags{recipe: o.AllRows()}).prepares()
}

// runAnalysis concludes with the final answer, or after an interruption with the answer so far.
func runAnalysis(s *session, request object, conclude func(analyse.Result) error) error {
	message, err := wire.Encode(request)
	if err != nil {
		return err
	}
	var prepared *dataset.Exchange
	result, err := engine.Call(s.ctx, engine.Local(func(p engine.Progress) {
		if best, ok := p.Best.(*analyse.Result); ok {
			prepared = cmp.Or(best.Data, prepared)
			answer := *best
			answer.Data = prepared
			s.parting.Store(new(func() error { return conclude(answer) }))
			p.Stage = "So far: " + best.Drift.Verdict
		}
		s.status.show(p)
	}), "analyse", message)
	s.status.clear()
	if err != nil {
		return err
	}
	s.parting.Store(nil)
	return conclude(result.(analyse.Result))
}

func printAnalysis(w io.Writer, r analyse.Result) {
	fmt.Fprintf(w, "%s.\n%s\n", r.Drift.Verdict, r.Drift.Backing)
	if ends := r.Drift.SpeedInterval; ends != nil {
		fmt.Fprintf(w, "95%% interval of the speed: %.4g to %.4g %s", ends[0], ends[1], r.Drift.Unit)
		if r.Drift.Bearing != nil {
			fmt.Fprintf(w, "; bearing %.0f°", *r.Drift.Bearing)
		}
		fmt.Fprintln(w)
	}
	var reasons []string
	for _, c := range r.Choices {
		reasons = append(reasons, fmt.Sprintf("%s: %s (%s=%s). %s", c.Title, strings.ToLower(c.Label), c.Topic, c.Value, c.Text))
	}
	printNotes(w, "Choices", reasons)
	rows := [][]string{{"", "candidate", "parameters", "log-likelihood", "ΔBIC"}}
	for _, c := range r.Candidates {
		mark := map[bool]string{true: "*"}[c.Chosen]
		rows = append(rows, []string{mark, c.Name, fmt.Sprint(c.ParameterCount), fmt.Sprintf("%.1f", c.LogLikelihood), fmt.Sprintf("%.1f", c.Behind)})
	}
	if len(r.Candidates) > 0 {
		fmt.Fprintln(w)
		printTable(w, rows)
	}
	if r.Fit == nil {
		printRemarks(w, r.Remarks)
		return
	}
	fitted := *r.Fit
	fitted.Drift, fitted.Remarks = r.Drift, r.Remarks
	fmt.Fprintln(w)
	printFit(w, fitted, r.Data.Units)
}
