// Package review judges a finished fit for its reader: what each term contributes, how far its
// approximation and its search can be trusted, and what to fit next.
package review

import (
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// sameOptimum is the gap in log-likelihood within which two starts count as agreeing. It is half of what AIC charges for a parameter.
const sameOptimum = 0.5

// Review is what there is to say about a fit. Its notices are the fit's, and a note on the approximation where none warns of it.
type Review struct {
	Fit           fit.Result     `json:"fit"`              // with every field, whichever version of Driftfield made it
	Terms         []string       `json:"terms"`            // words to follow each term's name
	Approximation string         `json:"approximation"`    // whether twice the neighbours or lags would matter
	Search        string         `json:"search"`           // what the search cost, and how far its starts agree
	MeanIntervals [][]float64    `json:"meanIntervals"`    // 95% intervals: of the constant, and then of each slope
	Truths        []*float64     `json:"truths"`           // the true value of each estimate, where it is known
	Advice        *report.Notice `json:"advice,omitempty"` // the fit to try next
	report.Remarks
}

// New reviews a fit that has every field.
func New(r fit.Result, setting Setting) (Review, error) {
	model, err := covariance.Compile(r.Model, r.Dimension)
	if err != nil {
		return Review{}, err
	}
	v := Review{Fit: r, Search: searchEffort(r), MeanIntervals: meanIntervals(r.Mean), Advice: advise(r, setting)}
	for i, term := range r.Terms {
		drift := ""
		if term.Drift != nil {
			drift = report.DriftInBrief(term.Drift.Reason, term.Drift.Words)
		}
		v.Terms = append(v.Terms, report.TermShare(model.Values(i, param.Variance)[0]/model.Variance(), drift))
	}

	v.Add(r.Notices...)
	approximation, matters := report.NoApproximation(), false
	if r.Doubling != nil {
		matters = r.Doubling.Matters()
		approximation = report.Approximation(r.Method.Kind == likelihood.Window, r.Doubling.Change, matters)
	} else if r.Model.HasFlow() && r.Method.Kind != likelihood.Exact {
		approximation = report.ApproximationUnchecked()
	}
	if v.Approximation = approximation.Text; !matters {
		v.Add(approximation)
	}

	if setting.Truth != nil {
		truth, err := covariance.Compile(*setting.Truth, r.Dimension)
		if err != nil {
			return Review{}, err
		}
		v.Truths = trueValues(r.Estimates, compiled{model, r.Model.Terms}, compiled{truth, setting.Truth.Terms})
	}
	return v, nil
}

func searchEffort(r fit.Result) string {
	agreeing := 0
	for _, start := range r.Starts {
		if start.Behind < sameOptimum {
			agreeing++
		}
	}
	return report.SearchEffort(r.Evaluations, len(r.Starts), agreeing, sameOptimum)
}

func meanIntervals(mean likelihood.Mean) [][]float64 {
	wald := func(value, standardError float64) []float64 {
		return []float64{value - uncertainty.Z95*standardError, value + uncertainty.Z95*standardError}
	}
	intervals := [][]float64{wald(mean.Value, mean.StandardError)}
	for _, c := range mean.Coefficients {
		intervals = append(intervals, wald(c.Value, c.StandardError))
	}
	return intervals
}
