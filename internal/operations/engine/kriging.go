package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// krigingMean is a form of the mean, or else the mean that a fit reports, taken as known.
type krigingMean struct {
	meanArg
	slopes []likelihood.Coefficient
}

// UnmarshalJSON implements json.Unmarshaler.
func (m *krigingMean) UnmarshalJSON(text []byte) error {
	if !isFittedMean(text) {
		return m.meanArg.UnmarshalJSON(text)
	}
	var fitted likelihood.Mean
	if err := wire.Decode(wire.Message{JSON: text}, &fitted); err != nil {
		return fmt.Errorf("in mean, %w", err)
	}
	m.meanArg, m.slopes = meanOfFit(fitted), fitted.Coefficients
	m.known = &fitted.Value
	return nil
}

// krigingRequest is what every operation that conditions on data is given.
type krigingRequest struct {
	Data   dataArg           `json:"data"`
	Model  kernels.Model     `json:"model"`
	Mean   krigingMean       `json:"mean"` // a form to estimate from the data, or the mean of a fit, to be taken as known
	Method likelihood.Method `json:"method"`
}

// kriging says how a result was conditioned on the data.
type kriging struct {
	Method     likelihood.Method `json:"method"`
	MethodText string            `json:"methodText"`
	report.Remarks
}

func krigingOf(k *predict.Kriger, notices ...[]report.Notice) kriging {
	method, text := k.Method()
	how := kriging{Method: method, MethodText: text}
	how.Add(k.Notices()...)
	how.Add(slices.Concat(notices...)...)
	return how
}

func (req krigingRequest) kriger(host Host) (*predict.Kriger, error) {
	if err := req.Method.Affordable(len(req.Data.X)); err != nil {
		return nil, err
	}
	d, err := req.Data.data()
	if err != nil {
		return nil, err
	}
	trend, err := req.Mean.trend("data", d)
	if err != nil {
		return nil, err
	}
	layout := likelihood.NewLayout(d.Points(), d.Dim())
	layout.Censor(d.Censored)
	k, err := predict.New(layout, d.Value, trend, req.Model, req.Method)
	if err != nil {
		return nil, err
	}
	progress := throttled(host)
	k.Slopes = req.Mean.slopes
	k.Report, k.Peers = func(stage string, fraction float64) { progress(Progress{Stage: stage, Fraction: fraction}) }, host.Peers
	return k, nil
}

// targets is where to predict, with the mean's covariates there.
type targets struct {
	dataset.Data
	trend   likelihood.Trend
	notices []report.Notice
}

// targets checks some points against the data. A covariate that they lack is interpolated,
// if it is a property of the stations.
func (req krigingRequest) targets(observed *design.Design, arg dataArg) (at targets, err error) {
	data := dataset.Exchange(req.Data).Data()
	req.Mean.covariates = data.WithIndicators(req.Mean.covariates)
	if at.Data, err = arg.timedLike(req.Data.Units).points("at"); err != nil {
		return at, err
	}
	if at.Dim() != data.Dim() {
		names := []string{"x", "x and y", "x, y and z"}
		return at, fault.BadData.Errorf("data has %s, but at has %s: give both the same coordinates", names[data.Dim()-1], names[at.Dim()-1])
	}
	at.notices = predict.Outside(observed, req.Data.Units, at.Points())
	filled := at.Data
	filled.Covariates = map[string]Floats{}
	maps.Copy(filled.Covariates, at.Covariates)
	for _, name := range req.Mean.covariates {
		if filled.Covariates[name] == nil {
			if values, notices, ok := prepare.StationCovariate(data, name, at.Data); ok {
				filled.Covariates[name], at.notices = values, append(at.notices, notices...)
			}
		}
	}
	at.trend, err = req.Mean.trend("at", filled)
	return at, err
}

// restoration returns the way back to the original units, or else says why values stay as they are.
func (req krigingRequest) restoration(at dataset.Data) prepare.Restoration {
	back, err := prepare.Restore(req.Data.Recipe, at)
	if err != nil || req.Data.Recipe == nil {
		back, _ = prepare.Restore(nil, at)
		back.Unit = req.Data.Units.Value
	}
	if err != nil {
		back.Notices = []report.Notice{report.NotRestored(err)}
	}
	return back
}
