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
	if err := s.undo(o.ValueUnit); err != nil {
		return dataset.Set{}, err
	}
	s.Recipe.Options = withEarlierChoices(o, earlier, s.siteNames(s.Data.Places()))
	s.Withdraw(report.NumberNotDateCode, report.ReadingsNotFoundCode, report.RecipeDroppedCode)
	if err := s.choose(o, earlier); err != nil {
		return dataset.Set{}, err
	}
	training, err := s.trainingRows(o)
	if err != nil {
		return dataset.Set{}, err
	}
	if err := s.censorAndTransform(o, training); err != nil {
		return dataset.Set{}, err
	}
	if err := s.detrend(o, training); err != nil {
		return dataset.Set{}, err
	}
	changesValues := func(r *dataset.Recipe) bool { return r != nil && slices.ContainsFunc(r.Steps, ChangesValues) }
	if changesValues(set.Recipe) && !changesValues(s.Recipe) && (s.Data.Len() < set.Data.Len() || o.HoldOutAfter != nil) {
		s.Add(report.RecipeDropped())
	}
	if len(s.Recipe.Steps) == 0 {
		s.Recipe = nil
	}
	return s.Set, nil
}

// Amend is Apply with whatever the options leave open taken from the set's own recipe.
func Amend(set dataset.Set, o dataset.Preparation) (dataset.Set, error) {
	return Apply(set, WithPreset(o, set.Data).Over(orZero(set.Recipe).Options.AllRows()))
}

// undo gives the set its own copy of the original values, and a recipe with only the selections made so far.
func (s *preparer) undo(unit string) error {
	original, err := Original(s.Recipe, s.Data)
	if err != nil {
		return err
	}
	fresh := &dataset.Recipe{Unit: cmp.Or(unit, s.OriginalUnit())}
	if s.Recipe != nil {
		fresh.Steps = slices.DeleteFunc(slices.Clone(s.Recipe.Steps), func(step dataset.Step) bool { return !dropsRows(step) })
	}
	if orZero(s.Recipe).Options.CensorAt != nil {
		s.Data.Censored, s.Data.Recorded = nil, nil
	}
	s.Data.Value, s.Units.Value, s.Recipe = original, fresh.Unit, fresh
	return nil
}

// detrend fits each step to what the one before has left in the training rows, and applies it to all rows.
// Without a list, all rows are training rows.
func (s *preparer) detrend(o dataset.Preparation, training []int32) error {
	seasonal, bySite := len(o.AllCycles()) > 0 || orZero(o.Trend), orZero(o.CyclesBySite)
	// The sites' own levels would leave a regression nothing to explain, and so nothing to carry to other places.
	sharedFirst := !bySite || orZero(o.CalendarDays) || len(o.Regress) > 0
	for _, stage := range []struct {
		wanted bool
		fit    fitter
	}{
		{seasonal && sharedFirst, func(d sample) (dataset.Step, error) { return s.fitSeason(d.Data, o) }},
		{orZero(o.CalendarDays), s.fitCalendarDays},
		{len(o.Regress) > 0, func(d sample) (dataset.Step, error) { return fitRegression(d.Data, d.Data.WithIndicators(o.Regress)) }},
		{bySite, func(d sample) (dataset.Step, error) { return s.fitSiteSeasons(d.Data, o) }},
		{orZero(o.SiteMeans) && !bySite, fitSiteMeans},
		{orZero(o.SeasonalVariance), func(d sample) (dataset.Step, error) { return s.fitSeasonalScale(d, o) }},
		{o.Scale == "site", fitSiteScales},
		{o.Scale == "time", s.fitTimeScales},
	} {
		if !stage.wanted {
			continue
		}
		d := s.rows(training)
		step, err := fitAllowingForLimits(stage.fit, d, o.Scale == "site")
		if err != nil {
			return err
		}
		if orZero(o.KrigeSites) && (step.Kind == siteMeans || step.Kind == siteScale) {
			krigeIfBetter(step.Sites)
		}
		if o.TrainTo != nil {
			step.Text = report.EstimatedUpTo(step.Text, s.Units.TimeText(slices.Max(d.T)))
		}
		if err := s.apply(step); err != nil {
			return err
		}
	}
	return nil
}

// rows returns some rows, or all of them without a list.
func (s *preparer) rows(list []int32) dataset.Data {
	if list == nil {
		return s.Data
	}
	return s.Data.Rows(list)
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
	return s.checkFinite()
}

func (s *preparer) checkFinite() error {
	if slices.ContainsFunc(s.Data.Value, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return fault.Overflow.Errorf("the values or coordinates are too large to prepare: give them in a larger unit")
	}
	return nil
}
