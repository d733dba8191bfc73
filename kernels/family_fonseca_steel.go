package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var fonsecaSteel = Family{
	ID: "fonseca-steel", Name: "Fonseca–Steel", Group: groupSymmetric, Citation: "Fonseca and Steel, as given in Ma (arXiv:2511.07959)",
	Summary: "A symmetric mixture of separable models, with its own roughness and tail in space and in time.",
	Formula: `K(h,u) = \sigma^2\,(1 + A + T)^{-\alpha_0}\,\mathcal{M}(2\sqrt{A};\,\nu)\,(1 + T)^{-\alpha_t},` +
		`\quad A = (\lVert h \rVert/\phi)^{p_s},\quad T = (|u|/\phi_t)^{p_t}`,
	Parameters: []Parameter{variance, spaceRange, smoothness, {
		Name: "spacePower", Role: param.Shape, Kind: Scalar, Symbol: "pₛ", Domain: Domain{Max: 2, Open: true},
		Default: 1.5, Slider: Slider{Min: 0.1, Max: 2},
		Meaning: "Further roughness in space. At 2 the smoothness alone decides it.",
	}, timeRange, timePower, {
		Name: "jointTail", Role: param.Shape, Kind: Scalar, Symbol: "α₀", Domain: nonNegative,
		Default: 0.5, Slider: Slider{Min: 0, Max: 4},
		Meaning: "The decay that space and time share. At 0 they are separable.",
	}, timeTail},
	build: buildFonsecaSteel,
	waves: fonsecaSteelWaves,
	behaviour: func(p Params, _ int) Behaviour {
		half, nu := p.scalar("spacePower")/2, p.scalar("smoothness")
		if half < 1 {
			nu = half * min(nu, 1)
		}
		return stationary(nu, exponentialDecay(2*math.Pow(p.scalar("range"), -half), half),
			powerDecay(p.scalar("timePower")*(p.scalar("jointTail")+p.scalar("timeTail"))))
	},
}

func buildFonsecaSteel(p Params, dim int, mode form.Mode) form.Form {
	table := maternShape(p).table(mode)
	half, scale, exponent := p.scalar("spacePower")/2, p.scalar("timeRange"), p.scalar("timePower")
	joint, own := p.scalar("jointTail"), p.scalar("timeTail")
	return isotropic(p, dim, 6, func(s2, u float64, partials []float64) (float64, float64) {
		a, aByHalf := power(s2, half)
		t, tByPower := power(u/scale, exponent)
		logJoint, logOwn := math.Log1p(min(a+t, math.MaxFloat64)), math.Log1p(min(t, math.MaxFloat64))
		damping := math.Exp(-joint*logJoint - own*logOwn)
		value, slope, byShape := jet(table, 4*a, partials)
		value *= damping
		if partials == nil {
			return value, 0
		}
		shared := -joint * value / (1 + a + t)
		byA, byT := shared+4*damping*slope, shared-own*value/(1+t)
		partials[0] = damping * byShape
		partials[1] = byA * aByHalf / 2
		partials[2] = -byT * exponent * t / scale
		partials[3] = byT * tByPower
		partials[4] = -logJoint * value
		partials[5] = -logOwn * value
		if s2 == 0 {
			return value, 0
		}
		return value, byA * half * a / s2
	})
}

// fonsecaSteelWaves uses K = σ²·E exp(−A·(G₀ + 1/G₁) − T·(G₀ + G₂)), for gamma variables
// with the shapes jointTail, smoothness and timeTail.
func fonsecaSteelWaves(p Params, _ int) waveLaw {
	half, logLength := p.scalar("spacePower")/2, math.Log(p.scalar("range"))
	scale, exponent := p.scalar("timeRange"), p.scalar("timePower")
	joint, own := p.scalar("jointTail"), p.scalar("timeTail")
	logG1 := matern(p.scalar("smoothness")).law(0.5).quantile()
	return func(probability float64, r *spectrum.Random) (float64, spectrum.Pace) {
		logStable, shared := r.LogStable(half), r.Gamma(joint)
		logRho2 := 2*logLength - math.Log(shared+spectrum.Exp(-logG1(probability)))/half - logStable
		return logRho2, func(_ spectrum.Vector, r *spectrum.Random) float64 {
			return r.Stable(exponent, shared+r.Gamma(own)) / scale
		}
	}
}
