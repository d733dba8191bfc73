package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// forecastPlanResult is what the page needs to lay out a forecast.
type forecastPlanResult struct {
	Step    float64            `json:"step"`    // how far one step looks ahead, or 0 if the data have one time
	Method  likelihood.Method  `json:"method"`  // quick enough for a film of maps
	Unknown map[string]float64 `json:"unknown"` // the average of each covariate of the mean that cannot be interpolated
	report.Remarks
}

// forecastPlan chooses the step and the method of the page's forecast, and says what its maps cannot show.
func forecastPlan(_ context.Context, _ Host, req krigingRequest) (forecastPlanResult, error) {
	d, err := req.Data.data()
	if err != nil {
		return forecastPlanResult{}, err
	}
	observed := design.New(d.Points(), d.Dim())
	plan := forecastPlanResult{Step: predict.Lead(observed), Method: predict.QuickMethod(observed), Unknown: map[string]float64{}}
	for _, name := range req.Mean.covariates {
		if _, _, ok := prepare.StationCovariate(d, name, dataset.Data{}); !ok && d.Covariates[name] != nil {
			plan.Unknown[name] = floats.Sum(d.Covariates[name]) / float64(d.Len())
			plan.Add(report.CovariateHeld(name, plan.Unknown[name]))
		}
	}
	if slices.ContainsFunc(req.Model.Terms, func(term kernels.Term) bool { return term.Family == "station" }) {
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
	return restoreAll(krigingRequest{Data: req.Data}.restoration(d), d.Value)
}
