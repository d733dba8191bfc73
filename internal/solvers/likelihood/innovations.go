package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/series"
)

// innovations is what both forms of Whittle's recursion keep of an order. At order k, each of two filters weights
// k+1 time steps. The forward one gives the error in predicting the last step from the others, and the backward
// one that in predicting the first.
type innovations struct {
	v, w         *linalg.Matrix // the covariances of the two errors
	vRoot, wRoot *linalg.Matrix
	floor        float64

	forwardGain, backwardGain *linalg.Matrix // of the last step, both transposed
	saved                     linalg.Matrix
}

// newInnovations returns those of order 0, given the covariances of the sites.
func newInnovations(p int, covariances []float64, nugget float64) *innovations {
	f := &innovations{
		v: linalg.New(p, p), w: linalg.New(p, p), vRoot: linalg.New(p, p), wRoot: linalg.New(p, p),
		forwardGain: linalg.New(p, p), backwardGain: linalg.New(p, p), floor: pivotFloor * (covariances[0] + nugget),
	}
	for i := range p {
		copy(f.v.Row(i), covariances[i*p:])
		f.v.Row(i)[i] += nugget
	}
	f.w.Copy(f.v)
	return f
}

// flushed returns 0 for a covariance too small to matter, since subnormal numbers are slow.
func (f *innovations) flushed(value float64) float64 {
	if math.Abs(value) < 1e-50*f.floor {
		return 0
	}
	return value
}

func (f *innovations) factor() bool {
	f.vRoot.Copy(f.v)
	f.wRoot.Copy(f.w)
	return linalg.Cholesky(f.vRoot, f.floor) && linalg.Cholesky(f.wRoot, f.floor)
}

// logDet returns that of the forward error's covariance, once it is factored.
func (f *innovations) logDet() (sum float64) {
	for i := range f.v.Rows {
		sum += 2 * math.Log(f.vRoot.At(i, i))
	}
	return sum
}

// step raises the order, given sign times the covariance Δ of the forward error with the step before the
// window. The gains are ΔW⁻¹ for the forward filter, and ΔᵀV⁻¹ for the backward.
func (f *innovations) step(delta *linalg.Matrix, sign float64) {
	for i := range delta.Rows {
		for j, value := range delta.Row(i) {
			value = f.flushed(sign * value)
			f.backwardGain.Set(i, j, value)
			f.forwardGain.Set(j, i, value)
		}
	}
	for _, side := range [2]struct{ gain, root, other *linalg.Matrix }{{f.forwardGain, f.wRoot, f.v}, {f.backwardGain, f.vRoot, f.w}} {
		linalg.ForwardSolve(side.root, side.gain)
		linalg.SubMulT(side.other, side.gain, side.gain)
		linalg.BackSolve(side.root, side.gain)
	}
}

// mix makes each of two matrices lose its gain times the other.
func (f *innovations) mix(forward, backward *linalg.Matrix) {
	const sweep = 128 // columns at a time, to stay in cache
	p := forward.Rows
	if f.saved.Rows == 0 {
		f.saved.Reset(p, sweep)
	}
	for j := 0; j < forward.Cols; j += sweep {
		width := min(sweep, forward.Cols-j)
		a, b := forward.View(0, j, p, width), backward.View(0, j, p, width)
		f.saved.Copy(forward.View(0, j, p, (width+3)&^3))
		linalg.SubMulT(a, f.forwardGain, b)
		linalg.SubMulT(b, f.backwardGain, &f.saved)
	}
}

// whiten scales the filters of a whole record, oldest step first, to give errors of variance 1. It returns them as [b; a].
func (f *innovations) whiten(forward, backward *linalg.Matrix, times int) series.Series {
	linalg.ForwardSolve(f.vRoot, forward)
	linalg.ForwardSolve(f.wRoot, backward)
	p := forward.Rows
	filters := series.New(times, 2*p, p)
	for s := range times {
		for i := range p {
			copy(filters.At(s)[i*p:][:p], backward.Row(i)[s*p:])
			copy(filters.At(s)[(p+i)*p:][:p], forward.Row(i)[s*p:])
		}
	}
	return filters
}

// lagWeights returns the derivative by each site lag's covariance: the sums along the block diagonals of
// K⁻¹ − Σ ααᵀ, with α = K⁻¹Yc and YᵀK⁻¹ given. By the Gohberg–Heinig formula, those of K⁻¹ are
// Σ_s (T−s)·b_sᵀb_(s−k) − (T−s−1)·a_sᵀa_(s−k) for the whitened filters [b; a].
func lagWeights(filters series.Series, solved *linalg.Matrix, contrasts [][]float64) []float64 {
	times, p := filters.Len, filters.Cols
	left, right := series.New(times, 2*p+len(contrasts), p), series.New(times, 2*p+len(contrasts), p)
	for s := range times {
		plain, weighted := right.At(times-1-s), left.At(s)
		copy(plain, filters.At(s))
		for k, contrast := range contrasts {
			for c, share := range contrast {
				floats.AddScaled(plain[(2*p+k)*p:][:p], share, solved.Row(c)[s*p:][:p])
			}
		}
		floats.ScaleTo(weighted, -1, plain)
		floats.Scale(float64(s-times), weighted[:p*p])
		floats.Scale(float64(times-s-1), weighted[p*p:2*p*p])
	}
	sums, weights := series.Product(left.Transposed(), right), make([]float64, 0, times*p*p)
	for k := range times {
		weights = append(weights, sums.At(times-1+k)...)
	}
	floats.Scale(2, weights[p*p:]) // each stands for the lag −k too
	return weights
}
