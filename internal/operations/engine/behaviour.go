package engine

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

type behaviourRequest struct {
	Model     kernels.Model `json:"model"`
	Dimension int           `json:"dimension"`
}

type behaviourResult struct {
	Smoothness smoothnessReport `json:"smoothness"`
	Space      decayReport      `json:"space"`
	Time       decayReport      `json:"time"`              // at one site
	Path       decayReport      `json:"path"`              // travelling with the drift
	Drifts     bool             `json:"drifts"`            // whether that path leaves the site
	Stretch    string           `json:"stretch,omitempty"` // the shape of each term that is not round
	report.Remarks
}

type smoothnessReport struct {
	Derivatives *float64 `json:"derivatives"` // in mean square, in space; null for infinitely many
	Text        string   `json:"text"`
}

// decayReport describes K at the lags x·Direction, as x grows.
type decayReport struct {
	kernels.Decay
	Direction []float64 `json:"direction"`
	Text      string    `json:"text"`
	Label     string    `json:"label"` // for a plot of the predicted decay
}

// behaviour puts a model's smoothness and tails into words.
func behaviour(_ context.Context, _ Host, req behaviourRequest) (behaviourResult, error) {
	b, err := kernels.Describe(req.Model, req.Dimension)
	if err != nil {
		return behaviourResult{}, err
	}
	model, err := covariance.Compile(req.Model, req.Dimension)
	if err != nil {
		return behaviourResult{}, err
	}
	east, later := make([]float64, req.Dimension+1), make([]float64, req.Dimension+1)
	east[0], later[req.Dimension] = 1, 1
	result := behaviourResult{
		Smoothness: smoothnessInWords(b.Smoothness),
		Space:      decayOn(report.TailInSpace, b.Space, east),
		Time:       decayOn(report.TailAtOneSite, b.Site, later),
		Path:       decayOn(report.TailAlongDrift, b.Path, append(b.Velocity, 1)),
		Stretch:    stretchInWords(model, len(req.Model.Terms)),
	}
	if result.Drifts = !slices.Equal(result.Path.Direction, later); !result.Drifts {
		result.Path.Text = result.Time.Text
	} else if b.Path == b.Site {
		result.Path.Text = report.SameTailAlongDrift
	}
	return result, nil
}

// stretchInWords takes x to run east and y north, as the explorer's maps do.
func stretchInWords(model *covariance.Model, terms int) string {
	var sentences []string
	for term := range terms {
		matrix := model.Values(term, param.Anisotropy)
		if matrix == nil {
			continue
		}
		squares, axes := form.Eigen(matrix, model.Dim)
		if ratio := math.Sqrt(squares[0] / squares[model.Dim-1]); ratio > 1+1e-9 {
			direction, _ := compass.Rose{KmPerUnit: []float64{1, 1}}.Axis(axes[0][:model.Dim])
			sentences = append(sentences, report.PatternShape(term+1, terms, ratio, direction))
		}
	}
	return strings.Join(sentences, " ")
}

func smoothnessInWords(order float64) smoothnessReport {
	count := max(0, math.Ceil(order)-1)
	words := smoothnessReport{Text: report.Smoothness(order > 0, count)}
	if !math.IsInf(count, 1) {
		words.Derivatives = &count
	}
	return words
}

func decayOn(line report.TailLine, d kernels.Decay, direction []float64) decayReport {
	text, label := line.Decay(string(d.Kind), d.Exponent, d.LongRange)
	return decayReport{d, direction, text, label}
}
