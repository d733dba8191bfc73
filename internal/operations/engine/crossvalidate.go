package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

type validationRequest struct {
	krigingRequest
	By       string   `json:"by" ts:"'station' | 'horizon'"` // "station" by default, unless there are horizons
	Horizons Floats   `json:"horizons"`                      // in the data's unit of time; by default, one to five time steps
	From     *float64 `json:"from"`                          // the first time to score; earlier readings still serve to predict
	Level    *float64 `json:"level"`                         // the probability of the intervals; 0.95 by default
	Sample   *int     `json:"sample"`                        // the most readings to score
	// Values in the original units. The chance of a reading above each is verified. Censored data have their limit by default.
	Thresholds Floats `json:"thresholds"`
}

type validationResult struct {
	By           string             `json:"by" ts:"'station' | 'horizon'"`
	Level        float64            `json:"level"`
	Unit         string             `json:"unit,omitempty"` // of the original scores
	BaselineText string             `json:"baselineText"`
	Conclusion   string             `json:"conclusion"`  // about the first horizon, or about all the stations, in the original units
	Calibration  report.Calibration `json:"calibration"` // of the intervals that the conclusion is about
	PITShape     report.PITShape    `json:"pitShape"`    // of the overall PIT histogram
	PITText      string             `json:"pitText"`     // what that shape means
	Overall      predict.Score      `json:"overall"`
	Horizons     []horizonScore     `json:"horizons,omitempty"`
	Stations     []stationScore     `json:"stations,omitempty"` // left out beyond 2,000 places
	Predictions  heldOut            `json:"predictions"`
	kriging
}

type horizonScore struct {
	Horizon float64 `json:"horizon"`
	Months  int     `json:"months,omitempty"` // the calendar months that the horizon stands for, in monthly or yearly data
	predict.Score
}

type stationScore struct {
	Name    string    `json:"name,omitempty"`
	Place   []float64 `json:"place"`
	Degrees []float64 `json:"degrees,omitempty"` // the longitude and latitude, where the data had them
	predict.Score
}

// heldOut lists every prediction, with the row of the data that it is for. The variances include the nugget.
type heldOut struct {
	Row      Floats `json:"row"`
	Horizon  Floats `json:"horizon,omitempty"`
	Mean     Floats `json:"mean"`
	Variance Floats `json:"variance"`
	Baseline Floats `json:"baseline"`
	Reading  Floats `json:"reading"` // the expected reading, in the original units

	Exceedance []Floats `json:"exceedance,omitempty"` // for each threshold, the chance of a reading above it
}

const defaultHorizons, mostHorizons, mostStations, mostEvents = 5, 100, 2000, 50

// crossValidate scores a model, as it is given, on readings that it is not shown.
func crossValidate(ctx context.Context, host Host, req validationRequest) (result validationResult, err error) {
	k, err := req.kriger(host)
	if err != nil {
		return result, err
	}
	if req.Horizons != nil {
		req.By = cmp.Or(req.By, "horizon")
	}
	req.By = cmp.Or(req.By, "station")
	v, err := req.validation(k)
	if err != nil {
		return result, err
	}
	outcome, err := k.Validate(ctx, v)
	if err != nil {
		return result, err
	}
	result = validationResult{By: req.By, Level: v.Level, Unit: outcome.Unit, Overall: outcome.Overall, kriging: krigingOf(k, outcome.Notices, req.belowLimit(v.Thresholds))}
	result.BaselineText = report.Baseline(req.By == "horizon", k.Design().HasStations(), len(k.Design().Times) == 1)
	p, clock := &result.Predictions, predict.ClockOf(k.Design(), req.Data.Units)
	for _, column := range []*Floats{&p.Row, &p.Mean, &p.Variance, &p.Baseline, &p.Reading} {
		*column = make(Floats, 0, len(outcome.Folds)*len(outcome.Rows))
	}
	p.Exceedance = make([]Floats, len(v.Thresholds))
	for _, fold := range outcome.Folds {
		for i, chances := range fold.Exceedance {
			p.Exceedance[i] = append(p.Exceedance[i], chances...)
		}
		for _, row := range outcome.Rows {
			p.Row = append(p.Row, float64(row))
		}
		p.Mean, p.Variance = append(p.Mean, fold.Model.Mean...), append(p.Variance, fold.Model.Variance...)
		p.Baseline, p.Reading = append(p.Baseline, fold.Naive...), append(p.Reading, fold.Reading...)
		if req.By == "horizon" {
			result.Horizons = append(result.Horizons, horizonScore{fold.Horizon, predict.Months(clock, fold.Horizon), fold.Score})
			p.Horizon = append(p.Horizon, slices.Repeat([]float64{fold.Horizon}, len(outcome.Rows))...)
		}
	}
	if len(k.Design().Sites) <= mostStations {
		result.Stations = req.stationScores(outcome, k.Design().Dim)
	}
	result.conclude(req.Data.Units)
	return result, nil
}

func (r *validationResult) conclude(units dataset.Units) {
	first := horizonScore{Score: r.Overall}
	if r.Horizons != nil {
		first = r.Horizons[0]
	}
	r.Calibration = first.Calibration(r.Level)
	r.Conclusion = report.CrossValidation{
		Horizon: report.Horizon(first.Horizon, first.Months, units.Time), RMSE: first.Original.Model.RMSE, BaselineRMSE: first.Original.Baseline.RMSE,
		Unit: r.Unit, Baseline: r.BaselineText, Level: r.Level, Coverage: first.Original.Model.Coverage, Calibration: r.Calibration,
	}.Conclusion()
	r.PITShape = r.Overall.Shape()
	r.PITText = r.PITShape.Text()
	r.describe(r.Overall.Events)
	for _, h := range r.Horizons {
		r.describe(h.Events)
	}
}

func (r *validationResult) describe(events []predict.Event) {
	for i, e := range events {
		events[i].Text = report.Event{
			Threshold: e.Threshold, Unit: r.Unit, Frequency: e.Frequency, MeanChance: e.MeanChance, Brier: e.Brier.Model, Baseline: r.BaselineText,
			OverClimatology: e.Skill.Climatology, OverBaseline: e.Skill.Baseline, OverAdvection: e.Skill.Advection,
		}.Text()
	}
}

func (req validationRequest) validation(k *predict.Kriger) (v predict.Validation, err error) {
	v = predict.Validation{Horizons: req.Horizons, From: *cmp.Or(req.From, new(math.Inf(-1))), Sample: *cmp.Or(req.Sample, new(0))}
	v.Set, v.Thresholds = dataset.Exchange(req.Data).Set(), req.Thresholds
	if limit := req.censorAt(); limit != nil && v.Thresholds == nil {
		v.Thresholds = []float64{*limit}
	}
	step, span := predict.ClockOf(k.Design(), req.Data.Units).Step, k.Design().Size.T
	switch {
	case req.By != "station" && req.By != "horizon":
		return v, fault.BadOption.Errorf("by is %q, but must be station or horizon", req.By)
	case req.Sample != nil && v.Sample < 1:
		return v, fault.BadOption.Errorf("sample is %d, but must be at least 1", v.Sample)
	case req.By == "station" && v.Horizons != nil:
		return v, fault.BadOption.Errorf(`horizons goes only with by: "horizon"`)
	case req.By == "station":
	case step == 0:
		return v, fault.TooFewData.Errorf(`the data has only one time, so there is nothing to forecast: use by: "station"`)
	case v.Horizons == nil:
		for i := 1.0; i == 1 || i <= defaultHorizons && i*step <= span/2; i++ {
			v.Horizons = append(v.Horizons, i*step)
		}
	case len(v.Horizons) == 0 || len(v.Horizons) > mostHorizons || !(slices.Min(v.Horizons) > 0):
		return v, fault.BadOption.Errorf("horizons must list 1 to %d lengths of time, each greater than 0", mostHorizons)
	}
	v.Level, err = checkLevel(req.Level)
	return v, cmp.Or(err, checkThresholds(v.Thresholds, mostEvents))
}

func (req validationRequest) stationScores(outcome predict.Outcome, dim int) (stations []stationScore) {
	names := req.Data.Sites.NamesByPlace()
	for _, one := range outcome.Sites {
		s := one.Site
		station := stationScore{Name: names[[2]float64{s.X, s.Y}], Place: []float64{s.X, s.Y, s.Z}[:dim], Score: one.Score}
		if longitude, latitude, ok := req.Data.Units.LonLat(s.X, s.Y); ok && dim > 1 {
			station.Degrees = []float64{longitude, latitude}
		}
		stations = append(stations, station)
	}
	return stations
}
