package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// fTest is a statistic with an F distribution, and the chance of a larger one.
type fTest struct {
	f, p    float64
	freedom [2]int
}

const mostBlocks, mostCosines = 1024, 64

// meanIsZero tests whether a vector series with serial dependence has mean 0. series[k] is its
// component k, and each time's expectation and variance are taken to grow with its weight.
//
// The series' projections on the slowest cosines have nearly the variance of its sum, whatever
// its memory, and are nearly independent of the sum and of each other. So they serve as the sample
// of Hotelling's T². This is the equal-weighted cosine test of Lazarus, Lewis, Stock and Watson (2018).
// A short series has no cosines that are slow enough, so the autocorrelation that is known beforehand
// is first filtered out. It reports false if the projections do not vary.
func meanIsZero(series [][]float64, weights []float64, autocorrelation float64) (fTest, bool) {
	if len(weights) > mostBlocks {
		autocorrelation = 0
	}
	dim, weights := len(series), inBlocks(weights)
	floats.Scale(1/floats.Sum(weights), weights)
	root, scaled := make([]float64, len(weights)), make([][]float64, dim)
	for i, w := range weights {
		root[i] = math.Sqrt(w)
	}
	for k := range series {
		scaled[k] = inBlocks(series[k])
		floats.Div(scaled[k], root)
		whiten(scaled[k], autocorrelation)
	}
	whiten(root, autocorrelation)
	floats.Scale(1/floats.Norm(root, 2), root)
	count := cosineCount(scaled, root)

	// Factoring the projections' sums of squares leaves the whitened sum beside them.
	system := linalg.New(dim, dim+1)
	projection, size := make([]float64, dim), 0.0
	for j, wave := range cosines(root, count) {
		for k := range scaled {
			projection[k] = floats.Dot(wave, scaled[k])
		}
		for k, x := range projection {
			if size += x * x; j == 0 {
				system.Set(k, dim, x)
			} else {
				floats.AddScaled(system.Row(k)[:dim], x, projection)
			}
		}
	}
	if !linalg.Cholesky(system, 1e-14*size) {
		return fTest{}, false
	}
	square := 0.0
	for k := range dim {
		square += system.At(k, dim) * system.At(k, dim)
	}
	rest := count - dim + 1
	return fTest{
		f: square * float64(rest) / float64(dim), freedom: [2]int{dim, rest},
		p: mathext.RegIncBeta(float64(rest)/2, float64(dim)/2, 1/(1+square)),
	}, true
}

// whiten turns a first-order autoregression into its innovations.
func whiten(series []float64, autocorrelation float64) {
	for i := len(series) - 1; i > 0; i-- {
		series[i] -= autocorrelation * series[i-1]
	}
	series[0] *= math.Sqrt(1 - autocorrelation*autocorrelation)
}

// inBlocks returns a copy of a series, summed over runs of times if it is very long.
func inBlocks(series []float64) []float64 {
	blocks := make([]float64, min(len(series), mostBlocks))
	for i, x := range series {
		blocks[i*len(blocks)/len(series)] += x
	}
	return blocks
}

// cosineCount returns how many cosines are slow beside the series' memory. It grows as the
// power 2/3 of the effective length, which is shorter for uneven weights and for autocorrelation.
func cosineCount(scaled [][]float64, root []float64) int {
	var same, next, unevenness float64
	for _, series := range scaled {
		centred := floats.AddScaledTo(make([]float64, len(root)), series, -floats.Dot(series, root), root)
		same, next = same+floats.Dot(centred, centred), next+floats.Dot(centred[1:], centred[:len(root)-1])
	}
	for _, x := range root {
		unevenness += x * x * x * x
	}
	length := 1 / unevenness
	if next > 0 {
		length *= (same - next) / (same + next)
	}
	return min(max(int(0.7*math.Pow(length, 2.0/3)+0.5), len(scaled)+2), mostCosines)
}

// cosines returns root, which has length 1, and then count cosines of a clock that runs by the
// weights. They are made orthonormal, which even weights leave them anyway.
func cosines(root []float64, count int) [][]float64 {
	waves := [][]float64{root}
	for j := 1; j <= count; j++ {
		wave, clock := make([]float64, len(root)), 0.0
		for i, x := range root {
			wave[i] = x * math.Cos(math.Pi*float64(j)*(clock+x*x/2))
			clock += x * x
		}
		for _, earlier := range waves {
			floats.AddScaled(wave, -floats.Dot(wave, earlier), earlier)
		}
		floats.Scale(1/floats.Norm(wave, 2), wave)
		waves = append(waves, wave)
	}
	return waves
}
