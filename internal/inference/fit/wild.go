package fit

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// RecheckWithout fits a result's model again without some wild rows of its request's data,
// and withdraws each clear drift that this does not bear out.
func RecheckWithout(ctx context.Context, request Request, rows []int, r *Result) error {
	isClear := func(t Term) bool { return t.Drift != nil && t.Drift.Status == report.StatusClear }
	if len(rows) == 0 || !slices.ContainsFunc(r.Terms, isClear) {
		return nil
	}
	wild := make([]bool, len(request.Values))
	for _, row := range rows {
		wild[row] = true
	}
	request.leaveOut(wild)
	request.Terms, request.Method = r.Requested(), likelihood.Method{} // the first method may need a complete panel
	if listener := request.Report; listener != nil {
		request.Report = func(p Progress) {
			listener(Progress{Stage: "Checking the drift without the wild readings", Fraction: 1, Evaluations: r.Evaluations + p.Evaluations})
		}
	}
	model, err := covariance.Compile(r.Model.WithoutFlow(), r.Dimension)
	if err != nil {
		return err
	}
	tame, _ := Fit(ctx, request) // a fit that fails bears nothing out
	for i, term := range r.Terms {
		if !isClear(term) || slices.ContainsFunc(tame.Terms, func(t Term) bool { return isClear(t) && isAlike(term.Drift, t.Drift) }) {
			continue
		}
		term.Drift.Withdraw()
		for k, e := range r.Estimates {
			if e.StandardError > 0 && velocityOf(model, i, e.Path()) {
				r.Estimates[k] = uncertainty.Estimate{Entry: e.Entry, Value: e.Value, NoteCode: report.NoteChancePeak, Note: report.EstimateNote(report.NoteChancePeak)}
			}
		}
		if *r.Drift.Term == i {
			r.Drift.Drift = *term.Drift
			r.Drift.Verdict, r.Drift.Backing = report.DriftVerdict(r.Drift.Reason, r.Drift.Words, 0)
			// The wild readings explain these.
			r.Remarks = remarksOf(slices.DeleteFunc(r.Notices, func(n report.Notice) bool {
				return n.Code == report.SparseSitesCode || n.Code == report.SymmetryDisagreesCode
			}))
		}
	}
	return ctx.Err()
}

func remarksOf(notices []report.Notice) (r report.Remarks) {
	r.Add(notices...)
	return r
}

// isAlike reports whether a drift is within the margin of another that is clear, or too near to change what one would say of it.
func isAlike(d, other *uncertainty.Drift) bool {
	share := 0.15 // of the speed
	if ends := d.SpeedInterval; ends != nil {
		share = max(share, (ends[1]-d.Speed)/d.Speed)
	}
	return floats.Distance(d.Velocity, other.Velocity, 2) <= share*floats.Norm(d.Velocity, 2)
}

func velocityName(id string) string {
	family, _ := kernels.Lookup(id)
	return family.Parameters[slices.IndexFunc(family.Parameters, func(p kernels.Parameter) bool { return p.Role == param.Velocity })].Name
}
