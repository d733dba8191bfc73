package fit

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/kernels"
)

// Upgrade gives a fit stored by Driftfield 0.1.0 the codes, notices and headline that it lacks,
// from its numbers. Any other fit stays as it is.
func Upgrade(r *Result) {
	if _, invalid := kernels.New(r.Model, r.Dimension); r.Stop != "" || invalid != nil || len(r.Terms) != len(r.Model.Terms) {
		return
	}
	if r.Stop = report.Stalled; r.Converged {
		r.Stop = report.Converged
	}
	for _, text := range r.Warnings {
		r.Notices = append(r.Notices, report.UncodedWarning(text))
	}
	for i := range r.Estimates {
		e := &r.Estimates[i]
		switch {
		case e.Fixed || e.StandardError > 0:
		case slices.ContainsFunc(r.Boundaries, func(b uncertainty.Boundary) bool {
			return b.Parameter == e.Parameter && *cmp.Or(b.Term, new(-1)) == *cmp.Or(e.Term, new(-1))
		}):
			e.NoteCode = report.NoteBoundary
		case r.Converged: // one that the design hid cannot be told from these
			e.NoteCode = report.NoteUnidentified
		default:
			e.NoteCode = report.NoteNotConverged
		}
	}
	for i, b := range r.Boundaries {
		if b.Term == nil {
			r.Boundaries[i].Code = report.ZeroNugget
		} else if *b.Term >= 0 && *b.Term < len(r.Terms) {
			family, _ := kernels.Lookup(r.Model.Terms[*b.Term].Family)
			for _, p := range family.Parameters {
				if p.Name == b.Parameter {
					r.Boundaries[i].Code = boundaryCode(p, r.Model.Terms[*b.Term].Params[p.Name])
				}
			}
		}
	}
	// The data's pairs are not at hand. So lead with the drift that carries the most variance furthest, a clear one first.
	scores := make([]float64, len(r.Terms))
	for i, term := range r.Terms {
		velocity := slices.DeleteFunc(slices.Clone(r.Estimates), func(e uncertainty.Estimate) bool {
			return e.Term == nil || *e.Term != i || e.Parameter != "velocity"
		})
		if d := term.Drift; d != nil && len(velocity) == r.Dimension {
			d.Upgrade(velocity)
			if scores[i] = d.Speed * r.Model.Terms[i].Params["variance"][0]; d.Status != report.StatusClear {
				scores[i] = -1 / scores[i]
			}
		}
	}
	r.Drift = uncertainty.NewHeadline(r.drifts(), scores, r.Dimension, dataset.Units{})
}
