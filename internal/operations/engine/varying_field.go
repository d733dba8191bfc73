package engine

import (
	"context"
	"math"
	"sync"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// carriedRequest names a field that the wind of a preset carries.
type carriedRequest struct {
	Preset   string  `json:"preset"`
	Strength float64 `json:"strength"`
	Seed     uint64  `json:"seed"`
}

// The textures of small, rough patterns and of large, smooth ones.
var textures = sync.OnceValue(func() [2]*simulate.Texture {
	return [2]*simulate.Texture{simulate.NewTexture(0.3, 0.8), simulate.NewTexture(0.6, 1.5)}
})

func (req carriedRequest) field() (simulate.Carried, error) {
	const lifetime = 4
	preset, err := findVaryingPreset(req.Preset, req.Strength)
	small, large := textures()[0], textures()[1]
	return simulate.Carried{
		Wind: preset.windAt(req.Strength), Lifetime: lifetime, Seed: req.Seed,
		Pattern: func(x, y, t, shiftX, shiftY float64) float64 {
			share := (1 + req.Strength*preset.size(x, y, t)) / 2
			return math.Sqrt(1-share)*small.At(x+shiftX, y+shiftY) + math.Sqrt(share)*large.At(y+shiftX, x-shiftY)
		},
	}, err
}

type varyingFieldRequest struct {
	carriedRequest
	raster
}

// varyingField gives one frame of a field that the wind of a preset carries. Its variance is 1.
func varyingField(_ context.Context, _ Host, req varyingFieldRequest) (Floats, error) {
	field, err := req.field()
	if err != nil {
		return nil, err
	}
	if dim, err := req.dim(); err != nil {
		return nil, err
	} else if dim != 2 {
		return nil, fault.BadOption.Errorf("the presets are maps, so origin, across and up must each be [x, y, t]")
	}
	values, row := make(Floats, 0, req.Width*req.Height), make([]form.Point, req.Width)
	for j := range req.Height {
		req.row(j, row)
		for _, p := range row {
			values = append(values, field.At(p.X, p.Y, p.T))
		}
	}
	return values, nil
}

type varyingSampleResult struct {
	points
	Value Floats        `json:"value"`
	Wind  kernels.Model `json:"wind"` // whose velocity is the true wind; its other numbers mean nothing
	report.Remarks
}

// varyingSample reads that field, with a little noise, in a few scans of a grid over the preset's square.
func varyingSample(_ context.Context, _ Host, req carriedRequest) (result varyingSampleResult, err error) {
	const side, scans, step, noise = 31, 6, 0.4, 0.05
	field, err := req.field()
	if err != nil {
		return result, err
	}
	random := spectrum.NewRandom(req.Seed)
	for i := range side * side * scans {
		p := form.Point{X: float64(i%side-side/2) / 5, Y: float64(i/side%side-side/2) / 5, T: step * float64(i/(side*side))}
		result.add(p, 2)
		result.Value = append(result.Value, field.At(p.X, p.Y, p.T)+noise*random.NormFloat64())
	}
	result.Wind = modelOfWind(field.Wind, step*(scans-1))
	return result, nil
}

// modelOfWind returns a model whose velocity is a wind over the presets' square, from time 0 to a last one.
// The knots are so close that the wind at each can serve as its coefficient.
func modelOfWind(wind func(x, y, t float64) (u, v float64), last float64) kernels.Model {
	const half, spans = 3.0, 40
	s := kernels.Spline{From: []float64{-half, -half, 0}, To: []float64{half, half, last}, Counts: []int{spans + 3, spans + 3, 2}}
	knot := func(i int) float64 { return half * (2*float64(i-1)/spans - 1) }
	for i := range s.Size() {
		u, v := wind(knot(i/2/(spans+3)), knot(i/2%(spans+3)), last*float64(i%2))
		s.Coefficients = append(s.Coefficients, math.Round(1e3*u)/1e3, math.Round(1e3*v)/1e3)
	}
	family, _ := kernels.Lookup("l-matern")
	term := family.Default(2)
	term.Params["velocity"], term.Flow = []float64{0, 0}, &kernels.Flow{Splines: []kernels.Spline{s}}
	return kernels.Model{Terms: []kernels.Term{term}}
}
