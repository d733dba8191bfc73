package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/kernels"
)

type behaviourRequest struct {
	Model     kernels.Model `json:"model"`
	Dimension int           `json:"dimension"`
}

type behaviourResult struct {
	Smoothness smoothnessReport `json:"smoothness"`
	Space      decayReport      `json:"space"`
	Time       decayReport      `json:"time"` // at one site
	Path       decayReport      `json:"path"` // travelling with the drift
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
}

// behaviour puts a model's smoothness and tails into words.
func behaviour(_ context.Context, _ Host, req behaviourRequest) (behaviourResult, error) {
	b, err := kernels.Describe(req.Model, req.Dimension)
	if err != nil {
		return behaviourResult{}, err
	}
	east, later := make([]float64, req.Dimension+1), make([]float64, req.Dimension+1)
	east[0], later[req.Dimension] = 1, 1
	const unbounded, longMemory = "too slowly to have a finite integral: the dependence is long-range", "which is long memory"
	result := behaviourResult{
		Smoothness: smoothnessInWords(b.Smoothness),
		Space:      decayReport{b.Space, east, decayInWords(b.Space, "Correlation", "distance", unbounded)},
		Time:       decayReport{b.Site, later, decayInWords(b.Site, "At one place, correlation", "time", longMemory)},
		Path:       decayReport{b.Path, append(b.Velocity, 1), decayInWords(b.Path, "Following the drift, it", "time", longMemory)},
	}
	if slices.Equal(result.Path.Direction, later) {
		result.Path.Text = result.Time.Text
	} else if b.Path == b.Site {
		result.Path.Text = "Following the drift, the rate is the same."
	}
	return result, nil
}

func smoothnessInWords(order float64) smoothnessReport {
	if math.IsInf(order, 1) {
		return smoothnessReport{nil, "The field is perfectly smooth in space: it has derivatives of every order."}
	}
	count := max(0, math.Ceil(order)-1)
	text := fmt.Sprintf("The field is smooth in space: it has %.6g derivatives in mean square, and no more.", count)
	switch {
	case order == 0:
		text = "The field is not continuous in space: two places differ, however close they are."
	case count == 0:
		text = "The field is continuous but jagged in space: it has no slope, however closely you look."
	case count == 1:
		text = "The field has a slope in space, but no curvature: it has one derivative in mean square."
	}
	return smoothnessReport{&count, text}
}

func decayInWords(d kernels.Decay, subject, lag, ifLongRange string) string {
	var how string
	switch d.Kind {
	case kernels.NoDecay:
		return subject + " never dies away."
	case kernels.ImmediateDecay:
		return fmt.Sprintf("%s is 0 at any %s at all.", subject, lag)
	case kernels.PowerDecay:
		how = fmt.Sprintf("as %s to the power −%s", lag, threeDigits(d.Exponent))
	case kernels.LogNormalDecay:
		how = fmt.Sprintf("faster than any power of %s, but more slowly than an exponential", lag)
	default:
		how = exponentialInWords(d, lag)
	}
	if d.LongRange {
		how += ", " + ifLongRange
	}
	return fmt.Sprintf("%s falls %s.", subject, how)
}

func exponentialInWords(d kernels.Decay, lag string) string {
	switch d.Exponent {
	case 1:
		return "exponentially with " + lag
	case 2:
		return fmt.Sprintf("like a bell curve, exponentially in the square of %s", lag)
	}
	return fmt.Sprintf("exponentially in %s to the power %s", lag, threeDigits(d.Exponent))
}

func threeDigits(x float64) string { return strings.ReplaceAll(fmt.Sprintf("%.3g", x), "-", "−") }
