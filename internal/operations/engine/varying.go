package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

type varyingRequest struct {
	Family   string  `json:"family"`
	Preset   string  `json:"preset"`
	Strength float64 `json:"strength"`
	Anchor   Floats  `json:"anchor"`
	raster
}

type varyingResult struct {
	Covariance Floats          `json:"covariance"`
	Local      localParameters `json:"local"`
	report.Remarks
}

// localParameters lists the parameters at a few places (X, Y). The velocity is (U, V).
type localParameters struct {
	X          Floats `json:"x"`
	Y          Floats `json:"y"`
	U          Floats `json:"u"`
	V          Floats `json:"v"`
	Range      Floats `json:"range"`
	Smoothness Floats `json:"smoothness"`
	Tail       Floats `json:"tail,omitempty"`
}

// varying maps the covariance with one point, under parameters that vary as in a preset.
func varying(ctx context.Context, _ Host, req varyingRequest) (result varyingResult, err error) {
	preset, err := findVaryingPreset(req.Preset, req.Strength)
	if err != nil {
		return result, err
	}
	switch dim, err := req.dim(); {
	case err != nil:
		return result, err
	case dim != 2 || len(req.Anchor) != 3:
		return result, fault.BadOption.Errorf("the presets are maps, so anchor, origin, across and up must each be [x, y, t]")
	}
	kernel := preset.kernel(req.Family, req.Strength)
	row, points := make([]form.Point, req.Width), make([][]float64, req.Width)
	result.Covariance = make(Floats, 0, req.Width*req.Height)
	for j := range req.Height {
		req.row(j, row)
		for i, p := range row {
			points[i] = append(points[i][:0], p.X, p.Y, p.T)
		}
		values, err := kernel.Covariance(points, [][]float64{req.Anchor})
		if err != nil {
			return result, err
		}
		result.Covariance = append(result.Covariance, values...)
	}
	result.Local = parametersOver(req.raster, kernel)
	return result, ctx.Err()
}

// parametersOver reads the parameters at the centres of a lattice of cells over a raster.
func parametersOver(r raster, kernel kernels.Nonstationary) (local localParameters) {
	const side = 13
	for cell := range side * side {
		i := (float64(cell%side) + 0.5) / side * float64(r.Width-1)
		j := (float64(cell/side) + 0.5) / side * float64(r.Height-1)
		at := func(k int) float64 { return r.Origin[k] + i*r.Across[k] + j*r.Up[k] }
		s, t := []float64{at(0), at(1)}, at(2)
		velocity := kernel.Velocity(s, t)
		local.X, local.Y = append(local.X, s[0]), append(local.Y, s[1])
		local.U, local.V = append(local.U, velocity[0]), append(local.V, velocity[1])
		local.Smoothness = append(local.Smoothness, kernel.Smoothness(s, t))
		if kernel.Tail != nil {
			local.Range, local.Tail = append(local.Range, kernel.Base.Params["range"][0]), append(local.Tail, kernel.Tail(s, t))
		} else {
			local.Range = append(local.Range, kernel.Range(s, t))
		}
	}
	return local
}
