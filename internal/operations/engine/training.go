package engine

import "github.com/driftfield/driftfield/internal/data/dataset"

// training returns the data without the rows that their recipe holds out, which no fit or likelihood may see.
// Data that are not valid stay as they are, for the caller's own check to refuse.
func (a dataArg) training() dataArg {
	if _, held := a.Recipe.HoldOut(); !held || dataset.Exchange(a).Data().Validate() != nil {
		return a
	}
	(*dataset.Exchange)(&a).SetData(a.Recipe.Training(dataset.Exchange(a).Data()))
	return a
}
