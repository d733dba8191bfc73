package engine

import (
	"cmp"
	"context"
	"fmt"

	"github.com/driftfield/driftfield/internal/inference/diagnose"
)

// recordRequest is what every diagnostic takes.
type recordRequest struct {
	Data     dataArg  `json:"data"`
	Mean     meanArg  `json:"mean"`
	TimeStep *float64 `json:"timeStep"`
}

// record returns the values less their least-squares trend.
func (req recordRequest) record() (*diagnose.Record, error) {
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return nil, err
	}
	return diagnose.NewRecord(data.Layout, data.Columns[0], req.Data.Units, req.TimeStep)
}

type variogramRequest struct {
	recordRequest
	diagnose.VariogramOptions
}

func variogram(ctx context.Context, _ Host, req variogramRequest) (diagnose.Variogram, error) {
	record, err := req.record()
	if err != nil {
		return diagnose.Variogram{}, err
	}
	return record.Variogram(ctx, req.VariogramOptions)
}

type asymmetryRequest struct {
	recordRequest
	diagnose.AsymmetryOptions
}

func asymmetry(ctx context.Context, _ Host, req asymmetryRequest) (diagnose.Asymmetry, error) {
	record, err := req.record()
	if err != nil {
		return diagnose.Asymmetry{}, err
	}
	return record.Asymmetry(ctx, req.AsymmetryOptions)
}

type symmetryRequest struct {
	recordRequest
	Lag *int `json:"lag"`
}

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

func residuals(ctx context.Context, host Host, req residualsRequest) (diagnose.Residuals, error) {
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return diagnose.Residuals{}, err
	}
	report := throttled(host)
	return diagnose.CheckResiduals(ctx, data, req.Data.Units, req.TimeStep, req.ResidualOptions, func(count int, fraction float64) {
		report(Progress{Stage: fmt.Sprintf("Predicting each reading from %d before it", count), Fraction: fraction})
	})
}
