package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

type convergenceRequest struct {
	likelihoodRequest
	Exact bool `json:"exact"` // computes the exact value too, however long that takes
}

type convergenceResult struct {
	Kind           string    `json:"kind"`
	Counts         []int     `json:"counts"` // of neighbours or lags
	LogLikelihoods []float64 `json:"logLikelihoods"`
	Exact          *float64  `json:"exact,omitempty"`        // if it was asked for, or is quick
	ExactSeconds   *float64  `json:"exactSeconds,omitempty"` // a rough time for the exact value; absent where it is out of reach
	report.Remarks
}

// quickExact is the seconds below which the exact value is computed unasked.
const quickExact = 2

// convergence evaluates a model with more and more neighbours or lags.
func convergence(ctx context.Context, host Host, req convergenceRequest) (convergenceResult, error) {
	req.Data = req.Data.training().withoutCopies(req.Method)
	if err := req.check(); err != nil {
		return convergenceResult{}, err
	}
	lastPlan.Store(nil)
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return convergenceResult{}, err
	}
	methods, err := data.Ladder(req.Method, req.Model)
	if err != nil {
		return convergenceResult{}, err
	}
	result := convergenceResult{Kind: methods[0].Kind}
	if seconds, possible := data.ExactSeconds(); possible {
		if result.ExactSeconds = &seconds; req.Exact || seconds < quickExact {
			methods = append(methods, likelihood.Method{Kind: likelihood.Exact})
		}
	}
	tell := throttled(host)
	var done, total float64 // the rungs share the bar by their estimated seconds
	for _, m := range methods {
		total += data.Seconds(m)
	}
	for _, m := range methods {
		stage, seconds := data.Describe(m), data.Seconds(m)
		progress := func(fraction float64) { tell(Progress{Stage: stage, Fraction: (done + fraction*seconds) / total}) }
		progress(0)
		value, _, err := data.Compute(ctx, m, req.Model, req.REML, &likelihood.Pool{Peers: host.Peers, Progress: progress})
		if err != nil {
			return convergenceResult{}, err
		}
		done += seconds
		if m.Kind == likelihood.Exact {
			result.Exact = &value.LogLikelihood
		} else {
			result.Counts, result.LogLikelihoods = append(result.Counts, m.Count()), append(result.LogLikelihoods, value.LogLikelihood)
		}
	}
	return result, nil
}
