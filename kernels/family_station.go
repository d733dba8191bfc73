package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var station = Family{
	ID: "station", Name: "Station effect", Group: groupSymmetric, Citation: "A spatial nugget with exponential memory",
	Summary:    "What belongs to one site alone and persists there, such as shelter. Add it to a drifting term.",
	Formula:    `K(h,u) = \sigma^2\,\mathbf{1}\{h = 0\}\,\exp(-|u|/\phi_t)`,
	Parameters: []Parameter{variance, timeRange},
	build: func(p Params, dim int, _ form.Mode) form.Form {
		scale := p.scalar("timeRange")
		return isotropic(p, dim, 1, func(s2, u float64, partials []float64) (float64, float64) {
			if s2 != 0 {
				return 0, 0
			}
			value := math.Exp(-u / scale)
			if partials != nil {
				partials[0] = value * u / (scale * scale)
			}
			return value, 0
		})
	},
	waves: func(p Params, _ int) waveLaw {
		scale := p.scalar("timeRange")
		pace := func(_ spectrum.Vector, r *spectrum.Random) float64 { return r.Cauchy() / scale }
		return func(float64, *spectrum.Random) (float64, spectrum.Pace) { return math.Inf(-1), pace }
	},
	behaviour: func(p Params, _ int) Behaviour {
		return stationary(0, Decay{Kind: ImmediateDecay}, exponentialDecay(1/p.scalar("timeRange"), 1))
	},
}
