package engine

import (
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

type covarianceRequest struct {
	Model kernels.Model `json:"model"`
	Lags  []Floats      `json:"lags"`
}

// covarianceAtLags evaluates a model with the special functions themselves.
func covarianceAtLags(ctx context.Context, _ Host, req covarianceRequest) (Floats, error) {
	if len(req.Lags) == 0 {
		return nil, fault.BadOption.Errorf("lags is missing or empty: give a list such as [[hx, hy, u], ...]")
	}
	dim := len(req.Lags[0]) - 1
	if dim < 1 || dim > 3 {
		return nil, fault.BadOption.Errorf("lags[0] is %v: a lag is one to three distances and then a time", req.Lags[0])
	}
	kernel, err := kernels.New(req.Model, dim)
	if err != nil {
		return nil, err
	}
	values := make(Floats, len(req.Lags))
	for i, lag := range req.Lags {
		if len(lag) != dim+1 {
			return nil, fault.BadOption.Errorf("lags[%d] has %d numbers but lags[0] has %d: they must be equally long", i, len(lag), dim+1)
		}
		if values[i] = kernel.At(lag[:dim], lag[dim]); math.IsNaN(values[i]) {
			return nil, fault.Overflow.Errorf("lags[%d] is %v, too large to evaluate: rescale the coordinates", i, lag)
		}
	}
	return values, ctx.Err()
}

type gridRequest struct {
	Model  kernels.Model `json:"model"`
	Coarse bool          `json:"coarse,omitempty"` // take a short sum over sizes in the families that have no closed form
	raster
}

// grid evaluates a model over a raster of lags, from tables, for drawing.
func grid(_ context.Context, _ Host, req gridRequest) (Floats, error) {
	dim, err := req.dim()
	if err != nil {
		return nil, err
	}
	model, err := covariance.Compile(req.Model, dim)
	if err != nil {
		return nil, err
	}
	mode := form.Tabulated
	if req.Coarse {
		mode |= form.Coarse
	}
	kernel, err := model.StationaryIn(mode)
	if err != nil {
		return nil, err
	}
	values, lags := make(Floats, req.Width*req.Height), make([]form.Point, req.Width)
	for j := range req.Height {
		req.row(j, lags)
		kernel.Lags(lags, values[j*req.Width:])
	}
	return values, nil
}
