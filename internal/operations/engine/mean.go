package engine

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// meanArg is the form of the mean in a request: a number, "constant" or {covariates: [names]}.
type meanArg struct {
	known      *float64
	covariates []string
}

// UnmarshalJSON implements json.Unmarshaler.
func (m *meanArg) UnmarshalJSON(text []byte) error {
	var number float64
	var form map[string][]string
	switch {
	case string(text) == `"constant"`:
	case json.Unmarshal(text, &number) == nil:
		m.known = &number
	case json.Unmarshal(text, &form) == nil && len(form) == 1 && form["covariates"] != nil:
		m.covariates = form["covariates"]
	case isFittedMean(text):
		return fault.BadOption.Errorf(`mean is the estimate of a fit, which this call does not take: give its value, "constant" or {covariates: [names]}`)
	default:
		return fault.BadOption.Errorf(`mean is %.80s, but must be a number, "constant" or {covariates: [names]}`, text)
	}
	return nil
}

func isFittedMean(text []byte) bool { return bytes.Contains(text, []byte(`"estimated":`)) }

// meanOfFit returns the form of mean that a result was made with.
func meanOfFit(mean likelihood.Mean) (m meanArg) {
	if !mean.Estimated {
		m.known = &mean.Value
	}
	for _, c := range mean.Coefficients {
		m.covariates = append(m.covariates, c.Name)
	}
	return m
}

// trend finds the covariates among the columns of the argument that errors call owner.
func (m meanArg) trend(owner string, d dataset.Data) (likelihood.Trend, error) {
	trend := likelihood.Trend{Known: m.known}
	columns := d.Regressors()
	for _, name := range d.WithIndicators(m.covariates) {
		if columns[name] == nil {
			return trend, fault.BadData.Errorf("the mean needs the covariate %q, but %s has only %s: add it to %[2]s.covariates",
				name, owner, fault.Quoted(slices.Sorted(maps.Keys(columns))))
		}
		trend.Covariates = append(trend.Covariates, likelihood.Covariate{Name: name, Values: columns[name]})
	}
	return trend, nil
}

// observed returns the data of a request, ready for any likelihood.
func observed(arg dataArg, mean meanArg) (*likelihood.Data, error) {
	d, err := arg.data()
	if err != nil {
		return nil, err
	}
	trend, err := mean.trend("data", d)
	if err != nil {
		return nil, err
	}
	if err := d.CheckEnoughUncensored(); err != nil {
		return nil, err
	}
	layout := likelihood.NewLayout(d.Points(), d.Dim())
	layout.Censor(d.Censored)
	return likelihood.NewData(layout, d.Value, trend)
}
