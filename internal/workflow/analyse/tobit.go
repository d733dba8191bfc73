package analyse

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// regression is some responses, each with a row of predictors. A censored response is known only to be at most its value.
type regression struct {
	rows      [][]float64
	responses []float64
	censored  []bool // may be nil
}

// logDensities fits the regression with normal errors, and returns each response's part in the log-likelihood.
func (r regression) logDensities() []float64 {
	width := len(r.rows[0])
	gram, moments := make([]float64, width*width), make([]float64, width)
	for i, row := range r.rows {
		addOuter(gram, moments, row, 1, r.responses[i])
	}
	slopes, errors := leastNorm(gram, moments), make([]float64, len(r.rows))
	for i, row := range r.rows {
		errors[i] = r.responses[i] - floats.Dot(row, slopes)
	}
	sd := floats.Norm(errors, 2) / math.Sqrt(float64(len(errors)))
	if r.censored != nil && sd > 0 {
		return r.tobit(slopes, sd)
	}
	for i, e := range errors {
		errors[i] = logNormal(e/sd) - math.Log(sd)
	}
	return errors
}

// tobit climbs from the least-squares fit by Newton's method. The likelihood is concave in
// the slopes over sd together with 1/sd (Olsen, 1978), and the scaled error is linear in those.
func (r regression) tobit(slopes []float64, sd float64) []float64 {
	const mostSteps, tolerance = 25, 0.01
	last := len(slopes)
	theta := append(floats.ScaleTo(slopes, -1/sd, slopes), 1/sd)
	parts, row := make([]float64, len(r.rows)), make([]float64, last+1)
	for range mostSteps {
		curvature, gradient, logScale := make([]float64, len(theta)*len(theta)), make([]float64, len(theta)), math.Log(theta[last])
		for i, y := range r.responses {
			row[copy(row, r.rows[i])] = y
			if z := floats.Dot(row, theta); r.censored[i] {
				mean, variance := prepare.TruncatedMoments(z)
				parts[i] = math.Log(max(math.Erfc(-z/math.Sqrt2)/2, 1e-300))
				addOuter(curvature, gradient, row, 1-variance, -mean)
			} else {
				parts[i] = logNormal(z) + logScale
				addOuter(curvature, gradient, row, 1, -z)
				gradient[last] += 1 / theta[last]
				curvature[len(curvature)-1] += 1 / (theta[last] * theta[last])
			}
		}
		step := leastNorm(curvature, gradient)
		if !(floats.Dot(step, gradient) > tolerance) {
			break
		}
		floats.AddScaled(theta, 1/max(1, -2*step[last]/theta[last]), step) // which keeps 1/sd positive
	}
	return parts
}

func logNormal(z float64) float64 { return -(z*z + math.Log(2*math.Pi)) / 2 }

// addOuter adds a row's weighted products to the lower triangle of a matrix, and a multiple of it to a vector.
func addOuter(matrix, vector, row []float64, weight, multiple float64) {
	for a, x := range row {
		vector[a] += multiple * x
		sums := matrix[a*len(row):][:a+1]
		for b, y := range row[:a+1] {
			sums[b] += weight * x * y
		}
	}
}

// leastNorm solves with a symmetric matrix, given by its lower triangle. A design may lack some kinds of neighbour, and it passes over them.
func leastNorm(matrix, vector []float64) []float64 {
	n := len(vector)
	for k := range matrix {
		matrix[k] = matrix[max(k/n, k%n)*n+min(k/n, k%n)]
	}
	solution := make([]float64, n)
	sizes, axes := linalg.Eigen(matrix, n)
	for k, size := range sizes {
		if size > 1e-12*sizes[0] {
			floats.AddScaled(solution, floats.Dot(axes[k], vector)/size, axes[k])
		}
	}
	return solution
}
