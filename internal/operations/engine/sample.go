package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

type sampleRequest struct {
	Model     kernels.Model `json:"model"`
	Dimension int           `json:"dimension"`
	Seed      uint64        `json:"seed"`
	Design    string        `json:"design"`
	Sites     int           `json:"sites"`
	Times     int           `json:"times"`
	Side      float64       `json:"side"`
	TimeStep  float64       `json:"timeStep"`
}

type sampleResult struct {
	points
	simulateResult
}

// sample lays out sites × times points in the cube [0, side]^d, and draws observations there.
// Stations report at every time step. Scattered points each have a place and a time of their own.
func sample(ctx context.Context, host Host, req sampleRequest) (result sampleResult, err error) {
	if err := req.check(); err != nil {
		return result, err
	}
	points, r := make([]form.Point, req.Sites*req.Times), spectrum.NewRandom(req.Seed)
	for i := range points {
		if req.Design == "stations" && i >= req.Sites {
			points[i] = points[i%req.Sites]
		} else {
			place := spectrum.Vector{r.Uniform(), r.Uniform(), r.Uniform()}.Times(req.Side)
			points[i] = form.Lag(place[:req.Dimension], 0)
		}
		steps := float64(i / req.Sites)
		if req.Design == "scattered" {
			steps = (float64(i) + r.Uniform()) / float64(req.Sites)
		}
		points[i].T = steps * req.TimeStep
		result.add(points[i], req.Dimension)
	}
	result.simulateResult, err = drawAt(ctx, host, req.Model, req.Dimension, points, simulate.Options{Seed: req.Seed})
	return result, err
}

func (req sampleRequest) check() error {
	const widest = 1e60
	switch {
	case req.Design != "stations" && req.Design != "scattered":
		return fault.BadOption.Errorf("design is %q, but must be stations or scattered", req.Design)
	case req.Sites < 1 || req.Times < 1 || req.Sites > dataset.MaxObservations/req.Times:
		return fault.BadOption.Errorf("sites and times are %d and %d, but each must be at least 1 and their product at most %d",
			req.Sites, req.Times, dataset.MaxObservations)
	case !(min(req.Side, req.TimeStep) > 0 && max(req.Side, req.TimeStep) <= widest):
		return fault.BadOption.Errorf("side and timeStep are %v and %v, but each must be greater than 0 and at most %g", req.Side, req.TimeStep, widest)
	}
	_, err := kernels.New(req.Model, req.Dimension)
	return err
}
