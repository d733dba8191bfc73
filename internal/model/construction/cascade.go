package construction

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// CascadeVelocities is [Velocities] for a valid cascade, whose law of ρ² is scale. Each draw has a size of its own.
func CascadeVelocities(p kernels.Params, scale Scale, dim, n int, seed uint64) (draws []float64) {
	length, still := p["range"][0], p["stillSize"][0]
	mean, root, r := 4*p["smoothness"][0]*length*length, squareRoot(p["spread"], dim), spectrum.NewRandom(seed)
	for range n {
		z, rho2 := r.Normals(dim), max(scale.Quantile(r.Uniform()), 1e-100*mean)
		z = z.Times(math.Sqrt(rho2 / 2 * math.Pow(rho2/mean, -p["lifetimePower"][0])))
		for i, velocity := range p["velocity"] {
			draws = append(draws, velocity*rho2/(rho2+still*still)+root[i].Dot(z))
		}
	}
	return draws
}
