// Package validity checks a proposed covariance by the smallest eigenvalue of its
// correlation matrix on a small grid. A negative one proves that it is no covariance.
//
// Two published forms that fail the check live here, and nowhere else, so that nothing
// can fit or simulate them.
package validity

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// The grid: sites on a line, each at every time.
const (
	sites, siteStep = 21, 0.5
	times, timeStep = 5, 1.0
)

// SmallestEigenvalue returns that of the correlation matrix of k(h, u) = k(−h, −u) on the grid.
func SmallestEigenvalue(k func(h, u float64) float64) (float64, error) {
	var table [times][2*sites - 1]float64
	variance := k(0, 0)
	for u := range table {
		for h := range table[u] {
			table[u][h] = k(float64(h-sites+1)*siteStep, float64(u)*timeStep) / variance
			if math.IsNaN(0 * table[u][h]) {
				return 0, fault.Overflow.Errorf("the covariance is beyond floating point on the grid: choose a more moderate value")
			}
		}
	}
	const n = sites * times
	matrix := linalg.New(n, n)
	for i := range n {
		for j := range i + 1 {
			matrix.Set(j, i, table[i/sites-j/sites][i%sites-j%sites+sites-1])
		}
	}
	return smallestOf(matrix), nil
}

// smallestOf returns the smallest eigenvalue of a correlation matrix, given its upper triangle.
// That is the largest x for which matrix − x·I has a Cholesky factor, and bisection finds it to
// rounding error for much less work than all the eigenvalues take.
func smallestOf(matrix *linalg.Matrix) float64 {
	shifted := linalg.New(matrix.Rows, matrix.Cols)
	isBelow := func(x float64) bool {
		copy(shifted.Data, matrix.Data)
		for i := range matrix.Rows {
			shifted.Set(i, i, 1-x)
		}
		return linalg.Cholesky(shifted, 0)
	}
	low, high := 0.0, 1.0
	for !isBelow(low) && !math.IsInf(low, 0) {
		low, high = 2*low-1, low
	}
	for range 44 {
		if middle := (low + high) / 2; isBelow(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// OfModel returns the smallest eigenvalue of a model, without its nugget, after one
// parameter of one term takes a new value. The sites lie along the first axis.
func OfModel(model kernels.Model, dim, term int, parameter string, value float64) (float64, error) {
	if term < 0 || term >= len(model.Terms) {
		return 0, fault.BadOption.Errorf("term is %d, but the model has %d terms, counted from 0", term, len(model.Terms))
	}
	model = model.Clone()
	if len(model.Terms[term].Params[parameter]) != 1 {
		return 0, fault.BadOption.Errorf("parameter is %q, but must name a single number of the term", parameter)
	}
	model.Terms[term].Params[parameter][0] = value
	kernel, err := kernels.New(model, dim)
	if err != nil {
		return 0, err
	}
	return SmallestEigenvalue(func(h, u float64) float64 { return kernel.At([]float64{h, 0, 0}[:dim], u) })
}
