package uncertainty

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
)

// Wind is one of the prevailing winds of a mixture.
type Wind struct {
	Share float64 `json:"share"` // of the term's variance
	Drift
}

// withShares pairs the drifts of a term's winds with their shares of the variance at θ.
func withShares(drifts []*Drift, winds []covariance.Wind, theta []float64) (all []Wind) {
	total := 0.0
	for _, w := range winds {
		total += w.Weight.In(theta)[0]
	}
	for k, d := range drifts {
		w := Wind{winds[k].Weight.In(theta)[0] / total, *d}
		w.Text = report.WindText(w.Share, d.Text)
		all = append(all, w)
	}
	return all
}

// meanEvidence gathers what is known of the mean of a term's winds.
func (best Optimum) meanEvidence(term int) evidence {
	space := best.Objective.Space
	e := evidence{departure: space.Shape.With(best.Theta).Terms[term].Drift(), fixed: true}
	var free *objective.Slot
	for _, x := range space.Slots {
		switch {
		case x.Path.Term != term || x.Role != param.Velocity || x.Hold == objective.Fixed:
		case x.Hold == objective.Unseen:
			e.fixed, e.note = false, report.NoteUnseen
		default:
			e.fixed, e.note, free = false, report.NoteBoundary, &x
		}
	}
	if free == nil || isZero(e.departure) {
		return e
	}
	var m *margins
	if e.note = report.NoteNotConverged; best.region != nil {
		m, e.note = best.driftMargins(*free, e.departure, func(w []float64) []float64 { return space.Model(w).Terms[term].Drift() })
	}
	return best.supported(e, m, param.Path{Term: term})
}

// weightsAreShares reports whether a term's weights add up to 1, as they do unless one was fixed.
func (best Optimum) weightsAreShares(term int) bool {
	return slices.ContainsFunc(best.Objective.Space.Slots, func(x objective.Slot) bool { return x.Path.Term == term && x.Hold == objective.Implied })
}

// setShareInterval makes the interval of a share on the scale of its log-odds.
func (e *Estimate) setShareInterval() {
	odds, margin := e.Value/(1-e.Value), math.Exp(min(Z95*e.StandardError/(e.Value*(1-e.Value)), 100))
	e.Interval = []float64{1 / (1 + margin/odds), 1 / (1 + 1/(margin*odds))}
}

// NameWinds adds the winds of the leading term, if it has several, to the backing.
func (h *Headline) NameWinds(winds []Wind) {
	var texts []string
	for _, w := range winds {
		texts = append(texts, w.Text)
	}
	if len(texts) > 0 {
		h.Backing = report.WindsBacking(h.Backing, texts)
	}
}
