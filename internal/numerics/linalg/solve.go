package linalg

// BackSolve sets x to U⁻¹x, for the factor U that [Cholesky] left in u.
func BackSolve(u, x *Matrix) {
	n, width := u.Rows, padded(x.Cols)
	for i := padded(n) - tile; i >= 0; i -= tile {
		if below := i + tile; below < n {
			subPanel(panel{
				c: x.Data[i*x.Stride:], cStride: x.Stride,
				a: u.Data[i*u.Stride+below:], rowStep: u.Stride, depthStep: 1,
				b: x.Data[below*x.Stride:], bStride: x.Stride, depth: n - below, width: width,
			})
		}
		// Read from its last row up, an upper triangle is a lower one.
		t := triangle{
			r0: u.reciprocal(i + 3), r1: u.reciprocal(i + 2), r2: u.reciprocal(i + 1), r3: u.reciprocal(i),
			l10: u.At(i+2, i+3), l20: u.At(i+1, i+3), l21: u.At(i+1, i+2),
			l30: u.At(i, i+3), l31: u.At(i, i+2), l32: u.At(i, i+1),
		}
		solveRows(&t, x.Data, (i+tile-1)*x.Stride, -x.Stride, width)
	}
}

// InvertUpper sets inverse to U⁻¹, for the factor U that [Cholesky] left in u.
func InvertUpper(u, inverse *Matrix) {
	const width = 8 * tile // of the columns that are solved together, as far down as their diagonal
	inverse.Reset(u.Rows, u.Rows)
	for i := range u.Rows {
		inverse.Set(i, i, 1)
	}
	for from := 0; from < u.Rows; from += width {
		to := min(from+width, u.Rows)
		BackSolve(u.View(0, 0, to, to), inverse.View(0, from, to, to-from))
	}
}

// ForwardSolve sets x to U⁻ᵀx, for the factor U that [Cholesky] left in u.
func ForwardSolve(u, x *Matrix) {
	width := padded(x.Cols)
	for i := 0; i < u.Rows; i += tile {
		subPanel(panel{
			c: x.Data[i*x.Stride:], cStride: x.Stride, a: u.Data[i:], rowStep: 1, depthStep: u.Stride,
			b: x.Data, bStride: x.Stride, depth: i, width: width,
		})
		t := triangle{
			r0: u.reciprocal(i), r1: u.reciprocal(i + 1), r2: u.reciprocal(i + 2), r3: u.reciprocal(i + 3),
			l10: u.At(i, i+1), l20: u.At(i, i+2), l21: u.At(i+1, i+2),
			l30: u.At(i, i+3), l31: u.At(i+1, i+3), l32: u.At(i+2, i+3),
		}
		solveRows(&t, x.Data, i*x.Stride, x.Stride, width)
	}
}

// reciprocal returns one over a diagonal entry, and 0 in the padding.
func (m *Matrix) reciprocal(i int) float64 {
	if i >= m.Rows {
		return 0
	}
	return 1 / m.At(i, i)
}
