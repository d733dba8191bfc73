package engine

import "github.com/driftfield/driftfield/internal/data/dataset"

// timedLike gives points the one time of data that are places only, so that they need no t.
func (a dataArg) timedLike(units dataset.Units) dataArg {
	if units.Timeless && len(a.T) == 0 {
		a.T = make(Floats, len(a.X))
	}
	return a
}
