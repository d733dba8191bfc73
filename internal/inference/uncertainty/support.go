package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
)

// Support is the evidence that a drift's direction is real, beyond the width of the likelihood's peak.
//
// That width is not enough. Without correlation in the data, the search picks the best of many narrow peaks, each at a
// velocity that links two sites. And in a symmetric field a velocity may stand in for a decay that the family lacks.
type Support struct {
	// Gain is the log-likelihood over that of the model's symmetric twin, in which half of the variance travels the
	// opposite way. The twin decays just as the model does. For a weak drift, twice the gain is χ² under symmetry.
	Gain float64
	// Seen says that the test of symmetry, which needs no model, rejects it toward the same side, and that the model
	// clearly beats its own mirror image. A model too rigid to beat its twin can still show a drift in this way.
	Seen bool
	// Sparse says that the model hardly links neighbouring sites, so that its likelihood has many chance peaks.
	Sparse bool
	// Kurtosis is that of the values, which is 3 for normal ones.
	Kurtosis float64
}

// DecisiveGain needs no second witness. The best of 100,000 chance links gains about 5, and under one
// gain in a hundred exceeds this even where a wrong model triples the statistic.
const DecisiveGain = 15

// isDecisive reports whether the gain alone settles the matter. With heavy tails, a velocity can gain
// much by linking two or three extreme readings, so the bar rises with the kurtosis.
func (s Support) isDecisive() bool {
	const ordinary = 4.5 // a small, correlated sample of normal values seldom has more
	return s.Gain >= DecisiveGain*math.Sqrt(max(1, s.Kurtosis/ordinary))
}

// Suffices reports whether the drift is beyond chance.
func (s Support) Suffices() bool { return s.isDecisive() || s.Seen }

// Kurtosis returns the fourth central moment of some values over the square of the second, or 0 if they do not vary.
func Kurtosis(values []float64) float64 {
	n, size := float64(len(values)), floats.Max(values)-floats.Min(values)
	if size == 0 {
		return 0
	}
	mean, second, fourth := floats.Sum(values)/n, 0.0, 0.0
	for _, v := range values {
		square := (v - mean) / size * ((v - mean) / size)
		second, fourth = second+square, fourth+square*square
	}
	return n * fourth / (second * second)
}

// driftIsVelocity reports whether the patterns of every size share the velocity in a slot.
func (best Optimum) driftIsVelocity(x objective.Slot) bool {
	_, bySize := best.Objective.Space.Shape.Find(x.Path.Term, param.StillSize)
	return !bySize
}

// driftEvidence gathers what is known of the drift of a term, or of one of its several winds, given the errors of its velocity or why it has none.
// The drift may have errors all the same: on a cusp, or on a ridge along which other parameters make up for the velocity.
func (best Optimum) driftEvidence(x objective.Slot, note report.NoteCode, m *margins) evidence {
	space, path := best.Objective.Space, param.Path{Term: x.Path.Term}
	at := func(theta []float64) []float64 { return space.Shape.With(theta).Terms[path.Term].Drift() }
	if len(space.Shape.Winds(path.Term)) > 1 {
		path, at = x.Path, func(theta []float64) []float64 { return slices.Clone(x.In(theta)) }
	}
	e := evidence{departure: at(best.Theta), fixed: x.Hold == objective.Fixed, note: note}
	if x.Hold != objective.Free || isZero(e.departure) {
		return e
	}
	if best.region != nil && (note == report.NoteBoundary || !best.driftIsVelocity(x)) {
		m, e.note = best.driftMargins(x, e.departure, func(w []float64) []float64 { return at(space.Theta(w)) })
	}
	return best.supported(e, m, path)
}

// driftMargins returns those of a drift that depends on the velocity in a slot, or else why it has none.
func (best Optimum) driftMargins(x objective.Slot, drift []float64, q quantity) (*margins, report.NoteCode) {
	m := best.region.margins(q, true)
	if m.adrift > max(mostAdrift*x.Typical(), floats.Norm(drift, 2)) {
		return nil, report.NoteUnidentified
	}
	return &m, ""
}

// supported completes the evidence for a drift with its margins, which may be nil, and with its support.
func (best Optimum) supported(e evidence, m *margins, path param.Path) evidence {
	if m != nil && slices.Min(m.below)+slices.Min(m.above) > 0 {
		e.covariance = m.covariance
	}
	if support, known := best.Support[path]; known {
		// Where the likelihood is one parabola, Wald's statistic is twice the gain. A small sample may
		// exceed that honestly, so a fair gain keeps its errors where the sites are well linked.
		const mismatch, fairGain = 3, 8
		e.support = &support
		isNarrow := e.covariance != nil && e.wald() > mismatch*max(2*support.Gain, chiSquare95[len(e.departure)])
		if isNarrow && !support.Suffices() && (support.Sparse || support.Gain < fairGain) {
			e.note, e.covariance = report.NoteChancePeak, nil
		}
	}
	return e
}
