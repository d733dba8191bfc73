package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/num/dual"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// unimodular is the matrix exp(S), for any symmetric S of trace 0, and so is symmetric and positive
// definite with determinant 1. The coordinates are those of S in an orthogonal basis, so they favour
// no axis, and 0 is the identity. In two dimensions their length is the log of the ratio of the axes.
// That length folds back, like an interval, at mostElongation.
type unimodular struct{ dim int }

// mostElongation makes stripes of any pattern, yet leaves the short axis ten good digits.
const mostElongation = 1000

// tracelessBasis spans the symmetric matrices of trace 0, by dimension. Each has the squared norm 2.
func tracelessBasis(dim int) [][]float64 {
	const r = 0.5773502691896258 // 1/√3
	switch dim {
	case 2:
		return [][]float64{{1, 0, 0, -1}, {0, 1, 1, 0}}
	case 3:
		return [][]float64{
			{1, 0, 0, 0, -1, 0, 0, 0, 0}, {r, 0, 0, 0, r, 0, 0, 0, -2 * r},
			{0, 1, 0, 1, 0, 0, 0, 0, 0}, {0, 0, 1, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 0, 1, 0, 1, 0},
		}
	}
	return nil
}

// Traceless returns the coordinates of a symmetric matrix's part of trace 0, given its eigenvalues and axes.
func Traceless(values []float64, axes [][]float64) (coordinates []float64) {
	matrix := linalg.Compose(values, axes)
	for _, b := range tracelessBasis(len(values)) {
		coordinates = append(coordinates, floats.Dot(b, matrix)/2)
	}
	return coordinates
}

// LogEigen returns the logarithms of a positive definite matrix's eigenvalues, largest first, and its axes.
func LogEigen(matrix []float64, dim int) (logs []float64, axes [][]float64) {
	logs, axes = linalg.Eigen(matrix, dim)
	for k, v := range logs {
		logs[k] = math.Log(v)
	}
	return logs, axes
}

func (t unimodular) size() int { return len(tracelessBasis(t.dim)) }

// radial maps the length of the coordinates to that of S.
func (t unimodular) radial() interval {
	return interval{low: -math.Log(mostElongation), high: math.Log(mostElongation)}
}

func (t unimodular) forward(w, values []dual.Number) {
	var square dual.Number
	for _, v := range w[:t.size()] {
		square = dual.Add(square, dual.Mul(v, v))
	}
	shrink := []dual.Number{{Real: 1}}
	if square.Real > 1e-12 { // below which the fold is the identity, to rounding
		length := dual.Sqrt(square)
		t.radial().forward([]dual.Number{length}, shrink)
		shrink[0] = dual.Mul(shrink[0], dual.Inv(length))
	}
	s := make([]dual.Number, t.dim*t.dim)
	for k, b := range tracelessBasis(t.dim) {
		for i := range s {
			s[i] = dual.Add(s[i], dual.Scale(b[i], dual.Mul(shrink[0], w[k])))
		}
	}
	copy(values, exponential(s, t.dim))
}

// exponential returns exp(s) for a symmetric s of norm up to 10, by scaling, Taylor's series and squaring.
// Unlike a route through the eigenvalues, it has a derivative where they are equal.
func exponential(s []dual.Number, dim int) []dual.Number {
	const squarings, order = 6, 10
	sum := make([]dual.Number, dim*dim)
	for k := order + 1; k > 0; k-- {
		sum = symmetricProduct(1/float64(k<<squarings), s, sum, dim)
		for i := range dim {
			sum[i*dim+i].Real++
		}
	}
	for range squarings {
		sum = symmetricProduct(1, sum, sum, dim)
	}
	return sum
}

func (t unimodular) inverse(values, w []float64) {
	s, length := Traceless(LogEigen(values, t.dim)), []float64{0}
	if size := floats.Norm(s, 2); size > 0 {
		t.radial().inverse([]float64{size}, length)
		floats.Scale(length[0]/size, s)
	}
	copy(w, s)
}

// edges returns the limit along w, and the opposite one, which is as good only if nothing identifies the matrix.
func (t unimodular) edges(w []float64) (edges []Edge) {
	if length := floats.Norm(w, 2); length > 0 {
		for _, e := range t.radial().edges([]float64{length}) {
			edges = append(edges, Edge{W: floats.ScaleTo(make([]float64, len(w)), e.W[0]/length, w), Upper: true})
		}
	}
	return edges
}
