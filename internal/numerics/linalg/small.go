package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// These take small square matrices in row order, as [Eigen] does.

// Power returns a power of a symmetric, positive definite n × n matrix.
func Power(matrix []float64, n int, exponent float64) []float64 {
	values, vectors := Eigen(matrix, n)
	for k, value := range values {
		values[k] = math.Pow(value, exponent)
	}
	return Compose(values, vectors)
}

// Apply returns matrix·v.
func Apply(matrix, v []float64) []float64 {
	image := make([]float64, len(v))
	for i := range image {
		image[i] = floats.Dot(matrix[i*len(v):][:len(v)], v)
	}
	return image
}

// Sandwich returns s·matrix·s, for symmetric matrices of one size. The result is exactly symmetric.
func Sandwich(s, matrix []float64) []float64 {
	n, product := int(math.Sqrt(float64(len(s)))), make([]float64, len(s))
	for i := range n {
		column := Apply(s, Apply(matrix, s[i*n:][:n]))
		for j := range i + 1 {
			product[i*n+j], product[j*n+i] = column[j], column[j]
		}
	}
	return product
}
