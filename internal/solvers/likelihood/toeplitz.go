package likelihood

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// toeplitz is the likelihood of a complete panel by Whittle's recursion, with each time
// step conditioned on up to order steps before it. It takes 3·order²·P³ flops for P
// sites. At the full order it is exact, and has a gradient.
type toeplitz struct {
	data  *Data
	order int
	pool  *Pool
}

// filters is the state of the recursion. At order k, each filter weights k+1 time steps,
// oldest first. The forward one gives the error in predicting the last step from the
// others, and the backward one that in predicting the first.
type filters struct {
	sites, order      int
	forward, backward *linalg.Matrix // forward grows to the left, backward to the right
	v, w              *linalg.Matrix // the covariances of the two errors
	vRoot, wRoot      *linalg.Matrix
	floor             float64
	saved             linalg.Matrix
}

func (t *toeplitz) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	kernel, err := t.data.kernel(model, contrasts, false)
	if err != nil {
		return Sums{}, err
	}
	lags, err := kernel.SiteLags(t.data.Sites, t.data.Lattice, t.order)
	if err != nil {
		return Sums{}, err
	}
	p, columns, times := len(t.data.Sites), len(t.data.Columns), len(t.data.Times)
	covariances := make([]float64, (t.order+1)*p*p)
	lags.Add(covariances)
	f := newFilters(p, t.order, covariances, kernel.Nugget())

	// Step m of the stack holds the data at time m beside the covariance at lag m+1, so
	// that one product with the forward filter gives its error and its correction.
	stack, observed := linalg.New((t.order+1)*p, columns+p), linalg.New(times*p, columns)
	for i, row := range t.data.Panel {
		for c, column := range t.data.Columns {
			observed.Set(i, c, column[row])
		}
	}
	stack.Copy(observed.View(0, 0, stack.Rows, columns))
	for i, value := range covariances[p*p:] {
		stack.Set(i/p, columns+i%p, f.flushed(value))
	}

	sums, product := t.data.newSums(), new(linalg.Matrix)
	solved := linalg.New(columns, times*p) // YᵀK⁻¹
	for step := range times {
		k := min(step, t.order)
		if step == k && !f.factor() {
			return Sums{}, ErrSingular
		}
		source := stack.View(0, 0, (k+1)*p, stack.Cols)
		if step >= t.order {
			source = observed.View((step-k)*p, 0, (k+1)*p, columns)
		}
		product.Reset(p, source.Cols)
		linalg.SubMul(product, f.forwardAt(k), source)
		errors := linalg.New(p, columns) // negated, like all of product
		errors.Copy(product.View(0, 0, p, columns))
		linalg.ForwardSolve(f.vRoot, errors)
		for i := range p {
			sums.LogDet += 2 * math.Log(f.vRoot.At(i, i))
			sums.addOuter(1, errors.Row(i))
		}
		if contrasts != nil {
			linalg.BackSolve(f.vRoot, errors)
			linalg.SubMulT(solved.View(0, 0, columns, (k+1)*p), errors, f.forwardAt(k))
		}
		if step < t.order {
			f.advance(k, product.View(0, columns, p, p))
		}
		t.pool.report(t.data.recursionFlops(k, step+1) / t.data.recursionFlops(t.order, times))
		if ctx.Err() != nil {
			return Sums{}, ctx.Err()
		}
	}
	if contrasts != nil {
		weights := f.adjoint(solved, contrasts)
		lags.Pull(weights)
		kernel.PullNugget(&linalg.Matrix{Rows: p, Cols: p, Stride: p, Data: weights})
		sums.Gradient = kernel.Gradient()
	}
	return sums, nil
}

func newFilters(p, order int, covariances []float64, nugget float64) *filters {
	width := (order+1)*p + 4 // with room for the kernels' padding
	f := &filters{
		sites: p, order: order, forward: linalg.New(p, width), backward: linalg.New(p, width),
		v: linalg.New(p, p), w: linalg.New(p, p), vRoot: linalg.New(p, p), wRoot: linalg.New(p, p),
		floor: pivotFloor * (covariances[0] + nugget),
	}
	for i := range p {
		f.forward.Set(i, order*p+i, 1)
		f.backward.Set(i, i, 1)
		copy(f.v.Row(i), covariances[i*p:])
		f.v.Row(i)[i] += nugget
	}
	f.w.Copy(f.v)
	return f
}

// flushed returns 0 for a covariance too small to matter, since subnormal numbers are slow.
func (f *filters) flushed(value float64) float64 {
	if math.Abs(value) < 1e-50*f.floor {
		return 0
	}
	return value
}

func (f *filters) forwardAt(k int) *linalg.Matrix {
	return f.forward.View(0, (f.order-k)*f.sites, f.sites, (k+1)*f.sites)
}

func (f *filters) factor() bool {
	f.vRoot.Copy(f.v)
	f.wRoot.Copy(f.w)
	return linalg.Cholesky(f.vRoot, f.floor) && linalg.Cholesky(f.wRoot, f.floor)
}

// advance raises the order from k, given minus the covariance Δ of the forward error
// with the step before the window. Each filter loses a multiple of the other:
// ΔW⁻¹ for the forward one, and ΔᵀV⁻¹ for the backward.
func (f *filters) advance(k int, minusDelta *linalg.Matrix) {
	p := f.sites
	delta := linalg.New(p, p)
	for i := range p {
		for j, value := range minusDelta.Row(i) {
			delta.Set(i, j, f.flushed(-value))
		}
	}
	forwardGain, backwardGain := delta.Transpose(), delta // both transposed
	for _, side := range []struct{ gain, root, other *linalg.Matrix }{{forwardGain, f.wRoot, f.v}, {backwardGain, f.vRoot, f.w}} {
		linalg.ForwardSolve(side.root, side.gain)
		linalg.SubMulT(side.other, side.gain, side.gain)
		linalg.BackSolve(side.root, side.gain)
	}
	const sweep = 128 // columns at a time, to stay in cache
	forward := f.forwardAt(k + 1)
	f.saved.Reset(p, sweep)
	for j := 0; j < forward.Cols; j += sweep {
		width := min(sweep, forward.Cols-j)
		a, b := forward.View(0, j, p, width), f.backward.View(0, j, p, width)
		f.saved.Copy(forward.View(0, j, p, (width+3)&^3))
		linalg.SubMulT(a, forwardGain, b)
		linalg.SubMulT(b, backwardGain, &f.saved)
	}
}

// adjoint returns the derivative by each site lag's covariance: the sums along the block
// diagonals of K⁻¹ − Σ ααᵀ, with α = K⁻¹Yc. By the Gohberg–Heinig formula, those of K⁻¹ are
// Σ_s (T−s)·b_sᵀb_(s−k) − (T−s−1)·a_sᵀa_(s−k) for the whitened final filters a and b.
func (f *filters) adjoint(solved *linalg.Matrix, contrasts [][]float64) []float64 {
	p, times := f.sites, f.order+1
	linalg.ForwardSolve(f.vRoot, f.forward)
	linalg.ForwardSolve(f.wRoot, f.backward)
	depth := 2*p + len(contrasts)
	left, right := linalg.New(times*depth, p), linalg.New(times*depth, p)
	for s := range times {
		for r := range depth {
			row, weight := right.Row(s*depth+r), 1.0
			switch {
			case r < p:
				copy(row, f.backward.Row(r)[s*p:])
				weight = float64(s - times)
			case r < 2*p:
				copy(row, f.forward.Row(r - p)[s*p:])
				weight = float64(times - s - 1)
			default:
				for c, share := range contrasts[r-2*p] {
					floats.AddScaled(row, share, solved.Row(c)[s*p:][:p])
				}
			}
			floats.ScaleTo(left.Row(s*depth+r), weight, row)
		}
	}
	weights, sum := make([]float64, 0, times*p*p), new(linalg.Matrix)
	for k := range times {
		sum.Reset(p, p)
		linalg.SubMulT(sum, left.View(k*depth, 0, (times-k)*depth, p), right.View(0, 0, (times-k)*depth, p))
		for i := range p {
			weights = append(weights, sum.Row(i)...)
		}
	}
	floats.Scale(2, weights[p*p:]) // each stands for the lag −k too
	return weights
}
