package linalg

import "gonum.org/v1/gonum/floats"

// Regress sets weights to the coefficients with which the first len(weights) variables predict the next one,
// from the factor that [Cholesky] left of their covariance. The error's standard deviation is that variable's pivot.
func Regress(u *Matrix, weights []float64) {
	last := len(weights)
	for i := last - 1; i >= 0; i-- {
		row := u.Row(i)
		weights[i] = (row[last] - floats.Dot(row[i+1:last], weights[i+1:])) / row[i]
	}
}
