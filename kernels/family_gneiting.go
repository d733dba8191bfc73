package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var gneiting = Family{
	ID: "gneiting", Name: "Gneiting", Group: groupSymmetric, Citation: "Gneiting (2002)",
	Summary: "The standard symmetric model in which space and time interact: large patterns outlive small ones.",
	Formula: `K(h,u) = \sigma^2\,\psi^{-\alpha_t - \beta d/2}\,\mathcal{M}\!\left(\frac{\lVert h \rVert}{\phi\,\psi^{\beta/2}};\,\nu\right),` +
		`\quad \psi = 1 + (|u|/\phi_t)^{p_t}`,
	Parameters: []Parameter{variance, spaceRange, smoothness, timeRange, timePower, timeTail, {
		Name: "interaction", Role: param.Shape, Kind: Scalar, Symbol: "β", Domain: Domain{Max: 1},
		Default: 0.5, Slider: Slider{Min: 0, Max: 1},
		Meaning: "How strongly space and time interact. At 0 they are separable.",
	}},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		return buildGneiting(p, dim, maternShape(p).table(mode), p.scalar("interaction"))
	},
	waves: func(p Params, _ int) waveLaw { return gneitingWaves(p, maternLaw(p), p.scalar("interaction")) },
	behaviour: func(p Params, dim int) Behaviour {
		exponent := p.scalar("timeTail") + p.scalar("interaction")*float64(dim)/2
		return stationary(p.scalar("smoothness"), maternSpace(p), powerDecay(p.scalar("timePower")*exponent))
	},
}

// buildGneiting returns ψ^−(timeTail + βd/2) · φ(s²/ψ^β) for any radial function φ.
// Its shapes are those of the family gneiting.
func buildGneiting(p Params, dim int, table *radial.Table, beta float64) form.Form {
	scale, exponent, half := p.scalar("timeRange"), p.scalar("timePower"), float64(dim)/2
	fade := p.scalar("timeTail") + beta*half
	return isotropic(p, dim, 5, func(s2, u float64, partials []float64) (float64, float64) {
		t, tByPower := power(u/scale, exponent)
		logPsi := math.Log1p(min(t, math.MaxFloat64))
		damping, shrink := math.Exp(-fade*logPsi), math.Exp(-beta*logPsi)
		value, slope, byShape := jet(table, s2*shrink, partials)
		value, slope = value*damping, slope*damping*shrink
		if partials != nil {
			byT := -(fade*value + beta*slope*s2) / (1 + t)
			partials[0] = damping * byShape
			partials[1] = -byT * exponent * t / scale
			partials[2] = byT * tByPower
			partials[3] = -logPsi * value
			partials[4] = -logPsi * (half*value + slope*s2)
		}
		return value, slope
	})
}

// gneitingWaves uses that a wave's correlation in time, ψ^−timeTail · exp(−|Z|²(ψ^β − 1)/2),
// is the Laplace transform in ψ − 1 of a gamma plus a tempered stable variable.
func gneitingWaves(p Params, law Law, beta float64) waveLaw {
	scale, exponent, own := p.scalar("timeRange"), p.scalar("timePower"), p.scalar("timeTail")
	return wavesOf(law, func(_ float64, z spectrum.Vector, r *spectrum.Random) float64 {
		return r.Stable(exponent, r.Gamma(own)+r.TemperedStable(beta, z.Dot(z)/2)) / scale
	})
}
