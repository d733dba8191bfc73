// Package prepare selects, transforms and detrends a data set, and returns results to its original units.
//
// [Apply] fits each step and records its constants in the set's recipe. Both it and [Restore] evaluate a
// recorded step by effectOf, so a further kind of step needs a function that fits it and a case there.
package prepare

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// preparer is a set on its way through the steps.
type preparer struct{ dataset.Set }

// Apply returns a new set with the steps applied and recorded. A set that has a recipe
// first returns to its original values, though the rows that it left out are gone.
func Apply(set dataset.Set, o dataset.Preparation) (dataset.Set, error) {
	s := preparer{set}
	o = WithPreset(o, s.Data)
	if err := cmp.Or(validate(o), s.Data.Validate()); err != nil {
		return dataset.Set{}, err
	}
	earlier := orZero(s.Recipe).Options
	if err := s.undo(); err != nil {
		return dataset.Set{}, err
	}
	s.Recipe.Options = o
	s.Withdraw(report.NumberNotDateCode)
	if err := s.choose(o, earlier); err != nil {
		return dataset.Set{}, err
	}
	if transforms(o) {
		if err := s.transform(o.Transform, o.Offset); err != nil {
			return dataset.Set{}, err
		}
	}
	if err := s.detrend(o); err != nil {
		return dataset.Set{}, err
	}
	if len(s.Recipe.Steps) == 0 {
		s.Recipe = nil
	}
	return s.Set, nil
}

// undo gives the set its own copy of the original values, and a recipe with only the selections made so far.
func (s *preparer) undo() error {
	back, err := Restore(s.Recipe, s.Data)
	if err != nil {
		return err
	}
	original := make([]float64, s.Data.Len())
	for i, z := range s.Data.Value {
		original[i] = back.Value(i, z)
	}
	fresh := &dataset.Recipe{Unit: s.Units.Value}
	if s.Recipe != nil {
		roundOff(original)
		fresh.Unit = s.Recipe.Unit
		fresh.Steps = slices.DeleteFunc(slices.Clone(s.Recipe.Steps), func(step dataset.Step) bool { return step.Kind != selection })
	}
	s.Data.Value, s.Units.Value, s.Recipe = original, fresh.Unit, fresh
	return nil
}

// roundOff clears the rounding errors around 0, which would decide whether a value has a root or a logarithm.
func roundOff(values []float64) {
	size := max(slices.Max(values), -slices.Min(values))
	for i, v := range values {
		if math.Abs(v) < 1e-14*size {
			values[i] = 0
		}
	}
}

func (s *preparer) transform(kind string, offset float64) error {
	apply, name, symbol := math.Sqrt, "square root", "√"
	if kind == logarithm {
		apply, name, symbol = math.Log, "logarithm", "log"
	}
	if least := slices.Min(s.Data.Value); least+offset < 0 || least+offset == 0 && kind == logarithm {
		return fault.BadOption.Errorf("the least value is %.6g, which has no %s: set an offset above %.6[3]g to add first, or do not transform",
			least, name, 0-least)
	}
	for i, v := range s.Data.Value {
		s.Data.Value[i] = apply(v + offset)
	}
	if s.Units.Value != "" {
		s.Units.Value = symbol + "(" + s.Units.Value + ")"
	}
	s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{Kind: kind, Text: report.TransformStep(name, offset), Offset: offset})
	return nil
}

// detrend fits each step to what the one before has left in the training rows, and applies it to all rows.
func (s *preparer) detrend(o dataset.Preparation) error {
	training, err := s.trainingRows(o.TrainTo)
	if err != nil {
		return err
	}
	for _, stage := range []struct {
		wanted bool
		fit    func(dataset.Data) (dataset.Step, error)
	}{
		{orZero(o.Harmonics) > 0, func(d dataset.Data) (dataset.Step, error) { return s.fitSeason(d, *o.Harmonics, o.Period) }},
		{orZero(o.CalendarDays), s.fitCalendarDays},
		{len(o.Regress) > 0, func(d dataset.Data) (dataset.Step, error) { return fitRegression(d, o.Regress) }},
		{orZero(o.SiteMeans), fitSiteMeans},
		{o.Scale == "site", fitSiteScales},
		{o.Scale == "time", s.fitTimeScales},
	} {
		if !stage.wanted {
			continue
		}
		d := s.Data
		if training != nil {
			d = d.Rows(training)
		}
		step, err := stage.fit(d)
		if err != nil {
			return err
		}
		if training != nil {
			step.Text = report.EstimatedUpTo(step.Text, s.Units.TimeText(slices.Max(d.T)))
		}
		if err := s.apply(step); err != nil {
			return err
		}
	}
	return nil
}

func (s *preparer) apply(step dataset.Step) error {
	e, err := effectOf(step, s.Data)
	if err != nil {
		return err
	}
	for i, amount := range e.amounts {
		if divides(step) {
			s.Data.Value[i] /= amount
		} else {
			s.Data.Value[i] -= amount
		}
	}
	if divides(step) {
		s.Units.Value = ""
	}
	s.Recipe.Steps = append(s.Recipe.Steps, step)
	if slices.ContainsFunc(s.Data.Value, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return fault.Overflow.Errorf("the values or coordinates are too large to prepare: give them in a larger unit")
	}
	return nil
}
