package report

import (
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Smoothness describes a field by its number of mean-square derivatives in space, which may be +Inf.
func Smoothness(continuous bool, derivatives float64) string {
	switch {
	case math.IsInf(derivatives, 1):
		return "The field is perfectly smooth in space: it has derivatives of every order."
	case !continuous:
		return "The field is not continuous in space: two places differ, however close they are."
	case derivatives == 0:
		return "The field is continuous but jagged in space: it has no slope, however closely you look."
	case derivatives == 1:
		return "The field has a slope in space, but no curvature: it has one derivative in mean square."
	}
	return fmt.Sprintf("The field is smooth in space: it has %.6g derivatives in mean square, and no more.", derivatives)
}

// PatternShape describes the anisotropy of one of a model's terms, which count from 1.
func PatternShape(term, terms int, ratio float64, direction string) string {
	subject := "Patterns"
	if terms > 1 {
		subject = fmt.Sprintf("The patterns of term %d", term)
	}
	return fmt.Sprintf("%s are %s times as long as they are wide, and lie %s.", subject, numeral.Significant(ratio), direction)
}

// PatternsAndDrift adds the drift to a [PatternsText], where the speed depends on the size.
func PatternsAndDrift(patterns string, bySize bool, drift float64, unit string) string {
	if !bySize || drift == 0 {
		return patterns
	}
	return fmt.Sprintf("%s The drift, which is their mean speed weighted by variance, is %s %s.", patterns, numeral.Significant(drift), unit)
}

// TailLine is a line of lags on which a covariance decays.
type TailLine struct{ subject, lag, ifLongRange string }

// The lines on which a tail is described.
var (
	TailInSpace    = TailLine{"Correlation", "distance", "too slowly to have a finite integral: the dependence is long-range"}
	TailAtOneSite  = TailLine{"At one place, correlation", "time", "which is long memory"}
	TailAlongDrift = TailLine{"Following the drift, it", "time", "which is long memory"}
)

// SameTailAlongDrift stands for the tail along the drift where that is the tail at one site.
const SameTailAlongDrift = "Following the drift, the rate is the same."

// Decay describes a tail, whose kind is a kernels.DecayKind, in a sentence and in a label for its predicted curve.
func (line TailLine) Decay(kind string, exponent float64, longRange bool) (text, label string) {
	power, label := numeral.Significant(exponent), "predicted: "+kind
	var how string
	switch {
	case kind == "none":
		return line.subject + " never dies away.", "predicted slope 0"
	case kind == "immediate":
		return fmt.Sprintf("%s is 0 at any %s at all.", line.subject, line.lag), ""
	case kind == "power":
		how, label = fmt.Sprintf("as %s to the power −%s", line.lag, power), "predicted slope −"+power
	case kind == "log-normal":
		how = fmt.Sprintf("faster than any power of %s, but more slowly than an exponential", line.lag)
	case exponent == 1:
		how = "exponentially with " + line.lag
	case exponent == 2:
		how = "like a bell curve, exponentially in the square of " + line.lag
	default:
		how = fmt.Sprintf("exponentially in %s to the power %s", line.lag, power)
	}
	if longRange {
		how += ", " + line.ifLongRange
	}
	return fmt.Sprintf("%s falls %s.", line.subject, how), label
}

// EigenvalueVerdict says what the smallest eigenvalue of one correlation matrix shows.
func EigenvalueVerdict(negative bool) string {
	if negative {
		return "Negative: this is not a covariance."
	}
	return "Not negative: it passes on this grid."
}

// EigenvalueSweep sums up the values of a parameter at which the smallest eigenvalue is negative.
func EigenvalueSweep(failing []float64) string {
	if len(failing) == 0 {
		return "It is never negative."
	}
	return fmt.Sprintf("It is negative from %.2g to %.2g.", failing[0], failing[len(failing)-1])
}
