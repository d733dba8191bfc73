package linalg

import (
	"cmp"
	"math"
	"slices"
)

// Eigen returns the eigenvalues, largest first, and the eigenvectors of a small symmetric
// n × n matrix in row order, by Jacobi's rotations. gonum's solver would link all of
// LAPACK into the download.
func Eigen(matrix []float64, n int) (values []float64, vectors [][]float64) {
	a := slices.Collect(slices.Chunk(slices.Clone(matrix), n))
	v := slices.Collect(slices.Chunk(make([]float64, n*n), n))
	order := make([]int, n)
	for i := range n {
		v[i][i], order[i] = 1, i
	}
	for sweep, turned := 0, true; turned && sweep < 60; sweep++ {
		turned = false
		for p := range n {
			for q := range p {
				if math.Abs(a[p][q]) > 1e-18*(math.Abs(a[p][p])+math.Abs(a[q][q])) {
					rotate(a, v, p, q)
					turned = true
				}
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a[j][j], a[i][i]) })
	for _, i := range order {
		values, vectors = append(values, a[i][i]), append(vectors, v[i])
	}
	return values, vectors
}

// rotate turns the plane of axes p and q so that a[p][q] becomes 0.
func rotate(a, v [][]float64, p, q int) {
	cotangent := (a[q][q] - a[p][p]) / (2 * a[p][q])
	tangent := math.Copysign(1, cotangent) / (math.Abs(cotangent) + math.Hypot(1, cotangent))
	c := 1 / math.Hypot(1, tangent)
	s := tangent * c
	app, aqq := a[p][p]-tangent*a[p][q], a[q][q]+tangent*a[p][q]
	for k := range a {
		a[p][k], a[q][k] = c*a[p][k]-s*a[q][k], s*a[p][k]+c*a[q][k]
		v[p][k], v[q][k] = c*v[p][k]-s*v[q][k], s*v[p][k]+c*v[q][k]
	}
	for k := range a {
		a[k][p], a[k][q] = a[p][k], a[q][k]
	}
	a[p][p], a[q][q], a[p][q], a[q][p] = app, aqq, 0, 0
}

// Compose returns Σ values[k]·vectors[k]·vectors[k]ᵀ in row order, which undoes [Eigen].
func Compose(values []float64, vectors [][]float64) []float64 {
	n := len(values)
	matrix := make([]float64, n*n)
	for k, v := range vectors {
		for i := range matrix {
			matrix[i] += values[k] * (v[i/n] * v[i%n])
		}
	}
	return matrix
}
