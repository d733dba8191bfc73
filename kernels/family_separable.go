package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var separable = Family{
	ID: "separable", Name: "Separable", Group: groupSymmetric, Citation: "A product of two correlations of Matérn (1960)",
	Summary: "A Matérn in space times a Matérn in time. Patterns of every size fade in place at the same rate.",
	Formula: `K(h,u) = \sigma^2\,\mathcal{M}(\lVert h \rVert/\phi;\,\nu)\,\mathcal{M}(|u|/\phi_t;\,\nu_t)`,
	Parameters: []Parameter{variance, spaceRange, smoothness, timeRange, {
		Name: "timeSmoothness", Role: param.Shape, Kind: Scalar, Symbol: "νₜ", Domain: positive,
		Default: 0.5, Slider: smoothness.Slider,
		Meaning: "Roughness in time. At ½ each site follows a first-order autoregression.",
	}},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		inSpace, inTime := maternShape(p).table(mode), matern(p.scalar("timeSmoothness")).table(mode)
		scale := p.scalar("timeRange")
		return isotropic(p, dim, 3, func(s2, u float64, partials []float64) (float64, float64) {
			t2 := (u / scale) * (u / scale)
			space, spaceSlope, spaceByShape := jet(inSpace, s2, partials)
			time, timeSlope, timeByShape := jet(inTime, t2, partials)
			if partials != nil {
				partials[0] = time * spaceByShape
				partials[1] = -2 * space * timeSlope * t2 / scale
				partials[2] = space * timeByShape
			}
			return space * time, spaceSlope * time
		})
	},
	waves: func(p Params, _ int) waveLaw {
		nu, scale := p.scalar("timeSmoothness"), p.scalar("timeRange")
		return wavesOf(maternLaw(p), func(_ float64, _ spectrum.Vector, r *spectrum.Random) float64 {
			return r.NormFloat64() * spectrum.Exp(-r.LogGamma(nu)/2) / (math.Sqrt2 * scale)
		})
	},
	behaviour: maternInSpaceAndTime,
}
