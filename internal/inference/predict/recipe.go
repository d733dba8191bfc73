package predict

import (
	"cmp"
	"context"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// ErrNotRestored says that undoing a root or a logarithm overflowed.
var ErrNotRestored = fault.Overflow.Errorf("in the original units a value is beyond the range of a number: check that the model was fitted to the prepared data")

// originals is what it takes to score in the units from which the data were prepared.
type originals struct {
	values []float64           // of every row
	back   prepare.Restoration // at the scored rows
}

func (k *Kriger) originalsOf(set dataset.Set, rows []int32) originals {
	if set.Recipe == nil {
		return k.asPrepared(set, rows, nil)
	}
	values, err := prepare.Original(set.Recipe, set.Data)
	back, backErr := prepare.Restore(set.Recipe, set.Data.Rows(rows))
	if err = cmp.Or(err, backErr); err != nil {
		return k.asPrepared(set, rows, err)
	}
	return originals{values, back}
}

// asPrepared leaves the values as they are, for lack of a recipe or for the given reason.
func (k *Kriger) asPrepared(set dataset.Set, rows []int32, why error) originals {
	back, _ := prepare.Restore(nil, dataset.Data{X: make([]float64, len(rows))})
	if back.Unit = set.Units.Value; why != nil {
		back.Notices = []report.Notice{report.NotRestored(why)}
	}
	return originals{k.values, back}
}

// stationSplit leaves out one site at a time. If the recipe must do without it each time, the sites of a large network go out in random groups.
func (k *Kriger) stationSplit(recipe *dataset.Recipe) split {
	const mostGroups = 200
	sites := len(k.data.Sites)
	s := split{groups: sites, groupOf: node.Rows(sites), refits: prepare.IsEstimated(recipe) && k.data.HasStations()}
	if s.refits && sites > mostGroups {
		s.groups = mostGroups
		for i, site := range spectrum.NewRandom(0).Perm(sites) {
			s.groupOf[site] = int32(i % mostGroups)
		}
	}
	return s
}

// refit returns the recipe without the observations at some positions, and the value of every row as it prepares them.
// It returns no values if they are as they were.
type refit func(hidden []int32) ([]float64, *dataset.Recipe, error)

// refitter estimates the whole recipe again each time, unless that is slow and there are so many sites
// that one has little say in what they share.
func (k *Kriger) refitter(s split, set dataset.Set, remarks *report.Remarks) refit {
	const manySites, quickRows, censoredPasses = 30, 2_000_000, 20
	passes := s.groups
	if k.data.IsCensored() { // whose means are found by iteration
		passes *= censoredPasses
	}
	if s.groups >= manySites && passes > quickRows/len(k.points) {
		remarks.Add(report.SharedStepsKept(len(k.data.Sites)))
		return func(hidden []int32) ([]float64, *dataset.Recipe, error) {
			var sites []form.Point
			for site, place := range k.data.Sites {
				if s.groupOf[site] == s.groupOf[k.siteOf(k.row[hidden[0]])] {
					sites = append(sites, place)
				}
			}
			recipe, err := prepare.Forget(set.Recipe, sites)
			return nil, recipe, err
		}
	}
	refitter, err := prepare.NewRefitter(set)
	return func(hidden []int32) ([]float64, *dataset.Recipe, error) {
		if err != nil {
			return nil, nil, err
		}
		return refitter.Without(dataset.Pick(k.row, hidden))
	}
}

// holdOutOfRecipe is holdOut by station, as if the station had never been prepared: the recipe is estimated without
// it, the other readings are prepared by that recipe, and its own mean and scale are interpolated. The predictions
// are then moved to the scale of the data's values, whose way back at the split's rows is given.
func (k *Kriger) holdOutOfRecipe(
	ctx context.Context, s split, set dataset.Set, whole prepare.Restoration, fold *Fold, remarks *report.Remarks, progress func(),
) error {
	if s.groups < len(k.data.Sites) {
		remarks.Add(report.StationsInGroups(len(k.data.Sites), s.groups))
	}
	fold.Model = newPrediction(len(s.rows))
	without, columns := k.refitter(s, set, remarks), slices.Clone(k.columns)
	for t, slots := range k.tasks(s) {
		var back prepare.Restoration
		values, recipe, why := without(t.hidden)
		if why == nil {
			back, why = prepare.Restore(recipe, set.Data.Rows(dataset.Pick(s.rows, slots)))
		}
		if why != nil && !remarks.Has(report.OwnStationInRecipeCode) {
			remarks.Add(report.OwnStationInRecipe(why))
		}
		if why != nil || values == nil {
			values, columns[0] = k.values, k.columns[0]
		} else {
			columns[0] = k.residuals(values)
		}
		err := k.krige(ctx, t, columns, func(target int, sums []float64, variance float64) {
			i := int(slots[target])
			mean, variance := k.complete(k.trend, int(s.rows[i]), sums, variance+k.model.Nugget)
			if why == nil {
				mean, variance = back.Into(whole, target, i, mean, variance)
				fold.Naive[i], _ = back.Into(whole, target, i, values[fold.copied[i]], 0)
			}
			fold.Model.Mean[i], fold.Model.Variance[i] = mean, variance
			progress()
		})
		if err != nil {
			return err
		}
	}
	return cmp.Or(finite(fold.Model.Mean), finite(fold.Model.Variance))
}
