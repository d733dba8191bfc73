// Package neighbors builds the conditioning plan of a Vecchia approximation: it orders
// the observations, finds each one's nearest earlier neighbours, and groups those whose
// neighbours overlap (Guinness 2018). A plan depends on its inputs alone.
package neighbors

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Measure is the distance between points in (Stretch·(x − t·Velocity), t·TimeScale).
type Measure struct {
	Velocity  []float64 `json:"velocity,omitempty"`
	TimeScale float64   `json:"timeScale"`
	// Share is the fraction of the neighbours that this measure picks. The first
	// measure of a list has none: it fills the places that the others leave.
	Share float64 `json:"share,omitempty"`
	// Stretch is a d × d matrix in row order, which makes the patterns of an anisotropic model round.
	Stretch []float64 `json:"stretch,omitempty"`
	// Flow adds to the velocity its value at the point whose neighbours are sought.
	Flow *kernels.Flow `json:"flow,omitempty"`
}

// StretchFor returns the Stretch for an anisotropy. It is rounded, so that near models get the same
// neighbours, and is nil for a model that is round or nearly so.
func StretchFor(anisotropy []float64, dim int) []float64 {
	if anisotropy == nil {
		return nil
	}
	// Rounding the logarithm keeps the matrix positive definite.
	values, vectors := linalg.Eigen(anisotropy, dim)
	for k, value := range values {
		values[k] = math.Log2(value)
	}
	log := linalg.Compose(values, vectors)
	for i, entry := range log {
		log[i] = math.Round(2*entry) / 2
	}
	if values, vectors = linalg.Eigen(log, dim); values[0] == 0 && values[dim-1] == 0 {
		return nil
	}
	for k, value := range values {
		values[k] = float64(float32(math.Exp2(-value / 2)))
	}
	return linalg.Compose(values, vectors)
}

// Block is a set of observations with one covariance matrix. Each response is
// conditioned on all the members before it.
type Block struct {
	Members   []int32 // rows of the data, in conditioning order
	Responses []int32 // increasing positions in Members
	Weight    float64 // of a block in a sample; 0 stands for 1
}

// Whole returns the block in which each of n rows is conditioned on all before it.
func Whole(n int) Block { return Block{Members: node.Rows(n), Responses: node.Rows(n)} }
