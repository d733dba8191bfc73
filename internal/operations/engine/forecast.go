package engine

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// forecastPlanResult is what the page needs to lay out a forecast.
type forecastPlanResult struct {
	Step    float64            `json:"step"`    // how far one step looks ahead, or 0 if the data have one time
	Months  int                `json:"months"`  // the calendar months in a step, or 0 if the data do not follow the calendar
	Times   Floats             `json:"times"`   // the time of each step, from the start of the record to as far as the page looks ahead
	Last    int                `json:"last"`    // the position in times of the last reading
	Method  likelihood.Method  `json:"method"`  // quick enough for a film of maps
	Unknown map[string]float64 `json:"unknown"` // the average of each covariate of the mean that cannot be interpolated
	report.Remarks
}

const mostStepsBack, mostStepsAhead = 1e6, 32

// forecastPlan chooses the step and the method of the page's forecast, and says what its maps cannot show.
// The steps need no model.
func forecastPlan(_ context.Context, _ Host, req krigingRequest) (forecastPlanResult, error) {
	d, err := req.Data.data()
	if err != nil {
		return forecastPlanResult{}, err
	}
	observed := design.New(d.Points(), d.Dim())
	clock, first, last := predict.ClockOf(observed, req.Data.Units), observed.Times[0], observed.Times[len(observed.Times)-1]
	model, noModel := covariance.Compile(req.Model, d.Dim())
	method := predict.QuickMethod(observed, d.CountCensored() == 0 && (noModel != nil || model.IsTimeInvariant()))
	plan := forecastPlanResult{
		Step: clock.Step, Months: clock.Months, Times: Floats{last}, Method: method, Unknown: map[string]float64{},
	}
	if clock.Step > 0 {
		plan.Last, plan.Times = int(min(clock.Count(first, last)+1e-6, mostStepsBack)), nil
		for i := -plan.Last; i <= mostStepsAhead; i++ {
			plan.Times = append(plan.Times, clock.Add(last, i))
		}
	}
	for _, name := range d.WithIndicators(req.Mean.covariates) {
		if _, _, ok := prepare.StationCovariate(d, name, dataset.Data{}); !ok && d.Covariates[name] != nil {
			plan.Unknown[name] = floats.Sum(d.Covariates[name]) / float64(d.Len())
			plan.Add(report.CovariateHeld(name, plan.Unknown[name]))
		}
	}
	if noModel == nil && predict.HasSiteEffects(model) {
		plan.Add(report.StationEffectsUnmapped())
	}
	return plan, nil
}

type restoreRequest struct {
	Data dataArg `json:"data"` // with the recipe to undo
}

// restore returns the data's own values in the original units.
func restore(_ context.Context, _ Host, req restoreRequest) (Floats, error) {
	d, err := req.Data.data()
	if err != nil {
		return nil, err
	}
	if d.CountCensored() > 0 { // whose limits would come back with rounding errors
		return prepare.Original(req.Data.Recipe, d)
	}
	return restoreAll(d.Value, krigingRequest{Data: req.Data}.restoration(d).Value)
}
