package predict

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Validation says how to cross-validate: at each horizon, or by station if there are none.
type Validation struct {
	Horizons []float64
	From     float64 // the first time to score
	Level    float64 // of the intervals
	Sample   int     // the most rows to score, or 0 for as many as is quick
	// Thresholds are in the original units. The chance that a reading is above each is verified.
	Thresholds []float64
	// Set is the kriger's own rows, with their calendar and their recipe. It may be left empty.
	Set dataset.Set
}

// Fold is the predictions of the scored rows at one horizon, or with their stations left out.
type Fold struct {
	Horizon    float64
	Model      Prediction
	Naive      []float64
	Reading    []float64   // the model's expected readings, in the original units
	Exceedance [][]float64 // its chances of readings above each threshold
	Score      Score

	copied, advected []int32 // the rows that the naive rule takes, and those that advection does on a grid
}

// SiteScore sums up all the predictions at one site.
type SiteScore struct {
	Site  form.Point
	Score Score
}

// Outcome is what a cross-validation predicted, and how well.
type Outcome struct {
	Rows    []int32 // that were scored, the same in every fold
	Folds   []Fold
	Sites   []SiteScore // those that have any of the rows
	Overall Score
	Unit    string // of the original scores
	report.Remarks
}

// MostChances bounds the chances and quantiles that one call returns.
const MostChances = 20_000_000

// Validate predicts held-out readings by the model and by a naive rule. If the recipe has a
// hold-out date, only the readings after it are scored, and the mean is estimated without them.
func (k *Kriger) Validate(ctx context.Context, v Validation) (o Outcome, err error) {
	if last, held := v.Set.Recipe.HoldOut(); held {
		times := k.data.Times
		if next := sort.Search(len(times), func(i int) bool { return times[i] > last }); next > 0 && next < len(times) {
			v.From, k.unseen = max(v.From, times[next]), len(k.points)-k.starts[next]
			o.Add(report.ScoredAfterHoldOut(last, v.Set.Units.TimeText(last)))
		}
	}
	splits, err := k.splits(v)
	if err != nil {
		return o, err
	}
	o.Rows = splits[0].rows
	forecast, whole := len(v.Horizons) > 0, k.jobOf(splits)
	if len(v.Thresholds)*whole.targets > MostChances {
		return o, fault.TooLarge.Errorf("%d thresholds for %d predictions make over 20 million chances: give fewer, or a smaller sample", len(v.Thresholds), whole.targets)
	}
	if err := k.prepare(ctx, whole); err != nil {
		return o, err
	}
	units := k.originalsOf(v.Set, o.Rows)
	progress, naive := k.meter("Predicting held-out readings", whole.targets), k.naive(forecast)
	var plain *advection
	if forecast {
		plain = k.advection(v.Set.Units)
	}
	for _, s := range splits {
		fold := Fold{Horizon: s.horizon, copied: naive(s)}
		if plain != nil {
			fold.advected = plain.copied(s, fold.copied)
		}
		fold.Naive = dataset.Pick(k.values, fold.copied)
		if s.refits {
			err = k.holdOutOfRecipe(ctx, s, v.Set, units.back, &fold, &o.Remarks, progress)
		} else {
			fold.Model, err = k.holdOut(ctx, s, progress)
		}
		if err != nil {
			return o, err
		}
		o.Folds = append(o.Folds, fold)
	}
	if o.score(k, v, units); math.IsNaN(0 * (o.Overall.Original.Model.RMSE + o.Overall.Original.Model.CRPS)) {
		units = k.asPrepared(v.Set, o.Rows, ErrNotRestored)
		o.score(k, v, units)
	}
	o.Unit = units.back.Unit
	o.Add(units.back.Notices...)
	return o, nil
}

// splits chooses the rows to score, and returns a split for each horizon or one for the stations.
func (k *Kriger) splits(v Validation) ([]split, error) {
	if v.Sample == 0 {
		v.Sample = 5000
		if k.sweeps() {
			v.Sample = 100_000
		}
	}
	splits, furthest := []split{{}}, 0
	if len(v.Horizons) > 0 {
		splits, furthest = make([]split, len(v.Horizons)), slices.Index(v.Horizons, slices.Max(v.Horizons))
		clock := ClockOf(k.Design(), v.Set.Units)
		for i, horizon := range v.Horizons {
			splits[i] = split{horizon: horizon, months: Months(clock, horizon), clock: clock}
		}
	} else {
		splits[0] = k.stationSplit(v.Set.Recipe)
	}
	rows := k.scorable(splits[furthest], v.From, v.Sample)
	switch last := k.points[len(k.points)-1].T; {
	case len(v.Horizons) == 0 && len(k.data.Sites) < 2:
		return nil, fault.TooFewData.Errorf(`the data has only one station, so there is none to predict it from: use by: "horizon"`)
	case v.From > last:
		return nil, fault.BadOption.Errorf("from is %v, but the data ends at %v", v.From, last)
	case len(rows) == 0:
		return nil, fault.BadOption.Errorf("the horizon %v is longer than the record, which spans %v: use shorter horizons", splits[furthest].horizon, k.data.Size.T)
	}
	for i := range splits {
		splits[i].rows = rows
	}
	return splits, nil
}

func (k *Kriger) jobOf(splits []split) job {
	rows := len(splits[0].rows)
	if splits[0].horizon == 0 {
		// One inverse serves all the stations. It counts as many more factors than it costs, since the other methods are quick too.
		sets := min(rows, splits[0].groups)
		if !k.data.IsCensored() {
			sets = min(sets, windowSites)
		}
		return job{targets: rows, sets: sets, windows: rows}
	}
	targets, sets := len(splits)*rows, len(splits)*min(rows, len(k.data.Times))
	return job{targets: targets, sets: sets, windows: sets, forecasts: targets}
}
