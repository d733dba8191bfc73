package kernels

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// spectra returns the waves of a valid, stationary term.
func (t Term) spectra(dim int) (components []spectrum.Component) {
	variance := t.Params.scalar("variance")
	if family, err := find(t.Family); err == nil && family.waves != nil {
		drift := spectrum.NewVector(t.Params["velocity"])
		return []spectrum.Component{{Variance: variance, Drift: drift, Scale: family.waves(t.Params, dim)}}
	}
	mixture, _ := t.AsMixture(dim)
	for _, v := range mixture.Velocities {
		components = append(components, spectrum.Component{
			Variance: variance * v.Weight / mixture.totalWeight(),
			Drift:    spectrum.NewVector(v.Params["velocity"]),
			Scale:    carriedWaves(mixture.Scale, v.Params, dim),
		})
	}
	return components
}

// waveLaw is the Scale of a spectrum.Component.
type waveLaw = func(p float64, r *spectrum.Random) (logRho2 float64, pace spectrum.Pace)

// wavesOf returns the waves of a valid law of ρ², given the law of τ at each ω = √(2/ρ²)·Z.
func wavesOf(law Law, pace func(rho2 float64, z spectrum.Vector, r *spectrum.Random) float64) waveLaw {
	quantile := law.quantile()
	return func(p float64, _ *spectrum.Random) (float64, spectrum.Pace) {
		logRho2 := quantile(p)
		rho2 := spectrum.Exp(logRho2)
		return logRho2, func(z spectrum.Vector, r *spectrum.Random) float64 { return pace(rho2, z, r) }
	}
}

// quantile returns the quantile function of log ρ² for a valid law. A family's own law
// goes unchecked, because it holds the square of a parameter that may be at its limit.
func (l Law) quantile() func(p float64) float64 {
	if named, err := findLaw(l.Name); err == nil {
		return spectrum.Quantile(named.atoms(l.Params))
	}
	atoms, _ := l.atoms()
	return spectrum.Quantile(atoms)
}

// carriedWaves returns the waves under a Gaussian velocity V, for which τ = ω·(velocity − V)
// is normal. A decay above d multiplies K by (1 + u²Λₖ)^−excess for each eigenvalue Λₖ,
// and that adds 2Λₖ·Gamma(excess) to the variance of τ.
func carriedWaves(law Law, p Params, dim int) waveLaw {
	matrix := slices.Concat(p["spread"], p["velocityCovariance"], make([]float64, dim*dim))[:dim*dim]
	eigenvalues, axes := form.Eigen(matrix, dim)
	excess, scaled := (p.scalar("decay")/float64(dim)-1)/2, p["spread"] != nil
	return wavesOf(law, func(rho2 float64, z spectrum.Vector, r *spectrum.Random) float64 {
		normal, variance := r.NormFloat64(), 0.0
		for k := range dim {
			along := z.Dot(axes[k])
			along *= along
			if excess > 0 {
				along += 2 * r.Gamma(excess)
			}
			variance += max(eigenvalues[k], 0) * along
		}
		if !scaled {
			variance *= 2 / rho2
		}
		return normal * math.Sqrt(variance)
	})
}
