package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/kernels"
)

type fieldRequest struct {
	Model kernels.Model `json:"model"`
	Seed  uint64        `json:"seed"`
	raster
}

// field draws a realisation of a model over a raster, without the nugget.
func field(_ context.Context, _ Host, req fieldRequest) (Floats, error) {
	dim, err := req.dim()
	if err != nil {
		return nil, err
	}
	return simulate.Field(req.Model, dim, req.Seed, simulate.Raster{
		Origin: pointOf(req.Origin), Across: pointOf(req.Across), Up: pointOf(req.Up),
		Width: req.Width, Height: req.Height,
	})
}
