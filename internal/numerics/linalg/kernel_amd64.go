//go:build !purego

package linalg

import "golang.org/x/sys/cpu"

// SIMD says whether this build uses vector instructions.
var SIMD = cpu.X86.HasAVX

func subPanel(p panel) {
	if !SIMD || p.depth == 0 || p.width == 0 {
		subPanelScalar(p)
		return
	}
	p.checkBounds()
	subPanelAVX(&p.c[0], &p.a[0], &p.b[0], p.cStride, p.rowStep, p.depthStep, p.bStride, p.depth, p.width)
}

// subPanelAVX does the same operations in the same order as its scalar twin.
//
//go:noescape
func subPanelAVX(c, a, b *float64, cStride, rowStep, depthStep, bStride, depth, width int)

func solveRows(t *triangle, x []float64, first, step, width int) {
	solveRowsScalar(t, x, first, step, width)
}
