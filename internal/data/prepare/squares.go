package prepare

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// none is the position of nothing.
const none = -1

// fittedLine is the result of ordinary least squares.
type fittedLine struct {
	coefficients []float64 // the constant first
	explained    float64   // R²
	unexplained  float64   // the sum of the squared residuals

	count    int
	means    []float64
	products *linalg.Matrix // as centredProducts gives them
}

// meanProducts returns the upper triangle of the mean products of the constant and the columns.
func (l fittedLine) meanProducts() *linalg.Matrix {
	n := len(l.coefficients)
	m := linalg.New(n, n)
	m.Set(0, 0, 1)
	for j := 1; j < n; j++ {
		m.Set(0, j, l.means[j-1])
		for k := j; k < n; k++ {
			m.Set(j, k, l.products.At(j-1, k-1)/float64(l.count)+l.means[j-1]*l.means[k-1])
		}
	}
	return m
}

// leastSquares regresses values on a constant and some columns. It calls fill for rows 0, 1, 2, … with
// the same slice. If a column follows from those before it, it returns that column's position, and otherwise none.
// A column whose root mean square is below negligible gets the slope 0.
func leastSquares(values []float64, columns int, negligible float64, fill func(i int, row []float64)) (fittedLine, int) {
	means, products := centredProducts(values, columns, fill)
	sizes := make([]float64, columns+1)
	for j := range sizes {
		if count := float64(len(values)); j < columns && products.At(j, j)/count+means[j]*means[j] < negligible*negligible {
			for k := range sizes {
				products.Set(min(j, k), max(j, k), 0)
			}
			products.Set(j, j, count)
		}
		sizes[j] = math.Sqrt(products.At(j, j))
	}
	// The factor of the correlations grows a column at a time, so that a failure names its column.
	var factor *linalg.Matrix
	for n := 1; n <= columns; n++ {
		factor = linalg.New(n, n)
		for j := range n {
			for k := j; k < n; k++ {
				factor.Set(j, k, products.At(j, k)/(sizes[j]*sizes[k]))
			}
		}
		if sizes[n-1] <= 1e-9*math.Abs(means[n-1])*math.Sqrt(float64(len(values))) || !linalg.Cholesky(factor, 1e-9) {
			return fittedLine{}, n - 1
		}
	}
	slopes := linalg.New(columns, 1)
	for j := range columns {
		slopes.Set(j, 0, products.At(j, columns)/sizes[j])
	}
	linalg.ForwardSolve(factor, slopes)
	linalg.BackSolve(factor, slopes)
	line := fittedLine{coefficients: []float64{means[columns]}, count: len(values), means: means, products: products}
	for j := range columns {
		slope := slopes.At(j, 0) / sizes[j]
		line.coefficients = append(line.coefficients, slope)
		line.coefficients[0] -= slope * means[j]
		if sizes[columns] > 0 {
			line.explained += slope * products.At(j, columns) / products.At(columns, columns)
		}
	}
	line.unexplained = (1 - line.explained) * products.At(columns, columns)
	return line, none
}

// centredProducts returns the means of the columns and of the values, which come last,
// and the upper triangle of their sums of products about those means.
func centredProducts(values []float64, columns int, fill func(int, []float64)) ([]float64, *linalg.Matrix) {
	row, means, centred := make([]float64, columns+1), make([]float64, columns+1), make([]float64, columns+1)
	products := linalg.New(columns+1, columns+1)
	for i, v := range values {
		fill(i, row[:columns])
		row[columns] = v
		for j := range row {
			centred[j] = row[j] - means[j]
			means[j] += centred[j] / float64(i+1)
		}
		weight := float64(i) / float64(i+1)
		for j, a := range centred {
			sums := products.Row(j)
			for k := j; k < len(sums); k++ {
				sums[k] += weight * a * centred[k]
			}
		}
	}
	return means, products
}
