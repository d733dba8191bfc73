//go:build !(wasm && goexperiment.simd) && !(amd64 && !purego)

package linalg

// SIMD says whether this build uses vector instructions.
const SIMD = false

func subPanel(p panel) { subPanelScalar(p) }

func solveRows(t *triangle, x []float64, first, step, width int) {
	solveRowsScalar(t, x, first, step, width)
}
