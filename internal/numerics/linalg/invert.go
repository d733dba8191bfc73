package linalg

// Invert replaces the factor U that [Cholesky] left in u by the whole of (UᵀU)⁻¹. It costs twice as much as the factoring.
func Invert(u *Matrix) {
	n := u.Rows
	x := New(n, n) // U⁻ᵀ, which is lower triangular, so each strip of columns starts at its own row
	for first := 0; first < n; first += depthBlock {
		width := min(depthBlock, n-first)
		for i := first; i < first+width; i++ {
			x.Set(i, i, 1)
		}
		ForwardSolve(u.View(first, first, n-first, n-first), x.View(first, first, n-first, width))
	}
	u.Reset(n, n)
	for first := 0; first < n; first += depthBlock {
		end := min(first+depthBlock, n)
		strip := x.View(first, 0, end-first, end)
		SubMulTUpper(u.View(0, 0, end, end), strip, strip)
	}
	for i := range n {
		for j := i; j < n; j++ {
			u.Set(i, j, -u.At(i, j))
			u.Set(j, i, u.At(i, j))
		}
	}
}
