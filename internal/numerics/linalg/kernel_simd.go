//go:build wasm && goexperiment.simd

package linalg

import (
	"simd/archsimd"
	"unsafe"
)

// SIMD says whether this build uses vector instructions.
const SIMD = true

// The loops below do the same operations in the same order as their scalar twins.
// They check bounds once, and then step pointers.

const word = 8

type pair = archsimd.Float64x2

func load(p unsafe.Pointer, offset int) pair {
	return archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(p, offset)))
}

func store(p unsafe.Pointer, offset int, v pair) { v.StoreArray((*[2]float64)(unsafe.Add(p, offset))) }

func splat(p unsafe.Pointer, offset int) pair {
	return archsimd.BroadcastFloat64x2(*(*float64)(unsafe.Add(p, offset)))
}

func subPanel(p panel) {
	if p.depth == 0 || p.width == 0 {
		return
	}
	p.checkBounds()
	a, b, c := unsafe.Pointer(&p.a[0]), unsafe.Pointer(&p.b[0]), unsafe.Pointer(&p.c[0])
	for j := 0; j < p.width*word; j += tile * word {
		subTile(unsafe.Add(c, j), a, unsafe.Add(b, j), p.cStride*word, p.rowStep*word, p.depthStep*word, p.bStride*word, p.depth)
	}
}

//go:noinline
func subTile(c, a, b unsafe.Pointer, cStride, rowStep, depthStep, bStride, depth int) {
	c00, c01 := load(c, 0), load(c, 16)
	c10, c11 := load(c, cStride), load(c, cStride+16)
	c20, c21 := load(c, 2*cStride), load(c, 2*cStride+16)
	c30, c31 := load(c, 3*cStride), load(c, 3*cStride+16)
	for {
		left, right := load(b, 0), load(b, 16)
		x := splat(a, 0)
		c00, c01 = c00.Sub(x.Mul(left)), c01.Sub(x.Mul(right))
		x = splat(a, rowStep)
		c10, c11 = c10.Sub(x.Mul(left)), c11.Sub(x.Mul(right))
		x = splat(a, 2*rowStep)
		c20, c21 = c20.Sub(x.Mul(left)), c21.Sub(x.Mul(right))
		x = splat(a, 3*rowStep)
		c30, c31 = c30.Sub(x.Mul(left)), c31.Sub(x.Mul(right))
		if depth--; depth == 0 {
			break
		}
		a, b = unsafe.Add(a, depthStep), unsafe.Add(b, bStride)
	}
	store(c, 0, c00)
	store(c, 16, c01)
	store(c, cStride, c10)
	store(c, cStride+16, c11)
	store(c, 2*cStride, c20)
	store(c, 2*cStride+16, c21)
	store(c, 3*cStride, c30)
	store(c, 3*cStride+16, c31)
}

func solveRows(t *triangle, x []float64, first, step, width int) {
	if width == 0 {
		return
	}
	_, _, _ = x[first+width-1], x[first+3*step], x[first+3*step+width-1]
	all := archsimd.BroadcastFloat64x2
	r0, r1, r2, r3 := all(t.r0), all(t.r1), all(t.r2), all(t.r3)
	l10, l20, l21, l30, l31, l32 := all(t.l10), all(t.l20), all(t.l21), all(t.l30), all(t.l31), all(t.l32)
	p := unsafe.Pointer(&x[first])
	step *= word
	for j := 0; j < width*word; j += 2 * word {
		a := load(p, j).Mul(r0)
		b := load(p, j+step).Sub(l10.Mul(a)).Mul(r1)
		c := load(p, j+2*step).Sub(l20.Mul(a)).Sub(l21.Mul(b)).Mul(r2)
		d := load(p, j+3*step).Sub(l30.Mul(a)).Sub(l31.Mul(b)).Sub(l32.Mul(c)).Mul(r3)
		store(p, j, a)
		store(p, j+step, b)
		store(p, j+2*step, c)
		store(p, j+3*step, d)
	}
}
