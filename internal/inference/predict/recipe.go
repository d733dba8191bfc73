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

// stationSplit leaves out one site at a time. Each time costs a pass through all the data if the recipe must be
// estimated again, so the sites of a large network then go out in random groups of at most one in twenty.
func (k *Kriger) stationSplit(recipe *dataset.Recipe) split {
	const fewestGroups, mostGroups, mostRows = 20, 200, 30_000_000
	sites := len(k.data.Sites)
	s := split{groups: sites, groupOf: node.Rows(sites), refits: prepare.IsEstimated(recipe) && k.data.HasStations()}
	if affordable := max(fewestGroups, min(mostRows/len(k.points), mostGroups)); s.refits && sites > affordable {
		s.groups = affordable
		for i, site := range spectrum.NewRandom(0).Perm(sites) {
			s.groupOf[site] = int32(i % affordable)
		}
	}
	return s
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
	refitter, unusable := prepare.NewRefitter(set)
	columns := slices.Clone(k.columns)
	for t, slots := range k.tasks(s) {
		var back prepare.Restoration
		values, why := k.values, unusable
		if why == nil {
			var recipe *dataset.Recipe
			if values, recipe, why = refitter.Without(dataset.Pick(k.row, t.hidden)); why == nil {
				back, why = prepare.Restore(recipe, set.Data.Rows(dataset.Pick(s.rows, slots)))
			}
		}
		if why != nil {
			if values = k.values; !remarks.Has(report.OwnStationInRecipeCode) {
				remarks.Add(report.OwnStationInRecipe(why))
			}
		}
		columns[0] = k.residuals(values)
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
