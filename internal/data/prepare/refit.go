package prepare

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Refitter estimates a set's recipe again without some of its rows, as cross-validation must:
// a station's own mean would otherwise help to predict it.
type Refitter struct {
	transformed preparer // the set after its transform, which all the refits share
	training    []bool
}

// NewRefitter does the work that all the refits share.
func NewRefitter(set dataset.Set) (*Refitter, error) {
	s, o := preparer{set}, orZero(set.Recipe).Options
	if set.Recipe == nil {
		return &Refitter{transformed: s}, nil
	}
	if err := validate(o); err != nil {
		return nil, err
	}
	if err := s.undo(""); err != nil {
		return nil, err
	}
	s.Recipe.Options = o
	rows, err := s.trainingRows(o)
	if err == nil {
		err = s.censorAndTransform(o, rows)
	}
	r := &Refitter{s, slices.Repeat([]bool{rows == nil}, s.Data.Len())}
	for _, row := range rows {
		r.training[row] = true
	}
	return r, err
}

// Without returns the recipe as the other training rows estimate it, and the values of all the rows as it prepares them.
func (r *Refitter) Without(rows []int32) (values []float64, recipe *dataset.Recipe, err error) {
	s := r.transformed
	if s.Data.Value = slices.Clone(s.Data.Value); s.Recipe == nil {
		return s.Data.Value, nil, nil
	}
	s.Recipe = new(*s.Recipe)
	s.Recipe.Steps = slices.Clone(s.Recipe.Steps)
	used := slices.Clone(r.training)
	for _, row := range rows {
		used[row] = false
	}
	training := s.Data.RowsWhere(func(i int) bool { return used[i] })
	if len(training) == 0 {
		return nil, nil, fault.TooFewData.Errorf("no other observation is left to estimate the recipe from: the data need at least two stations")
	}
	err = s.detrend(s.Recipe.Options, training)
	return s.Data.Value, s.Recipe, err
}
