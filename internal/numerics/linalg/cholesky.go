package linalg

import "math"

// Cholesky factors a symmetric matrix K = UᵀU in place. It reads K from the upper
// triangle of m's leading square, and leaves U there. Any further columns B become
// U⁻ᵀB. It reports false if a squared pivot is not above floor.
func Cholesky(m *Matrix, floor float64) bool {
	n, stride, width, data := m.Rows, m.Stride, padded(m.Cols), m.Data
	for k := 0; k < n; k += depthBlock {
		for i := k; i < n; i += tile {
			corner := i*stride + i
			if i > k {
				above := data[k*stride+i:]
				subPanel(panel{
					c: data[corner:], cStride: stride, a: above, rowStep: 1, depthStep: stride,
					b: above, bStride: stride, depth: min(i-k, depthBlock), width: width - i,
				})
			}
			if i < k+depthBlock {
				t, ok := factorTile(data[corner:], stride, n-i, floor)
				if !ok {
					return false
				}
				solveRows(&t, data, corner+tile, stride, width-i-tile)
			}
		}
	}
	return true
}

// factorTile factors a diagonal tile, of which only the first few rows may be real.
// The others get a reciprocal pivot of 0, which turns them into zeros.
func factorTile(a []float64, stride, rows int, floor float64) (t triangle, ok bool) {
	a0, a1 := (*[tile]float64)(a), (*[tile]float64)(a[stride:])
	a2, a3 := (*[tile]float64)(a[2*stride:]), (*[tile]float64)(a[3*stride:])
	reciprocal := func(row int, square float64) float64 {
		if row >= rows {
			return 0
		}
		ok = ok && square > floor
		return 1 / math.Sqrt(square)
	}
	ok = true
	t.r0 = reciprocal(0, a0[0])
	t.l10, t.l20, t.l30 = a0[1]*t.r0, a0[2]*t.r0, a0[3]*t.r0
	d1 := a1[1] - t.l10*t.l10
	t.r1 = reciprocal(1, d1)
	t.l21, t.l31 = (a1[2]-t.l10*t.l20)*t.r1, (a1[3]-t.l10*t.l30)*t.r1
	d2 := a2[2] - t.l20*t.l20 - t.l21*t.l21
	t.r2 = reciprocal(2, d2)
	t.l32 = (a2[3] - t.l20*t.l30 - t.l21*t.l31) * t.r2
	d3 := a3[3] - t.l30*t.l30 - t.l31*t.l31 - t.l32*t.l32
	t.r3 = reciprocal(3, d3)
	a0[0], a0[1], a0[2], a0[3] = a0[0]*t.r0, t.l10, t.l20, t.l30
	a1[1], a1[2], a1[3] = d1*t.r1, t.l21, t.l31
	a2[2], a2[3] = d2*t.r2, t.l32
	a3[3] = d3 * t.r3
	return t, ok
}
