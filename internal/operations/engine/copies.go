package engine

import (
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// withoutCopies returns the data without their copied rows, if the method asks for that.
// Data that are not valid stay as they are, for the caller's own check to refuse.
func (a dataArg) withoutCopies(method likelihood.Method) dataArg {
	if !method.WithoutCopies {
		return a
	}
	d, err := a.data()
	if err != nil {
		return a
	}
	if repeated, _, areCopies := fit.Repeats(d.Points(), d.Value); areCopies {
		(*dataset.Exchange)(&a).SetData(d.Rows(d.RowsWhere(func(i int) bool { return !repeated[i] })))
	}
	return a
}
