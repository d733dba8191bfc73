package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// window conditions each time step of a complete panel on the few before it.
//
// Every window has the same covariance, so one factorisation and the data's lagged
// cross-products give the likelihood, however long the record is.
type window struct {
	data      *Data
	first     neighbors.Block // the first window, taken jointly
	recursion *toeplitz
	solver    solver

	// products holds Σ yyᵀ over the later windows y, for each column of the data and each sum of two,
	// in the order of eachPair. Each column is first divided by its size, or a sum would lose the smaller.
	sizes    []float64
	products []*linalg.Matrix
}

// Windows of more observations than these are evaluated by the recursion, and cannot be fitted.
const largeWindow, largestFittedWindow = 800, 2500

func newWindow(data *Data, lags int, pool *Pool) *window {
	first := neighbors.Whole((lags + 1) * len(data.Sites))
	first.Members = data.Panel[:len(first.Members)]
	return &window{data: data, first: first, recursion: &toeplitz{data: data, order: lags, pool: pool}}
}

func (w *window) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	n, sites, s := len(w.first.Members), len(w.data.Sites), &w.solver
	switch {
	case contrasts == nil && n > largeWindow:
		return w.recursion.Evaluate(ctx, model, nil)
	case n > largestFittedWindow:
		return Sums{}, fault.TooLarge.Errorf("a window of %d lags at %d sites holds %d observations, and a fit allows %d: use fewer lags, or the method vecchia",
			w.recursion.order, sites, n, largestFittedWindow)
	case w.products == nil:
		w.tabulateData()
	}
	sums := w.data.newSums()
	if err := s.prepare(w.data, model, contrasts, false); err != nil {
		return Sums{}, err
	}
	if err := s.tabulate(w.recursion.order); err != nil {
		return Sums{}, err
	}
	if err := s.condition(w.first, &sums); err != nil {
		return Sums{}, err
	}

	// The last columns of U⁻¹ turn a window into its last step's whitened errors.
	later, filter := float64(len(w.data.Times)-n/sites), linalg.New(n, sites)
	for i := range sites {
		filter.Set(n-sites+i, i, 1)
		sums.LogDet += 2 * later * math.Log(s.factor.At(n-sites+i, n-sites+i))
	}
	linalg.BackSolve(&s.factor, filter)
	cross, filtered := linalg.New(n, sites), new(linalg.Matrix)
	columns := len(w.data.Columns)
	w.eachPair(func(k, a, b int) {
		filtered.Reset(n, sites)
		linalg.SubMul(filtered, w.products[k], filter)
		square := -floats.Dot(filtered.Data, filter.Data)
		for i := range sums.Gram {
			share := polarised(a, b, i/columns, i%columns) * w.sizes[i/columns] * w.sizes[i%columns]
			sums.Gram[i] += share * square
			for _, c := range contrasts {
				if weight := share * c[i/columns] * c[i%columns]; weight != 0 {
					floats.AddScaled(cross.Data, -weight, filtered.Data)
				}
			}
		}
	})
	if contrasts != nil {
		w.addLaterWindows(filter, cross, later)
		s.pull(w.first.Members)
		sums.Gradient = s.gradient()
	}
	return sums, ctx.Err()
}

// addLaterWindows adds the adjoint of count windows, given cross = Σ yyᵀ·filter. With
// E = Σ eeᵀ over their whitened residuals, it is Σ_i b_i·c_iᵀ, symmetrised, for the filter's
// columns b_i and U·c_i = (−2E_0i, …, −2E_(i−1)i, count − E_ii, 0, …).
func (w *window) addLaterWindows(filter, cross *linalg.Matrix, count float64) {
	s, n, sites := &w.solver, filter.Rows, filter.Cols
	linalg.ForwardSolve(&s.factor, cross)
	for k := range sites {
		i := n - sites + k
		cross.Set(i, k, (cross.At(i, k)-count)/2)
		for j := i + 1; j < n; j++ {
			cross.Set(j, k, 0)
		}
	}
	linalg.BackSolve(&s.factor, cross) // now −c/2
	linalg.SubMulUpper(&s.adjoint, filter, cross.Transpose())
	linalg.SubMulUpper(&s.adjoint, cross, filter.Transpose())
}

// eachPair visits the series: column a if a = b, and otherwise the sum of columns a and b.
func (w *window) eachPair(visit func(k, a, b int)) {
	k := 0
	for a := range w.data.Columns {
		for b := range a + 1 {
			visit(k, a, b)
			k++
		}
	}
}

// polarised returns the part that the square of series (a, b) plays in the product of
// columns i and j, by 2xy = (x + y)² − x² − y².
func polarised(a, b, i, j int) float64 {
	switch {
	case a == max(i, j) && b == min(i, j) && a == b:
		return 1
	case a == max(i, j) && b == min(i, j):
		return 0.5
	case a == b && (a == i || a == j):
		return -0.5
	}
	return 0
}

func (w *window) tabulateData() {
	for _, column := range w.data.Columns {
		_, exponent := math.Frexp(floats.Norm(column, 2) / math.Sqrt(float64(len(column))))
		w.sizes = append(w.sizes, math.Ldexp(1, exponent))
	}
	w.eachPair(func(_, a, b int) {
		series := make([]float64, len(w.data.Panel))
		for i, row := range w.data.Panel {
			if series[i] = w.data.Columns[a][row] / w.sizes[a]; a != b {
				series[i] += w.data.Columns[b][row] / w.sizes[b]
			}
		}
		w.products = append(w.products, laggedProducts(series, len(w.data.Sites), len(w.first.Members)))
	})
}

// laggedProducts returns Σ yyᵀ over the windows y = series[t·sites:][:n], for t ≥ 1.
func laggedProducts(series []float64, sites, n int) *linalg.Matrix {
	count := (len(series) - n) / sites
	storage := slices.Concat(series[sites:], make([]float64, 4))
	windows := &linalg.Matrix{Rows: count, Cols: n, Stride: sites, Data: storage}
	top := linalg.New(sites, n)
	linalg.SubMulT(top, windows, windows)
	products := linalg.New(n, n)
	for i := range n {
		for j := i; j < n; j++ {
			var sum float64
			if i < sites {
				sum = -top.At(i, j)
			} else { // the same sum one step earlier, less its first window and plus its last
				last := count * sites
				sum = products.At(i-sites, j-sites) - series[i]*series[j] + series[last+i]*series[last+j]
			}
			products.Set(i, j, sum)
			products.Set(j, i, sum)
		}
	}
	return products
}
