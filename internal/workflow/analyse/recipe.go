package analyse

import (
	"cmp"
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/screen"
)

// prepare settles the recipe, and applies it to all the rows.
func (a *analysis) prepare() error {
	const usualFinish = 0.5 // until the design is known
	a.begin(report.StageScreening, recipeWork(a.Set.Data.Len()), searchWork+usualFinish+1e-5*float64(a.Set.Data.Len()))
	var earlier dataset.Preparation
	if a.Set.Recipe != nil {
		earlier = a.Set.Recipe.Options
	}
	if a.Preparation != nil {
		return a.prepareAsGiven(cmp.Or(a.HoldOutAfter, earlier.HoldOutAfter))
	}
	limits := dataset.Preparation{HoldOutAfter: cmp.Or(a.HoldOutAfter, earlier.HoldOutAfter), TrainTo: earlier.TrainTo}
	original, err := prepare.Apply(a.Set, limits)
	if err != nil {
		return err
	}
	training := trainingSet(original)
	training.Recipe = nil
	whole := newBench(training)
	c := &chooser{Overrides: a.Overrides, whole: whole, bench: whole, leastHeldOut: math.Inf(1)}
	for i, t := range original.Data.T {
		if t > c.whole.design.Times[len(c.whole.design.Times)-1] {
			c.leastHeldOut = min(c.leastHeldOut, original.Data.Value[i])
		}
	}
	if c.chooseCensoring(earlier.CensorAt); c.isCensored() {
		// Data that are nearly all dry get an answer that says so, with no step taken.
		censored, err := prepare.Apply(training, c.options)
		if err == nil {
			err = censored.Data.CheckEnoughUncensored()
		}
		if a.tooDry = err; err != nil {
			a.prepared = original
			a.recordedOptions()
			return nil
		}
	}
	if err := c.choose(a); err != nil {
		return err
	}
	o := c.options
	o.Without, o.HoldOutAfter, o.TrainTo = c.without(), limits.HoldOutAfter, limits.TrainTo
	if dataset.IsOn(o.SiteMeans) || o.Scale == perSite {
		o.KrigeSites = new(true) // which changes nothing at the stations, and so no choice
	}
	if a.prepared, err = prepare.Apply(original, o); err != nil {
		return err
	}
	// Data that were cut at their end are to be tested on what follows, so their recipe must not cut that too.
	if recorded := a.recordedOptions(); recorded.To != nil && recorded.HoldOutAfter == nil {
		recorded.To, recorded.TrainTo = nil, cmp.Or(recorded.TrainTo, recorded.To)
	}
	a.choices = c.choices()
	a.remarks.Add(c.notices()...)
	return nil
}

func (a *analysis) prepareAsGiven(holdOutAfter any) (err error) {
	o := *a.Preparation
	o.HoldOutAfter = cmp.Or(o.HoldOutAfter, holdOutAfter)
	if a.prepared, err = prepare.Apply(a.Set, o); err != nil {
		return err
	}
	a.choices = givenChoices(*a.recordedOptions())
	a.remarks.Add(screen.Data(trainingSet(a.prepared), screen.Options{}).Notices()...)
	return nil
}

// recordedOptions returns those of the prepared data. It gives data that needed no step an empty recipe,
// so that a caller can always repeat it.
func (a *analysis) recordedOptions() *dataset.Preparation {
	if a.prepared.Recipe == nil {
		a.prepared.Recipe = &dataset.Recipe{Unit: a.prepared.Units.Value}
	}
	return &a.prepared.Recipe.Options
}

// trainingSet leaves out the rows after the hold-out date.
func trainingSet(set dataset.Set) dataset.Set {
	if last, held := set.Recipe.HoldOut(); held {
		set.Keep(set.Data.RowsWhere(func(i int) bool { return set.Data.T[i] <= last }))
	}
	return set
}
