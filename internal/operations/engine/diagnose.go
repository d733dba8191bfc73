package engine

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
	"github.com/driftfield/driftfield/kernels"
)

// recordRequest is what every diagnostic takes.
type recordRequest struct {
	Data     dataArg  `json:"data"`
	Mean     meanArg  `json:"mean"`
	TimeStep *float64 `json:"timeStep"` // the time that a lag of 1 stands for; by default, the usual wait between readings
}

// record returns the values less their least-squares trend.
func (req recordRequest) record() (*diagnose.Record, error) {
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return nil, err
	}
	return diagnose.NewRecord(data.Design, data.Columns[0], req.Data.Units, req.TimeStep)
}

// noteLimits remarks on a model that is to be set beside censored data.
func (req recordRequest) noteLimits(model *kernels.Model, remarks *report.Remarks) {
	if censored := dataset.Exchange(req.Data).Data().CountCensored(); model != nil && censored > 0 {
		remarks.Add(report.LimitsAsReadings(censored))
	}
}

type variogramRequest struct {
	recordRequest
	diagnose.VariogramOptions
}

// variogram gives the empirical space-time variogram, and beside it that of a model.
func variogram(ctx context.Context, _ Host, req variogramRequest) (diagnose.Variogram, error) {
	record, err := req.record()
	if err != nil {
		return diagnose.Variogram{}, err
	}
	result, err := record.Variogram(ctx, req.VariogramOptions)
	req.noteLimits(req.Model, &result.Remarks)
	return result, err
}

type asymmetryRequest struct {
	recordRequest
	diagnose.AsymmetryOptions
}

// asymmetry gives δ and δ̄ of Ma (arXiv:2511.07959), and beside them what a model expects.
func asymmetry(ctx context.Context, _ Host, req asymmetryRequest) (diagnose.Asymmetry, error) {
	record, err := req.record()
	if err != nil {
		return diagnose.Asymmetry{}, err
	}
	result, err := record.Asymmetry(ctx, req.AsymmetryOptions)
	req.noteLimits(req.Model, &result.Remarks)
	return result, err
}

type symmetryRequest struct {
	recordRequest
	Lag *int `json:"lag"` // in time steps; 1 by default
}

// symmetryTest tests K(h, u) = K(−h, u) against a drift in any direction.
func symmetryTest(ctx context.Context, _ Host, req symmetryRequest) (diagnose.Symmetry, error) {
	record, err := req.record()
	if err != nil {
		return diagnose.Symmetry{}, err
	}
	return record.SymmetryTest(ctx, *cmp.Or(req.Lag, new(1)))
}

type residualsRequest struct {
	recordRequest
	diagnose.ResidualOptions
}

// residuals gives each reading's standardised error given those before it, and judges them.
func residuals(ctx context.Context, host Host, req residualsRequest) (diagnose.Residuals, error) {
	if len(req.Data.X) > 500_000 {
		// The heap is a few long arrays, which are quick to collect. By default it would grow to twice what is in use.
		defer debug.SetGCPercent(debug.SetGCPercent(10))
	}
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return diagnose.Residuals{}, err
	}
	tell := throttled(host)
	req.Recipe = req.Data.Recipe
	return diagnose.CheckResiduals(ctx, data, req.Data.Units, req.TimeStep, req.ResidualOptions, func(count int, fraction float64) {
		tell(Progress{Stage: fmt.Sprintf("Predicting each reading from %d before it", count), Fraction: fraction})
	})
}
