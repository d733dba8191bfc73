package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func normals(rng *rand.Rand, n int) []float64 {
	z := make([]float64, n)
	for i := range z {
		z[i] = rng.NormFloat64()
	}
	return z
}

func gram(rng *rand.Rand, n int) []float64 {
	var product mat.SymDense
	product.SymOuterK(0.5/float64(n), random(rng, n, 2*n+2))
	return mat.DenseCopyOf(&product).RawMatrix().Data
}

func random(rng *rand.Rand, rows, cols int) *mat.Dense {
	return mat.NewDense(rows, cols, normals(rng, rows*cols))
}

func from(a mat.Matrix) *Matrix {
	m := New(a.Dims())
	for i := range m.Rows {
		mat.Row(m.Row(i), i, a)
	}
	return m
}

func expect(t *testing.T, got *Matrix, want mat.Matrix, upper bool) {
	t.Helper()
	rows, cols := want.Dims()
	for i := range rows {
		for j := range cols {
			if (j >= i || !upper) && !(math.Abs(got.At(i, j)-want.At(i, j)) < 1e-11) {
				t.Fatalf("%d × %d, entry (%d, %d): got %v, want %v", rows, cols, i, j, got.At(i, j), want.At(i, j))
			}
		}
	}
}

var sizes = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 31, 96, 97, 126, 201}

func TestCholeskyAndSolvesMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range sizes {
		k, b := mat.NewSymDense(n, gram(rng, n)), random(rng, n, 1+rng.IntN(6))
		var joined, half, whole mat.Dense
		var factor mat.Cholesky
		joined.Augment(k, b)
		m := from(&joined)
		if !factor.Factorize(k) || half.Solve(factor.RawU().T(), b) != nil || factor.SolveTo(&whole, b) != nil || !Cholesky(m, 0) {
			t.Fatalf("n = %d would not factorise", n)
		}
		expect(t, m, factor.RawU(), true)
		expect(t, m.View(0, n, n, m.Cols-n), &half, false)
		x := from(b)
		ForwardSolve(m, x)
		expect(t, x, &half, false)
		BackSolve(m, x)
		expect(t, x, &whole, false)

		for _, bad := range []float64{0, math.NaN()} {
			m = from(k)
			if m.Set(n-1, n-1, bad); Cholesky(m, 0) {
				t.Errorf("n = %d: a last diagonal entry of %v factorised", n, bad)
			}
		}
	}
}

func TestProductsMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, depth := range sizes {
		n := 1 + rng.IntN(14)
		a, b, c := random(rng, n, depth), random(rng, depth, n+3), random(rng, n, n+3)
		var want mat.Dense
		want.Mul(a, b)
		want.Sub(c, &want)
		plain, transposed, upper := from(c), from(c), from(c)
		SubMul(plain, from(a), from(b))
		SubMulT(transposed, from(a).Transpose(), from(b))
		SubMulUpper(upper, from(a), from(b))
		expect(t, plain, &want, false)
		expect(t, transposed, &want, false)
		expect(t, upper, &want, true)
	}
}

func TestKernelsEqualTheirScalarTwins(t *testing.T) {
	if !SIMD {
		t.Skip("this build has only the scalar kernels")
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for _, depth := range sizes {
		p := panel{
			a: normals(rng, 4*depth), rowStep: depth, depthStep: 1,
			b: normals(rng, 13*depth), bStride: 13,
			c: normals(rng, 4*15), cStride: 15, depth: depth, width: 12,
		}
		twin, v := p, normals(rng, 10)
		twin.c = slices.Clone(p.c)
		lower := &triangle{v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]}
		subPanel(p)
		solveRows(lower, p.c, 45, -15, 12)
		subPanelScalar(twin)
		solveRowsScalar(lower, twin.c, 45, -15, 12)
		if !floats.Equal(p.c, twin.c) {
			t.Errorf("depth %d: the twins differ", depth)
		}
	}
}

func TestEigenMatchesGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, n := range []int{1, 2, 3, 9, 31} {
		matrix := gram(rng, n)
		matrix[0] -= 3
		var want mat.EigenSym
		want.Factorize(mat.NewSymDense(n, matrix), false)
		values, vectors := Eigen(matrix, n)
		if !floats.EqualApprox(Compose(values, vectors), matrix, 1e-13) {
			t.Errorf("n = %d: the vectors do not rebuild the matrix", n)
		}
		if slices.Reverse(values); !floats.EqualApprox(values, want.Values(nil), 1e-13) {
			t.Errorf("n = %d: got %v, want %v", n, values, want.Values(nil))
		}
	}
}
