package engine

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// These serve the page's forecast.
type forecastPlanResult struct {
	Step float64 `json:"step"`
	// Method is quick enough for a film of maps.
	Method likelihood.Method `json:"method"`
	// Unknown has the average of each covariate of the mean that cannot be interpolated.
	Unknown map[string]float64 `json:"unknown"`
}

// forecastPlan tells the page what it needs to lay out a forecast.
func forecastPlan(_ context.Context, _ Host, req krigingRequest) (forecastPlanResult, error) {
	d, err := req.Data.data()
	if err != nil {
		return forecastPlanResult{}, err
	}
	layout := likelihood.NewLayout(d.Points(), d.Dim())
	plan := forecastPlanResult{predict.Step(layout), predict.QuickMethod(layout), map[string]float64{}}
	for _, name := range req.Mean.covariates {
		if _, _, ok := d.StationCovariate(name, dataset.Data{}); !ok && d.Covariates[name] != nil {
			plan.Unknown[name] = floats.Sum(d.Covariates[name]) / float64(d.Len())
		}
	}
	return plan, nil
}

// restore returns the data's own values in the original units.
func restore(_ context.Context, _ Host, req krigingRequest) (Floats, error) {
	d, err := req.Data.data()
	if err != nil {
		return nil, err
	}
	return restoreAll(req.restoration(d), d.Value)
}
