package main

import (
	"context"
	"os"
	"strings"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

// trial is one run of the check.
type trial struct {
	*check.Verdicts
	overrides check.Object
}

// readRain takes the column "rain" for the value.
func readRain(path string, covariates ...string) dataset.Set {
	var o intake.Options
	o.Value, o.Covariates = "rain", covariates
	return check.Must(intake.Read(check.Must(os.ReadFile(path)), o))
}

func rowsOf(set dataset.Set, wanted func(i int) bool) dataset.Set {
	set.Keep(set.Data.RowsWhere(wanted))
	return set
}

// analysed also returns the last answer so far, which is the fit with a constant velocity if one that varies was tried.
func (t trial) analysed(set dataset.Set, holdOutAfter any) (result, before analyse.Result) {
	host := engine.Local(func(p engine.Progress) {
		if best, ok := p.Best.(*analyse.Result); ok {
			before = *best
		}
	})
	request := check.Must(wire.Encode(check.Object{"data": set.Exchange(), "overrides": t.overrides, "holdOutAfter": holdOutAfter}))
	result = check.Must(engine.Call(context.Background(), host, "analyse", request)).(analyse.Result)
	return result, before
}

// choicesOf lists the choices that do something.
func choicesOf(r analyse.Result) string {
	var taken []string
	for _, c := range r.Choices {
		if c.Value != "none" && c.Value != "keep" {
			taken = append(taken, c.Value)
		}
	}
	return strings.Join(taken, ", ")
}

// forecast holds chances and quantiles in the original units, with a list of points for each threshold or probability.
type forecast struct{ Exceedance, Quantiles [][]float64 }

func predicted(data dataset.Exchange, r analyse.Result, at dataset.Data, request check.Object) forecast {
	request["data"], request["model"], request["at"] = data, r.Fit.Model, dataset.Exchange{X: at.X, Y: at.Y, T: at.T}
	return check.Decode[struct{ Reading forecast }](check.Call("predict", request)).Reading
}

// brier returns the mean squared error of some chances that a threshold is passed, their mean, and how often it is.
func brier(chances, truth []float64, threshold float64) (score, meanChance, frequency float64) {
	share := 1 / float64(len(truth))
	for i, chance := range chances {
		happened := 0.0
		if truth[i] > threshold {
			happened = 1
		}
		score, meanChance, frequency = score+share*(chance-happened)*(chance-happened), meanChance+share*chance, frequency+share*happened
	}
	return score, meanChance, frequency
}
