package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

type predictRequest struct {
	krigingRequest
	At    *dataArg `json:"at"`    // the places and times at which to predict
	Ahead *int     `json:"ahead"` // in place of at: every station, at this many time steps after the last
	Level *float64 `json:"level"` // the probability of the intervals; 0.95 by default
}

type predictResult struct {
	Mean     Floats  `json:"mean"`     // of the field, on the scale of the data's values
	Variance Floats  `json:"variance"` // leaves out the nugget, and allows for the error of an estimated mean
	Reading  reading `json:"reading"`
	At       *points `json:"at,omitempty"` // the points that ahead stood for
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
		return result, fault.BadOption.Errorf("predict needs either at, the places and times, or ahead, a number of time steps at the stations")
	case req.Ahead != nil:
		if result.At, err = stationsAhead(k.Design(), *req.Ahead); err != nil {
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
	result.Mean, result.Variance, result.kriging = p.Mean, p.Variance, krigingOf(k, at.notices, back.Notices)
	result.Reading, err = readingOf(p, req.Model.Nugget, level, back)
	return result, err
}

func checkLevel(level *float64) (float64, error) {
	if level = cmp.Or(level, new(0.95)); !(*level > 0 && *level < 1) {
		return 0, fault.BadOption.Errorf("level is %v, but must lie between 0 and 1, as 0.95 does", *level)
	}
	return *level, nil
}

// stationsAhead lists every station at each of the next steps.
func stationsAhead(d *design.Design, steps int) (*points, error) {
	step, most := predict.Lead(d), dataset.MaxObservations/len(d.Sites)
	if steps < 1 || steps > most {
		return nil, fault.BadOption.Errorf("ahead is %d, but for %d stations it must be from 1 to %d", steps, len(d.Sites), most)
	}
	if step == 0 {
		return nil, fault.TooFewData.Errorf("the data has only one time, so it has no time step: give at in place of ahead")
	}
	var at points
	for i := range steps {
		for _, site := range d.Sites {
			site.T = d.Times[len(d.Times)-1] + float64(i+1)*step
			at.add(site, d.Dim)
		}
	}
	return &at, nil
}

var errNotRestored = fault.Overflow.Errorf("in the original units a value is beyond the range of a number: check that the model was fitted to the prepared data")

func readingOf(p predict.Prediction, nugget, level float64, back prepare.Restoration) (reading, error) {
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
