package construction

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// Velocities draws n velocities of a valid mixture, and returns their coordinates in turn.
// For one seed, each draw moves continuously with the means, the matrices and the scale.
func Velocities(components []kernels.Velocity, scale Scale, dim, n int, seed uint64) []float64 {
	total := 0.0
	for _, c := range components {
		total += c.Weight
	}
	var draws []float64
	r, passed := spectrum.NewRandom(seed), 0.0
	for _, c := range components {
		passed += c.Weight
		root := squareRoot(slices.Concat(c.Params["spread"], c.Params["velocityCovariance"]), dim)
		for len(draws) < dim*int(math.Round(float64(n)*passed/total)) {
			z, p := r.Normals(dim), r.Uniform()
			if c.Params["spread"] != nil {
				z = z.Times(math.Sqrt(scale.Quantile(p) / 2))
			}
			for i, mean := range c.Params["velocity"] {
				draws = append(draws, mean+root[i].Dot(z))
			}
		}
	}
	return draws
}

// squareRoot returns the rows of the symmetric root of a matrix, which, unlike its
// eigenvectors, is continuous in the matrix. An empty matrix is 0.
func squareRoot(matrix []float64, dim int) (root [3]spectrum.Vector) {
	if len(matrix) == 0 {
		return root
	}
	values, axes := form.Eigen(matrix, dim)
	for k, axis := range axes {
		for i := range dim {
			for j := range dim {
				root[i][j] += math.Sqrt(max(values[k], 0)) * axis[i] * axis[j]
			}
		}
	}
	return root
}
