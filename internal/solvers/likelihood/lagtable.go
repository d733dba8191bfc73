package likelihood

import (
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// lagTable holds a model's covariances at lags that recur, so that filling a block is only copying.
// The place of an entry in the table is the sum of a code for its row and a code for its column.
type lagTable struct {
	lagIndex
	value, adjoint []float64
	row, column    []int // the codes of the located block
}

// lagIndex is what differs between the table of stations and that of a grid.
type lagIndex interface {
	// codes appends those of some rows to two lists, and reports whether the table covers their block.
	codes(rows []int32, row, column *[]int) bool
	// flush passes the weights of the entries on to the kernel, and clears them.
	flush(adjoint []float64)
}

// tabulator makes the table of a plan for one model, or nil if the model lacks the capability that it needs.
type tabulator func(kernel *covariance.Kernel) (*lagTable, error)

// locate prepares for a block, and reports whether the table covers it.
func (t *lagTable) locate(rows []int32) bool {
	if t == nil {
		return false
	}
	t.row, t.column = t.row[:0], t.column[:0]
	return t.codes(rows, &t.row, &t.column)
}

// matrix is the kernel's Block for the located block.
func (t *lagTable) matrix(a *linalg.Matrix) {
	value := t.value
	for i, row := range t.row {
		columns := t.column[i:]
		out := a.Data[i*a.Stride+i:][:len(columns)]
		for j, column := range columns {
			out[j] = value[row+column]
		}
	}
}

// pull is the kernel's Pull for the located block, deferred until the table is flushed.
func (t *lagTable) pull(weight *linalg.Matrix) {
	if t.adjoint == nil {
		t.adjoint = make([]float64, len(t.value))
	}
	adjoint := t.adjoint
	for i, row := range t.row {
		columns := t.column[i:]
		weights := weight.Data[i*weight.Stride+i:][:len(columns)]
		for j, column := range columns {
			adjoint[row+column] += weights[j]
		}
	}
}
