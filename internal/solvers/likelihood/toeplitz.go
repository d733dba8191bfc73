package likelihood

import (
	"context"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// toeplitz is the likelihood of a complete panel by Whittle's recursion, with each time
// step conditioned on up to order steps before it. It takes 3·order²·P³ flops for P
// sites. At the full order it is exact, and has a gradient, and a long record takes the quicker way of [schur].
type toeplitz struct {
	data  *Data
	order int
	pool  *Pool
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
	p := len(t.data.Sites)
	covariances := make([]float64, (t.order+1)*p*p)
	lags.Add(covariances)
	var sums Sums
	var weights []float64
	done := false
	if t.order == len(t.data.Times)-1 && t.data.suitsSchur() {
		sums, weights, done = t.evaluateQuickly(ctx, covariances, kernel.Nugget(), contrasts)
	}
	if !done {
		sums, weights, err = t.evaluatePlainly(ctx, covariances, kernel.Nugget(), contrasts)
	}
	if err == nil && contrasts != nil {
		lags.Pull(weights)
		kernel.PullNugget(&linalg.Matrix{Rows: p, Cols: p, Stride: p, Data: weights})
		sums.Gradient = kernel.Gradient()
	}
	return sums, err
}

// evaluatePlainly returns the sums, and the derivative by each site lag's covariance if there are contrasts.
func (t *toeplitz) evaluatePlainly(ctx context.Context, covariances []float64, nugget float64, contrasts [][]float64) (Sums, []float64, error) {
	p, columns, times := len(t.data.Sites), len(t.data.Columns), len(t.data.Times)
	// The filters hold the oldest step first, with room for the kernels' padding. The forward one grows to the left.
	f, forward, backward := newInnovations(p, covariances, nugget), linalg.New(p, (t.order+1)*p+4), linalg.New(p, (t.order+1)*p+4)
	for i := range p {
		forward.Set(i, t.order*p+i, 1)
		backward.Set(i, i, 1)
	}
	forwardAt := func(k int) *linalg.Matrix { return forward.View(0, (t.order-k)*p, p, (k+1)*p) }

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
			return Sums{}, nil, ErrSingular
		}
		source := stack.View(0, 0, (k+1)*p, stack.Cols)
		if step >= t.order {
			source = observed.View((step-k)*p, 0, (k+1)*p, columns)
		}
		product.Reset(p, source.Cols)
		linalg.SubMul(product, forwardAt(k), source)
		errors := linalg.New(p, columns) // negated, like all of product
		errors.Copy(product.View(0, 0, p, columns))
		linalg.ForwardSolve(f.vRoot, errors)
		sums.LogDet += f.logDet()
		for i := range p {
			sums.addOuter(1, errors.Row(i))
		}
		if contrasts != nil {
			linalg.BackSolve(f.vRoot, errors)
			linalg.SubMulT(solved.View(0, 0, columns, (k+1)*p), errors, forwardAt(k))
		}
		if step < t.order {
			f.step(product.View(0, columns, p, p), -1)
			f.mix(forwardAt(k+1), backward)
		}
		t.pool.report(t.data.recursionFlops(k, step+1) / t.data.recursionFlops(t.order, times))
		if ctx.Err() != nil {
			return Sums{}, nil, ctx.Err()
		}
	}
	if contrasts == nil {
		return sums, nil, nil
	}
	return sums, lagWeights(f.whiten(forward, backward, times), solved, contrasts), nil
}
