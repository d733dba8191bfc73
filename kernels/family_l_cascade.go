package kernels

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var lCascade = Family{
	ID: "l-cascade", Name: "L-Cascade", Group: groupLagrangian,
	Citation: "Driftfield's own case of Theorem 1 of Ma (arXiv:2511.07959); it is not in that paper",
	Summary:  "Matérn patterns of which the large ones travel and last, while the small ones stay put or die young.",
	Formula: `K(h,u) = \sigma^2\,\mathrm{E}\,|B|^{-1/2} \exp(-e^{\top} B^{-1} e/\rho^2),\quad e = h - \frac{u\lambda\rho^2}{\rho^2 + s^2},` +
		`\quad B = I + u^2\Lambda R^{-\kappa},\quad R = \frac{\rho^2}{4\nu\phi^2} \sim \mathrm{Gamma}(\nu, \nu)`,
	Parameters: []Parameter{variance, spaceRange, smoothness, largestVelocity(), spread, {
		Name: "lifetimePower", Role: param.LifetimePower, Kind: Scalar, Symbol: "κ", Domain: Domain{Max: 2},
		Default: 2.0 / 3, Slider: Slider{Min: 0, Max: 2},
		Meaning: "A pattern's lifetime grows as its size to this power. At 0 all sizes last equally long.",
	}, {
		Name: "stillSize", Role: param.StillSize, Kind: Scalar, Symbol: "s", Unit: Unit{Length: 1}, Domain: nonNegative,
		Default: 0.6, Slider: Slider{Min: 0, Max: 5},
		Meaning: "Patterns much smaller than this stay where they are. At 0 all sizes travel alike.",
	}},
	build: func(p Params, dim int, mode form.Mode) form.Form {
		frame := form.NewFrame(dim, p.scalar("range"), p["velocity"], p["spread"])
		return maternQuadrature(p.scalar("smoothness"), mode, cascadeSharpness(p, dim)).form(frame, p.scalar("variance"), mode, cascadeMotion(p))
	},
	motion:    cascadeMotion,
	waves:     cascadeWaves,
	behaviour: cascadeBehaviour,
}

func largestVelocity() Parameter {
	p := velocity
	p.Meaning = "That of the very largest patterns. The drift is the mean over all sizes."
	return p
}

// cascadeMotion gives a size its pace and its spread. The shapes are the smoothness, κ and the still size.
func cascadeMotion(p Params) func(*form.Scale) {
	length, nu, kappa := p.scalar("range"), p.scalar("smoothness"), p.scalar("lifetimePower")
	still := p.scalar("stillSize") / length
	return func(s *form.Scale) {
		logR := math.Log(s.Rho2 / (4 * nu))
		s.Spread, s.LogSpreadBy[1], s.LogSpreadBy[2] = math.Exp(min(-kappa*logR, 200)), kappa/nu, -logR
		s.Pace = s.Rho2 / (s.Rho2 + still*still)
		byStill := -2 * s.Pace * still / (s.Rho2 + still*still) / length
		s.PaceBy[0], s.PaceBy[3] = -still*byStill, byStill
	}
}

// cascadeSharpness says how finely a coarse sum must step. Sizes that travel at different paces part company, so at
// a long lag only a narrow band of them is near any one path, unless the spread has blurred or faded them by then.
// The band is a bell in log ρ², and the trapezoid rule's error on a bell of width w falls as exp(−2π²w²/step²).
func cascadeSharpness(p Params, dim int) func([]radial.Atom) float64 {
	const tolerance = 1e-3
	return func(atoms []radial.Atom) (curvature float64) {
		motion, drift := cascadeMotion(p), spectrum.NewVector(p["velocity"]).Times(1/p.scalar("range"))
		spread, axes := form.Eigen(p["spread"], dim)
		for _, a := range atoms {
			s := form.Scale{Rho2: math.Exp2(a.Log2)}
			if a.Weight < tolerance {
				continue
			}
			motion(&s)
			parting := s.Pace * (1 - s.Pace) / math.Sqrt(s.Rho2) // in sizes, for each unit of log ρ² and of distance travelled
			for gap := 0.5; gap < 64 && parting*drift.Dot(drift) > 0; gap *= 2 {
				u, sharpness, determinant := gap/parting/math.Sqrt(drift.Dot(drift)), 0.0, 1.0
				for k, axis := range axes {
					along, b := u*parting*drift.Dot(axis), 1+u*u*s.Spread*max(spread[k], 0)
					sharpness, determinant = sharpness+2*along*along/b, determinant*b
				}
				if excess := 5 * a.Weight / math.Sqrt(determinant*(1+sharpness)) / tolerance; excess > 1 {
					curvature = max(curvature, sharpness*math.Log(excess)/(math.Pi*math.Pi))
				}
			}
		}
		return curvature
	}
}

// cascadeWaves gives each wave the frequency by which its size lags behind the velocity, and a normal one from its spread.
func cascadeWaves(p Params, dim int) waveLaw {
	motion, length, drift := cascadeMotion(p), p.scalar("range"), spectrum.NewVector(p["velocity"])
	eigenvalues, axes := form.Eigen(p["spread"], dim)
	return wavesOf(maternLaw(p), func(rho2 float64, z spectrum.Vector, r *spectrum.Random) float64 {
		s, variance := form.Scale{Rho2: rho2 / length / length}, 0.0
		motion(&s)
		for k, axis := range axes {
			variance += max(eigenvalues[k], 0) * z.Dot(axis) * z.Dot(axis)
		}
		return math.Sqrt(2/rho2)*(1-s.Pace)*z.Dot(drift) + r.NormFloat64()*math.Sqrt(variance*s.Spread)
	})
}

// cascadeBehaviour differs from L-Matérn's where some of the drift lies beyond the spread's reach. The sizes then
// part company: a share 1/u of them is near any one path, and those smaller than 1/u are still at the site.
func cascadeBehaviour(p Params, dim int) Behaviour {
	b := maternShape(p).profile(p.scalar("range")).carried(p, dim)
	if b.Velocity = cascadeDrift(p); p.scalar("stillSize") > 0 && b.Site != b.Path {
		rank := b.Path.Exponent
		b.Site, b.Path = powerDecay(rank*(1+p.scalar("lifetimePower"))+2*p.scalar("smoothness")), powerDecay(rank+1)
		if b.Site.Exponent < b.Path.Exponent {
			b.Path, b.Velocity = b.Site, nil
		}
	}
	return b
}

// cascadeDrift returns the mean velocity, weighted by variance.
func cascadeDrift(p Params) []float64 {
	drift := slices.Clone(p["velocity"])
	floats.Scale(meanPace(p), drift)
	return drift
}

func meanPace(p Params) (mean float64) {
	still := p.scalar("stillSize") / p.scalar("range")
	for _, a := range radial.Gamma(p.scalar("smoothness"), 0.25).Atoms() {
		mean += a.Weight / (1 + still*still*math.Exp2(min(-a.Log2, 300)))
	}
	return mean
}
