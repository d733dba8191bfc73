package linalg

// depthBlock is how many rows of the right factor are swept at once, to stay in cache.
const depthBlock = 96

// SubMul sets c to c − a·b.
func SubMul(c, a, b *Matrix) { subProduct(c, a.Data, a.Stride, 1, b, false) }

// SubMulT sets c to c − aᵀ·b.
func SubMulT(c, a, b *Matrix) { subProduct(c, a.Data, 1, a.Stride, b, false) }

// SubMulUpper is [SubMul] for the upper triangle of c alone. Entries just below the
// diagonal may change too.
func SubMulUpper(c, a, b *Matrix) { subProduct(c, a.Data, a.Stride, 1, b, true) }

// SubMulTUpper is [SubMulT] for the upper triangle of c, like [SubMulUpper].
func SubMulTUpper(c, a, b *Matrix) { subProduct(c, a.Data, 1, a.Stride, b, true) }

func subProduct(c *Matrix, a []float64, rowStep, depthStep int, b *Matrix, upper bool) {
	for k := 0; k < b.Rows; k += depthBlock {
		for i := 0; i < c.Rows; i += tile {
			j := 0
			if upper {
				j = i
			}
			subPanel(panel{
				c: c.Data[i*c.Stride+j:], cStride: c.Stride,
				a: a[i*rowStep+k*depthStep:], rowStep: rowStep, depthStep: depthStep,
				b: b.Data[k*b.Stride+j:], bStride: b.Stride,
				depth: min(depthBlock, b.Rows-k), width: padded(c.Cols) - j,
			})
		}
	}
}

// panel is the update c[i][j] −= Σ_k a[i][k]·b[k][j] for one tile's worth of rows i,
// with k below depth and j below width, which is a whole number of tiles.
type panel struct {
	c, a, b            []float64
	cStride, bStride   int
	rowStep, depthStep int // of a
	depth, width       int
}

// checkBounds panics unless a panel that is not empty lies within its slices.
func (p *panel) checkBounds() {
	_ = p.c[3*p.cStride+p.width-1]
	_ = p.a[3*p.rowStep+(p.depth-1)*p.depthStep]
	_ = p.b[(p.depth-1)*p.bStride+p.width-1]
}

// triangle is a lower triangular tile, with the reciprocals of its diagonal.
type triangle struct {
	r0, r1, r2, r3 float64
	l10, l20, l21  float64
	l30, l31, l32  float64
}

func subPanelScalar(p panel) {
	for i := 0; i < tile; i += 2 {
		for j := 0; j < p.width; j += tile {
			top, bottom := (*[tile]float64)(p.c[i*p.cStride+j:]), (*[tile]float64)(p.c[(i+1)*p.cStride+j:])
			t0, t1, t2, t3, u0, u1, u2, u3 := top[0], top[1], top[2], top[3], bottom[0], bottom[1], bottom[2], bottom[3]
			at, bAt := i*p.rowStep, j
			for range p.depth {
				x, y, b := p.a[at], p.a[at+p.rowStep], (*[tile]float64)(p.b[bAt:bAt+tile])
				t0, u0 = t0-x*b[0], u0-y*b[0]
				t1, u1 = t1-x*b[1], u1-y*b[1]
				t2, u2 = t2-x*b[2], u2-y*b[2]
				t3, u3 = t3-x*b[3], u3-y*b[3]
				at, bAt = at+p.depthStep, bAt+p.bStride
			}
			*top, *bottom = [tile]float64{t0, t1, t2, t3}, [tile]float64{u0, u1, u2, u3}
		}
	}
}

// solveRowsScalar solves t·x = b in place for the four rows of x that start at first
// and lie step apart, over width columns.
func solveRowsScalar(t *triangle, x []float64, first, step, width int) {
	x0, x1, x2, x3 := x[first:][:width], x[first+step:][:width], x[first+2*step:][:width], x[first+3*step:][:width]
	for j := range x0 {
		a := x0[j] * t.r0
		b := (x1[j] - t.l10*a) * t.r1
		c := (x2[j] - t.l20*a - t.l21*b) * t.r2
		x0[j], x1[j], x2[j], x3[j] = a, b, c, (x3[j]-t.l30*a-t.l31*b-t.l32*c)*t.r3
	}
}
