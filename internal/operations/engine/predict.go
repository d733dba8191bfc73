package engine

import (
	"cmp"
	"context"
	"math"
	"time"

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

	Thresholds Floats `json:"thresholds"` // values in the original units, for the chance that a reading is above each
	Quantiles  Floats `json:"quantiles"`  // probabilities, for the value that a reading stays at or below with each
}

type predictResult struct {
	Mean     Floats  `json:"mean"`     // of the field, on the scale of the data's values
	Variance Floats  `json:"variance"` // leaves out the nugget, and allows for the error of an estimated mean
	Reading  reading `json:"reading"`
	At       *points `json:"at,omitempty"` // the points that ahead stood for

	// Each point as a file would give it, where the data were read from degrees or from dates.
	Longitude Floats   `json:"longitude,omitempty"`
	Latitude  Floats   `json:"latitude,omitempty"`
	Dates     []string `json:"dates,omitempty"` // in RFC 3339 form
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
	Name  string  `json:"name,omitempty"` // of the value, as the data's file gave it

	Thresholds    Floats   `json:"thresholds,omitempty"`    // as they were asked for
	Exceedance    []Floats `json:"exceedance,omitempty"`    // for each threshold, the chance at each point that the reading is above it
	Probabilities Floats   `json:"probabilities,omitempty"` // of the quantiles, as they were asked for
	Quantiles     []Floats `json:"quantiles,omitempty"`     // for each probability, the quantile at each point
}

// predictAt kriges at given points, or at the stations for some steps after the last time.
func predictAt(ctx context.Context, host Host, req predictRequest) (result predictResult, err error) {
	level, err := checkLevel(req.Level)
	if err = cmp.Or(err, checkThresholds(req.Thresholds, mostLayers), checkQuantiles(req.Quantiles)); err != nil {
		return result, err
	}
	k, err := req.kriger(host)
	switch {
	case err != nil:
		return result, err
	case (req.At == nil) == (req.Ahead == nil):
		return result, fault.BadOption.Errorf("predict needs either at, the places and times, or ahead, a number of time steps at the stations")
	case req.Ahead != nil:
		if result.At, err = stationsAhead(k.Design(), req.Data.Units, *req.Ahead); err != nil {
			return result, err
		}
		req.At = &dataArg{X: result.At.X, Y: result.At.Y, Z: result.At.Z, T: result.At.T}
	}
	at, err := req.targets(k.Design(), *req.At)
	if err != nil {
		return result, err
	}
	if layers := len(req.Thresholds) + len(req.Quantiles); layers*at.Len() > predict.MostChances {
		return result, fault.TooLarge.Errorf("%d thresholds and quantiles at %d points make over 20 million numbers: ask for fewer at a time", layers, at.Len())
	}
	p, err := k.Predict(ctx, at.Points(), at.trend)
	if err != nil {
		return result, err
	}
	back := req.restoration(at.Data)
	result.Mean, result.Variance, result.kriging = p.Mean, p.Variance, krigingOf(k, at.notices, back.Notices, req.belowLimit(req.Thresholds))
	result.Reading, err = readingOf(p, req.Model.Nugget, level, back)
	err = cmp.Or(err, result.Reading.addChances(p, req.Model.Nugget, back, req.Thresholds, req.Quantiles))
	result.Reading.Name = dataset.Exchange(req.Data).Set().ValueName()
	result.Longitude, result.Latitude = req.Data.Units.Degrees(at.X, at.Y)
	result.Dates = datesOf(req.Data.Units, at.T)
	return result, err
}

// datesOf returns nil where the times are plain numbers.
func datesOf(units dataset.Units, times []float64) []string {
	calendar, dated := units.Calendar()
	if !dated {
		return nil
	}
	dates := make([]string, len(times))
	for i, t := range times {
		if i > 0 && t == times[i-1] {
			dates[i] = dates[i-1]
		} else {
			dates[i] = calendar.Date(t).Format(time.RFC3339Nano)
		}
	}
	return dates
}

func checkLevel(level *float64) (float64, error) {
	if level = cmp.Or(level, new(0.95)); !(*level > 0 && *level < 1) {
		return 0, fault.BadOption.Errorf("level is %v, but must lie between 0 and 1, as 0.95 does", *level)
	}
	return *level, nil
}

// stationsAhead lists every station at each of the next steps.
func stationsAhead(d *design.Design, units dataset.Units, steps int) (*points, error) {
	clock, most := predict.ClockOf(d, units), dataset.MaxObservations/len(d.Sites)
	if steps < 1 || steps > most {
		return nil, fault.BadOption.Errorf("ahead is %d, but for %d stations it must be from 1 to %d", steps, len(d.Sites), most)
	}
	if clock.Step == 0 {
		return nil, fault.TooFewData.Errorf("the data has only one time, so it has no time step: give at in place of ahead")
	}
	var at points
	for i := range steps {
		t := clock.Add(d.Times[len(d.Times)-1], i+1)
		for _, site := range d.Sites {
			site.T = t
			at.add(site, d.Dim)
		}
	}
	return &at, nil
}

func readingOf(p predict.Prediction, nugget, level float64, back prepare.Restoration) (reading, error) {
	n, z := len(p.Mean), predict.HalfWidth(level)
	r := reading{Mean: make(Floats, n), SD: make(Floats, n), Lower: make(Floats, n), Upper: make(Floats, n), Level: level, Unit: back.Unit}
	for i, mean := range p.Mean {
		restored, variance := back.Moments(i, mean, p.Variance[i]+nugget)
		r.Mean[i], r.SD[i] = restored, math.Sqrt(variance)
		if r.Lower[i], r.Upper[i] = back.Interval(i, mean, p.Variance[i]+nugget, z); math.IsNaN(0 * (variance + r.Upper[i])) {
			return r, predict.ErrNotRestored
		}
	}
	return r, nil
}
