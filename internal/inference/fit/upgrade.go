package fit

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Upgrade gives a fit stored by Driftfield 0.1.0 the codes, notices and headline that it lacks,
// from its numbers. Any other fit stays as it is.
func Upgrade(r *Result) {
	model, invalid := covariance.Compile(r.Model, r.Dimension)
	if r.Stop != "" || invalid != nil || len(r.Terms) != len(r.Model.Terms) {
		return
	}
	if r.Stop = report.Stalled; r.Converged {
		r.Stop = report.Converged
	}
	for _, text := range r.Warnings {
		notice := report.UncodedWarning(text)
		// The warning on doubling is known by being what its facts give. It is a note, as in any other fit.
		if d := r.Doubling; d != nil {
			if coded := report.DoublingMatters(d.Method.Kind == likelihood.Window, d.Method.Count(), d.Change, 0, false); coded.Text == text {
				notice = coded
			}
		}
		r.Notices = append(r.Notices, notice)
	}
	for i := range r.Estimates {
		switch e := &r.Estimates[i]; {
		case e.Fixed || e.StandardError > 0:
		case r.isOnBoundary(e.Path()):
			e.NoteCode = report.NoteBoundary
		case r.Converged: // one that the design hid cannot be told from these
			e.NoteCode = report.NoteUnidentified
		default:
			e.NoteCode = report.NoteNotConverged
		}
	}
	// The data's pairs are not at hand. So lead with the drift that carries the most variance furthest, a clear one first.
	drifts, scores := make([]*uncertainty.Drift, len(r.Terms)), make([]float64, len(r.Terms))
	for _, p := range model.Params {
		for i, b := range r.Boundaries {
			if b.Path() == p.Path {
				r.Boundaries[i].Code = uncertainty.BoundaryCode(p.Role, p.In(model.Theta))
			}
		}
		estimates := slices.DeleteFunc(slices.Clone(r.Estimates), func(e uncertainty.Estimate) bool { return e.Path() != p.Path })
		if term := p.Path.Term; p.Role == param.Velocity && r.Terms[term].Drift != nil && len(estimates) == p.Size {
			d := r.Terms[term].Drift
			d.Upgrade(estimates)
			if drifts[term], scores[term] = d, d.Speed*model.Values(term, param.Variance)[0]; d.Status != report.StatusClear {
				scores[term] = -1 / scores[term]
			}
		}
	}
	r.Drift = uncertainty.NewHeadline(drifts, scores, r.Dimension, dataset.Units{})
}
