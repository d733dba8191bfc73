package engine

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

type simulateRequest struct {
	Model  kernels.Model   `json:"model"`
	At     dataArg         `json:"at"`
	Seed   uint64          `json:"seed"`
	Method simulate.Method `json:"method"`
	Noise  *bool           `json:"noise"`
	Data   *dataArg        `json:"data"`
	Mean   *krigingMean    `json:"mean"`
}

type simulateResult struct {
	Value  Floats          `json:"value"`
	Method simulate.Method `json:"method"`
	report.Remarks

	Original    *restored `json:"original,omitempty"`    // a conditional draw in the original units, where the data were prepared
	KrigingText string    `json:"krigingText,omitempty"` // how a conditional draw was kriged
}

// restored is a draw in the units from which the data was prepared.
type restored struct {
	Value Floats `json:"value"`
	Unit  string `json:"unit,omitempty"`
}

// simulateAt draws readings at given points, from the model alone or given some data.
func simulateAt(ctx context.Context, host Host, req simulateRequest) (simulateResult, error) {
	noisy, options := *cmp.Or(req.Noise, new(true)), simulate.Options{Seed: req.Seed, Method: req.Method}
	if req.Data != nil {
		given := krigingRequest{Data: *req.Data, Model: req.Model, Mean: *cmp.Or(req.Mean, new(krigingMean))}
		return given.simulate(ctx, host, req.At, noisy, options)
	}
	if req.Mean != nil && (req.Mean.known == nil || req.Mean.slopes != nil) {
		return simulateResult{}, fault.BadOption.Errorf("without data, mean must be a number: there is nothing to estimate it from")
	}
	at, err := req.At.points("at")
	if err != nil {
		return simulateResult{}, err
	}
	if !noisy {
		req.Model.Nugget = min(req.Model.Nugget, 0) // a negative one is still refused
	}
	result, err := drawAt(ctx, host, req.Model, at.Dim(), at.Points(), options)
	if req.Mean != nil {
		floats.AddConst(*req.Mean.known, result.Value)
	}
	return result, err
}

func drawAt(
	ctx context.Context, host Host, model kernels.Model, dim int, points []form.Point, options simulate.Options,
) (simulateResult, error) {
	progress := throttled(host)
	options.Progress = func(fraction float64) { progress(Progress{Stage: "Simulating", Fraction: fraction}) }
	values, method, err := simulate.Draw(ctx, model, dim, points, options)
	return simulateResult{Value: values, Method: method}, err
}

func (req krigingRequest) simulate(
	ctx context.Context, host Host, arg dataArg, noisy bool, options simulate.Options,
) (result simulateResult, err error) {
	k, err := req.kriger(host)
	if err != nil {
		return result, err
	}
	at, err := req.targets(k.Design(), arg)
	if err != nil {
		return result, err
	}
	if result.Value, result.Method, err = k.Simulate(ctx, at.Points(), at.trend, noisy, options); err != nil {
		return result, err
	}
	back := req.restoration(at.Data)
	how := krigingOf(k, at.notices, back.Notices)
	if result.KrigingText, result.Remarks = how.MethodText, how.Remarks; req.Data.Recipe == nil {
		return result, nil
	}
	result.Original = &restored{Unit: back.Unit}
	result.Original.Value, err = restoreAll(back, result.Value)
	return result, err
}

func restoreAll(back prepare.Restoration, values []float64) (Floats, error) {
	original := make(Floats, len(values))
	for i, value := range values {
		if original[i] = back.Value(i, value); math.IsInf(original[i], 0) {
			return nil, predict.ErrNotRestored
		}
	}
	return original, nil
}
