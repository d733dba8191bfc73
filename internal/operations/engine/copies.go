package engine

import (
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
		d = d.Rows(d.RowsWhere(func(i int) bool { return !repeated[i] }))
		a.X, a.Y, a.Z, a.T, a.Value, a.Covariates = d.X, d.Y, d.Z, d.T, d.Value, d.Covariates
	}
	return a
}
