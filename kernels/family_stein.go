package kernels

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/special"
)

var stein = Family{
	ID: "stein", Name: "Stein", Group: groupAsymmetric, Citation: "Stein (2005)",
	Summary: "A drifting Matérn pattern that loses its fine detail first.",
	Formula: `K(h,u) = \sigma^2\,\frac{\Gamma(n)\,\Gamma(\nu + d/2)}{\Gamma(n + d/2)\,\Gamma(\nu)}\,` +
		`\mathcal{M}(\lVert h - u\lambda \rVert/\phi;\,n),\quad n = \nu + \zeta|u|`,
	Parameters: []Parameter{variance, spaceRange, smoothness, {
		Name: "smoothingRate", Role: param.Shape, Kind: Scalar, Symbol: "ζ", Unit: Unit{Time: -1}, Domain: nonNegative,
		Default: 0.5, Slider: Slider{Min: 0, Max: 3},
		Meaning: "How fast fine detail is lost. At 0 the pattern is frozen.",
	}, velocity},
	build:     buildStein,
	waves:     steinWaves,
	behaviour: steinBehaviour,
}

func buildStein(p Params, dim int, mode form.Mode) form.Form {
	nu, zeta := p.scalar("smoothness"), p.scalar("smoothingRate")
	surface := radial.MaternSurface
	if mode == form.Exact {
		surface = func(q, n float64, d int) (value, slope, byOrder float64) {
			return radial.GammaRatio(n, d) * special.Matern(math.Sqrt(q), n), 0, 0
		}
	}
	peak, _, peakByOrder := surface(0, nu, dim)
	return isotropic(p, dim, 2, func(s2, u float64, partials []float64) (float64, float64) {
		value, slope, byOrder := surface(s2, nu+zeta*u, dim)
		if partials != nil {
			partials[0] = (byOrder - value*peakByOrder/peak) / peak
			partials[1] = byOrder * u / peak
		}
		return value / peak, slope / peak
	})
}

func steinBehaviour(p Params, dim int) Behaviour {
	zeta := p.scalar("smoothingRate")
	b := maternShape(p).profile(p.scalar("range")).carried(p, dim)
	if zeta == 0 {
		return b
	}
	b.Path, b.Site = powerDecay(float64(dim)/2), powerDecay(float64(dim)/2)
	if speed := floats.Norm(p["velocity"], 2) / p.scalar("range"); speed > 0 {
		// Order and argument grow together, so the uniform expansion DLMF 10.41.4 applies.
		excess := math.Hypot(1, speed/zeta) - 1
		b.Site = exponentialDecay(zeta*(excess-math.Log1p(excess/2)), 1)
	}
	return b
}

// steinWaves uses that a wave's correlation in time is (1 + range²·|ω|²)^(−ζ|u|).
func steinWaves(p Params, _ int) waveLaw {
	zeta, length := p.scalar("smoothingRate"), p.scalar("range")
	return wavesOf(maternLaw(p), func(rho2 float64, z spectrum.Vector, r *spectrum.Random) float64 {
		return zeta * math.Log1p(2*length*length*z.Dot(z)/rho2) * r.Cauchy()
	})
}
