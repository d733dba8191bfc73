package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Z95 is the half-width of a normal 95% interval, in standard errors.
const Z95 = 1.959963984540054

// chiSquare95 holds the 95% points of χ², by degrees of freedom.
var chiSquare95 = [...]float64{1: Z95 * Z95, 5.991464547107979, 7.814727903251179, 9.487729036781154, 11.070497693516351}

// BeatsMirror reports whether a drift in dim dimensions gains clearly over the opposite drift. For a weak one, half that gain is χ² under symmetry.
func BeatsMirror(gain float64, dim int) bool { return gain/2 >= chiSquare95[dim] }

// evidence is what a fit knows of a feature of the field, such as a drift.
type evidence struct {
	departure  []float64 // the estimate, in coordinates whose origin is the feature's absence
	covariance []float64 // of that estimate, in row order; nil if it has no standard error
	fixed      bool
	note       report.NoteCode
	support    *Support // for a drift; nil where only Wald's test can be made
}

// judge is the one place that decides whether a feature is clear: by Wald's test of its absence at 5%, and for a drift by its support too.
func (e evidence) judge() (report.Status, report.Reason) {
	absent := isZero(e.departure)
	switch {
	case e.fixed && absent:
		return report.StatusNone, report.ReasonHeld
	case e.fixed:
		return report.StatusUnclear, report.ReasonHeld
	case e.note == report.NoteUnseen || e.note == report.NoteUnidentified:
		return report.StatusUnclear, report.ReasonUnidentified
	case absent && e.note == report.NoteBoundary:
		return report.StatusNone, report.ReasonAtRest
	case e.support != nil && e.support.isDecisive():
		return report.StatusClear, report.ReasonSignificant
	case e.covariance != nil && e.wald() < chiSquare95[len(e.departure)]:
		return report.StatusUnclear, report.ReasonWithinChance
	case e.support != nil && !e.support.Suffices():
		return report.StatusUnclear, report.ReasonNotAsymmetric
	case e.support == nil && e.covariance == nil:
		return report.StatusUnclear, report.ReasonNoError
	}
	return report.StatusClear, report.ReasonSignificant
}

// wald returns the squared distance of the estimate from the feature's absence, in standard errors.
func (e evidence) wald() (statistic float64) {
	variances, axes := linalg.Eigen(e.covariance, len(e.departure))
	for k, v := range variances {
		statistic += math.Pow(floats.Dot(axes[k], e.departure), 2) / v
	}
	return statistic
}

// sizeInterval is a 95% interval for the size of a feature, from its gradient by the departure.
// It reaches down to 0 unless the feature is clear.
func (e evidence) sizeInterval(size float64, gradient []float64, status report.Status) []float64 {
	variance := 0.0
	for i, c := range e.covariance {
		variance += gradient[i/len(gradient)] * c * gradient[i%len(gradient)]
	}
	margin := Z95 * math.Sqrt(variance)
	if status != report.StatusClear {
		return []float64{0, size + margin}
	}
	return []float64{max(0, size-margin), size + margin}
}
