package engine

import "github.com/driftfield/driftfield/internal/data/dataset"

// training returns the data without the rows that their recipe holds out, which no fit or likelihood may see.
// Data that are not valid stay as they are, for the caller's own check to refuse.
func (a dataArg) training() dataArg {
	if _, held := a.Recipe.HoldOut(); !held || dataset.Exchange(a).Data().Validate() != nil {
		return a
	}
	d := a.Recipe.Training(dataset.Exchange(a).Data())
	a.X, a.Y, a.Z, a.T, a.Value, a.Covariates = d.X, d.Y, d.Z, d.T, d.Value, d.Covariates
	return a
}
