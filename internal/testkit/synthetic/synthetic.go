// Package synthetic makes random models, layouts and data for tests and benchmarks.
// Its data come from a dense gonum factorisation, independent of the tuned code.
package synthetic

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// Normals returns n standard normal numbers.
func Normals(rng *rand.Rand, n int) []float64 {
	z := make([]float64, n)
	for i := range z {
		z[i] = rng.NormFloat64()
	}
	return z
}

// Gram returns a positive definite n × n matrix with entries of order 1, in row order.
func Gram(rng *rand.Rand, n int) []float64 {
	factor := mat.NewDense(n, 2*n+2, Normals(rng, n*(2*n+2)))
	var gram mat.Dense
	gram.Mul(factor, factor.T())
	gram.Scale(1/float64(2*n+2), &gram)
	return gram.RawMatrix().Data
}

// Term returns a term of a registered family, with its scalars drawn from their sliders.
func Term(rng *rand.Rand, id string, dim int) kernels.Term {
	family, err := kernels.Lookup(id)
	if err != nil {
		panic(err)
	}
	return kernels.Term{Family: id, Params: values(rng, family.Parameters, dim)}
}

func values(rng *rand.Rand, parameters []kernels.Parameter, dim int) kernels.Params {
	drawn := kernels.Params{}
	for _, p := range parameters {
		low, high, u := p.Slider.Min, p.Slider.Max, 0.15+0.7*rng.Float64()
		if p.Domain.AtLeastDimension {
			low = float64(dim)
		}
		switch {
		case p.Kind == kernels.Vector:
			drawn[p.Name] = Normals(rng, dim)
		case p.Kind == kernels.Matrix:
			drawn[p.Name] = Gram(rng, dim)
		case p.Slider.Log:
			drawn[p.Name] = []float64{low * math.Pow(high/low, u)}
		default:
			drawn[p.Name] = []float64{low + (high-low)*u}
		}
	}
	return drawn
}

// Scattered returns n points, uniform within ±reach in space and time.
func Scattered(rng *rand.Rand, dim, n int, reach float64) []form.Point {
	points, h := make([]form.Point, n), make([]float64, dim)
	for i := range points {
		for k := range h {
			h[k] = reach * (2*rng.Float64() - 1)
		}
		points[i] = form.Lag(h, reach*(2*rng.Float64()-1))
	}
	return points
}

// Panel returns random sites within ±reach, each observed at times 0, 1, 2 and so on.
func Panel(rng *rand.Rand, dim, sites, times int, reach float64) []form.Point {
	var points []form.Point
	places := Scattered(rng, dim, sites, reach)
	for t := range times {
		for _, p := range places {
			p.T = float64(t)
			points = append(points, p)
		}
	}
	return points
}

// Between returns a valid model's covariances between two lists of points, without the nugget.
func Between(model kernels.Model, dim int, rows, columns []form.Point) *mat.Dense {
	coordinates := func(points []form.Point) (all [][]float64) {
		for _, p := range points {
			all = append(all, append(p.Space(dim), p.T))
		}
		return all
	}
	kernel, err := kernels.NewPairwise(model, dim)
	if err != nil {
		panic(err)
	}
	entries, err := kernel.Covariance(coordinates(rows), coordinates(columns))
	if err != nil {
		panic(err)
	}
	return mat.NewDense(len(rows), len(columns), entries)
}

// Factor returns the Cholesky factor of a valid model's covariance matrix at the points.
func Factor(model kernels.Model, dim int, points []form.Point) *mat.Cholesky {
	matrix := mat.NewSymDense(len(points), nil)
	kernel, varies := kernels.New(model, dim)
	for i, p := range points {
		if varies != nil {
			copy(matrix.RawSymmetric().Data[i*len(points)+i:], Between(model, dim, points[i:i+1], points[i:]).RawRowView(0))
		}
		for j := i; varies == nil && j < len(points); j++ {
			lag := points[j].Sub(p)
			matrix.SetSym(i, j, kernel.At(lag.Space(dim), lag.T))
		}
		matrix.SetSym(i, i, matrix.At(i, i)+model.Nugget)
	}
	var factor mat.Cholesky
	if !factor.Factorize(matrix) {
		panic("synthetic: the covariance matrix is not positive definite")
	}
	return &factor
}

// Draw returns one zero-mean sample with the factored covariance.
func Draw(rng *rand.Rand, factor *mat.Cholesky) []float64 {
	n := factor.SymmetricDim()
	var values mat.VecDense
	values.MulVec(factor.RawU().T(), mat.NewVecDense(n, Normals(rng, n)))
	return values.RawVector().Data
}
