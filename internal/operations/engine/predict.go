package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

type predictRequest struct {
	krigingRequest
	At    *dataArg `json:"at"`
	Ahead *int     `json:"ahead"`
	Level *float64 `json:"level"`
}

type predictResult struct {
	Mean     Floats  `json:"mean"`
	Variance Floats  `json:"variance"`
	Reading  reading `json:"reading"`
	At       *points `json:"at,omitempty"`
	kriging
}

// reading is what an instrument would show: with the nugget, and in the original units.
type reading struct {
	Mean  Floats  `json:"mean"`
	SD    Floats  `json:"sd"`
	Lower Floats  `json:"lower"`
	Upper Floats  `json:"upper"`
	Level float64 `json:"level"`
	Unit  string  `json:"unit,omitempty"`
}

// predictAt kriges at given points, or at the stations for some steps after the last time.
func predictAt(ctx context.Context, host Host, req predictRequest) (result predictResult, err error) {
	level, err := checkLevel(req.Level)
	if err != nil {
		return result, err
	}
	k, err := req.kriger(host)
	switch {
	case err != nil:
		return result, err
	case (req.At == nil) == (req.Ahead == nil):
		return result, errors.New("predict needs either at, the places and times, or ahead, a number of time steps at the stations")
	case req.Ahead != nil:
		if result.At, err = stationsAhead(k.Layout(), *req.Ahead); err != nil {
			return result, err
		}
		req.At = &dataArg{X: result.At.X, Y: result.At.Y, Z: result.At.Z, T: result.At.T}
	}
	at, err := req.targets(*req.At)
	if err != nil {
		return result, err
	}
	p, err := k.Predict(ctx, at.Points(), at.trend)
	if err != nil {
		return result, err
	}
	back := req.restoration(at.Data)
	result.Mean, result.Variance, result.kriging = p.Mean, p.Variance, krigingOf(k, at.warnings, back.Warnings)
	result.Reading, err = readingOf(p, req.Model.Nugget, level, back)
	return result, err
}

func checkLevel(level *float64) (float64, error) {
	if level = cmp.Or(level, new(0.95)); !(*level > 0 && *level < 1) {
		return 0, fmt.Errorf("level is %v, but must lie between 0 and 1, as 0.95 does", *level)
	}
	return *level, nil
}

// stationsAhead lists every station at each of the next steps.
func stationsAhead(layout *likelihood.Layout, steps int) (*points, error) {
	step, most := predict.Step(layout), dataset.MaxObservations/len(layout.Sites)
	if steps < 1 || steps > most {
		return nil, fmt.Errorf("ahead is %d, but for %d stations it must be from 1 to %d", steps, len(layout.Sites), most)
	}
	if step == 0 {
		return nil, errors.New("the data has only one time, so it has no time step: give at in place of ahead")
	}
	var at points
	for i := range steps {
		for _, site := range layout.Sites {
			site.T = layout.Times[len(layout.Times)-1] + float64(i+1)*step
			at.add(site, layout.Dim)
		}
	}
	return &at, nil
}

var errNotRestored = errors.New("in the original units a value is beyond the range of a number: check that the model was fitted to the prepared data")

func readingOf(p predict.Prediction, nugget, level float64, back dataset.Restoration) (reading, error) {
	n, z := len(p.Mean), predict.HalfWidth(level)
	r := reading{make(Floats, n), make(Floats, n), make(Floats, n), make(Floats, n), level, back.Unit}
	for i, mean := range p.Mean {
		restored, variance := back.Moments(i, mean, p.Variance[i]+nugget)
		r.Mean[i], r.SD[i] = restored, math.Sqrt(variance)
		if r.Lower[i], r.Upper[i] = back.Interval(i, mean, p.Variance[i]+nugget, z); math.IsNaN(0 * (variance + r.Upper[i])) {
			return r, errNotRestored
		}
	}
	return r, nil
}
