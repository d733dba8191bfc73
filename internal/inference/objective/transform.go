package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/num/dual"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// transform maps free coordinates to one parameter's valid values. Each edge of the
// domain is reached at a finite point, where the map folds back smoothly, so an optimum
// on an edge is an ordinary stationary point to the optimiser.
type transform interface {
	size() int
	forward(w, values []dual.Number)
	inverse(values, w []float64)
	// edges returns the boundary points near w, the more special first.
	edges(w []float64) []Edge
}

// Edge is a point on the boundary of a parameter's domain.
type Edge struct {
	W     []float64 // the parameter's coordinates there
	Upper bool      // of an interval's two ends
	Rank  int       // of a matrix
}

// cartesian is a vector, in steps of unit.
type cartesian struct {
	dim  int
	unit float64
}

func (t cartesian) size() int              { return t.dim }
func (t cartesian) edges([]float64) []Edge { return nil }

func (t cartesian) forward(w, values []dual.Number) {
	for i := range t.dim {
		values[i] = dual.Scale(t.unit, w[i])
	}
}

func (t cartesian) inverse(values, w []float64) {
	for i, v := range values {
		w[i] = v / t.unit
	}
}

// halfLine is low + unit·sinh²w, which is a square near its edge and a logarithm far from it.
type halfLine struct{ low, unit float64 }

func (t halfLine) size() int              { return 1 }
func (t halfLine) edges([]float64) []Edge { return []Edge{{W: []float64{0}}} }

func (t halfLine) forward(w, values []dual.Number) {
	s := dual.Sinh(w[0])
	values[0] = dual.Add(dual.Number{Real: t.low}, dual.Scale(t.unit, dual.Mul(s, s)))
}

func (t halfLine) inverse(values, w []float64) {
	w[0] = math.Asinh(math.Sqrt(max(0, values[0]-t.low) / t.unit))
}

// interval is a sine that swings from low to high, with slope 1 in the middle. If log
// is set, that is the logarithm of the value.
type interval struct {
	low, high float64
	log       bool
}

func logInterval(low, high float64) interval { return interval{math.Log(low), math.Log(high), true} }

func (t interval) size() int     { return 1 }
func (t interval) half() float64 { return (t.high - t.low) / 2 }

func (t interval) forward(w, values []dual.Number) {
	v := dual.Scale(t.half(), dual.Sin(dual.Scale(1/t.half(), w[0])))
	if v.Real = max(t.low, min(t.low+t.half()+v.Real, t.high)); t.log {
		v = dual.Exp(v)
	}
	values[0] = v
}

func (t interval) inverse(values, w []float64) {
	v := values[0]
	if t.log {
		v = math.Log(v)
	}
	w[0] = t.half() * math.Asin(max(-1, min((v-t.low)/t.half()-1, 1)))
}

func (t interval) edges(w []float64) []Edge {
	period := 2 * math.Pi * t.half()
	nearest := func(to float64) []float64 { return []float64{w[0] + math.Remainder(to-w[0], period)} }
	return []Edge{{W: nearest(-period / 4)}, {W: nearest(period / 4), Upper: true}}
}

// squareRoot is the matrix unit·S², for any symmetric S. Unlike a Cholesky factor it
// favours no axis. The coordinates are the upper triangle of S.
type squareRoot struct {
	dim  int
	unit float64
}

func (t squareRoot) size() int { return t.dim * (t.dim + 1) / 2 }

// place returns the coordinate that holds entry (i, j).
func (t squareRoot) place(i, j int) int { return max(i, j)*(max(i, j)+1)/2 + min(i, j) }

func (t squareRoot) forward(w, values []dual.Number) {
	root := make([]dual.Number, t.dim*t.dim)
	for i := range root {
		root[i] = w[t.place(i/t.dim, i%t.dim)]
	}
	copy(values, symmetricProduct(t.unit, root, root, t.dim))
}

// symmetricProduct returns factor·a·b, for two polynomials in one symmetric matrix.
func symmetricProduct(factor float64, a, b []dual.Number, dim int) []dual.Number {
	product := make([]dual.Number, dim*dim)
	for i := range dim {
		for j := range i + 1 {
			var sum dual.Number
			for k := range dim {
				sum = dual.Add(sum, dual.Mul(a[i*dim+k], b[k*dim+j]))
			}
			product[i*dim+j] = dual.Scale(factor, sum)
			product[j*dim+i] = product[i*dim+j]
		}
	}
	return product
}

func (t squareRoot) pack(values []float64, vectors [][]float64) []float64 {
	w := make([]float64, t.size())
	for i, v := range linalg.Compose(values, vectors) {
		w[t.place(i/t.dim, i%t.dim)] = v
	}
	return w
}

func (t squareRoot) inverse(values, w []float64) {
	eigenvalues, vectors := linalg.Eigen(values, t.dim)
	for k, v := range eigenvalues {
		eigenvalues[k] = math.Sqrt(max(0, v) / t.unit)
	}
	copy(w, t.pack(eigenvalues, vectors))
}

func (t squareRoot) edges(w []float64) []Edge {
	root := make([]float64, t.dim*t.dim)
	for i := range root {
		root[i] = w[t.place(i/t.dim, i%t.dim)]
	}
	values, vectors := linalg.Eigen(root, t.dim)
	var edges []Edge
	for rank := t.dim - 1; rank >= 0; rank-- {
		least := -1
		for k, v := range values {
			if v != 0 && (least < 0 || math.Abs(v) < math.Abs(values[least])) {
				least = k
			}
		}
		if least >= 0 {
			values[least] = 0
		}
		edges = append(edges, Edge{W: t.pack(values, vectors), Rank: rank})
	}
	slices.Reverse(edges)
	return edges
}
