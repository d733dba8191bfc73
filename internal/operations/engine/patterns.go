package engine

import (
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

type patternsRequest struct {
	Model     kernels.Model `json:"model"`
	Dimension int           `json:"dimension"`
	Units     dataset.Units `json:"units,omitzero"`
}

type patternsResult struct {
	Terms []termPatterns `json:"terms"` // one for each term of the model
	report.Remarks
}

type termPatterns struct {
	Pace float64 `json:"pace"` // the drift as a share of the parameter `velocity`: 1 unless small patterns lag behind
	// BySize is absent unless the term is a cascade or one of its special cases.
	BySize *uncertainty.Patterns `json:"bySize,omitempty"`
	Drift  float64               `json:"drift"` // the mean of those speeds, weighted by variance
	Text   string                `json:"text"`  // all this in words; empty without `bySize`
}

// patternsBySize says how the motion of each term depends on the size of a pattern.
func patternsBySize(_ context.Context, _ Host, req patternsRequest) (result patternsResult, err error) {
	model, err := covariance.Compile(req.Model, req.Dimension)
	if err != nil {
		return result, err
	}
	units := dataset.Units{Length: req.Units.Length, Time: req.Units.Time} // lags are drawn as the model has them
	for i, term := range model.With(model.Theta).Terms {
		about := termPatterns{Pace: 1}
		if cascade, ok := asCascade(term, req.Dimension); ok {
			about.BySize = uncertainty.NewPatterns(cascade, req.Dimension, units)
			cascade.Params["velocity"] = []float64{1}
			about.Pace = cascade.Drift()[0]
			about.Drift = about.Pace * floats.Norm(model.Values(i, param.Velocity), 2)
			about.Text = report.PatternsAndDrift(about.BySize.Text, about.Pace < 1-1e-9, about.Drift, about.BySize.SpeedUnit)
		}
		result.Terms = append(result.Terms, about)
	}
	return result, nil
}

// asCascade returns a copy of a term as the cascade that equals it, if one does.
func asCascade(term kernels.Term, dim int) (kernels.Term, bool) {
	p := kernels.Params{"spread": make([]float64, dim*dim), "lifetimePower": {0}, "stillSize": {0}}
	maps.Copy(p, term.Params)
	if term.Family == "cox-isham" {
		length := p["range"][0]
		floats.ScaleTo(p["spread"], 1/(2*p["smoothness"][0]*length*length), p["velocityCovariance"])
		p["lifetimePower"][0] = 1
		delete(p, "velocityCovariance")
	}
	return kernels.Term{Family: "l-cascade", Params: p}, slices.Contains([]string{"l-cascade", "l-matern", "frozen-matern", "cox-isham"}, term.Family)
}
