package predict

import (
	"context"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Validation says how to cross-validate: at each horizon, or by station if there are none.
type Validation struct {
	Horizons []float64
	From     float64 // the first time to score
	Level    float64 // of the intervals
	Sample   int     // the most rows to score, or 0 for as many as is quick
}

// Fold is the predictions of the scored rows at one horizon, or with their stations left out.
type Fold struct {
	Horizon      float64
	Model, Naive Prediction
}

// Outcome is what a cross-validation predicted.
type Outcome struct {
	Rows  []int32 // that were scored, the same in every fold
	Folds []Fold

	kriger *Kriger
	z      float64 // the half-width of an interval, in standard deviations
}

// Validate predicts held-out readings by the model and by a naive rule.
// The rule has no variance of its own, so it gets its mean squared error in the fold.
func (k *Kriger) Validate(ctx context.Context, v Validation) (Outcome, error) {
	horizons, forecast := v.Horizons, len(v.Horizons) > 0
	if !forecast {
		horizons = []float64{0}
	}
	if v.Sample == 0 {
		v.Sample = 5000
		if k.sweeps() {
			v.Sample = 100_000
		}
	}
	o := Outcome{Rows: k.scorable(slices.Max(horizons), v.From, v.Sample), kriger: k, z: HalfWidth(v.Level)}
	switch last := k.points[len(k.points)-1].T; {
	case !forecast && len(k.data.Sites) < 2:
		return o, fault.TooFewData.Errorf(`the data has only one station, so there is none to predict it from: use by: "horizon"`)
	case v.From > last:
		return o, fault.BadOption.Errorf("from is %v, but the data ends at %v", v.From, last)
	case len(o.Rows) == 0:
		return o, fault.BadOption.Errorf("the horizon %v is longer than the record, which spans %v: use shorter horizons", slices.Max(horizons), k.data.Size.T)
	}
	whole := job{targets: len(o.Rows), sets: min(len(o.Rows), len(k.data.Sites))}
	if forecast {
		targets := len(horizons) * len(o.Rows)
		whole = job{targets: targets, sets: len(horizons) * min(len(o.Rows), len(k.data.Times)), forecasts: targets}
	}
	if err := k.prepare(ctx, whole); err != nil {
		return o, err
	}
	progress, naive := k.meter("Predicting held-out readings", whole.targets), k.naive(forecast)
	for _, horizon := range horizons {
		s := split{horizon, o.Rows}
		model, err := k.holdOut(ctx, s, progress)
		if err != nil {
			return o, err
		}
		guesses, square := make([]float64, len(o.Rows)), 0.0
		for i, row := range naive(s) {
			guesses[i] = k.values[row]
			difference := guesses[i] - k.values[o.Rows[i]]
			square += difference * difference / float64(len(o.Rows))
		}
		o.Folds = append(o.Folds, Fold{horizon, model, Prediction{guesses, slices.Repeat([]float64{square}, len(guesses))}})
	}
	return o, nil
}
