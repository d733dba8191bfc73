package engine

import (
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

func init() { registerFitting("convergence", convergence) }

type convergenceRequest struct {
	likelihoodRequest
	Exact bool `json:"exact"`
}

type convergenceResult struct {
	Kind           string    `json:"kind"`
	Counts         []int     `json:"counts"`
	LogLikelihoods []float64 `json:"logLikelihoods"`
	Exact          *float64  `json:"exact,omitempty"`
	ExactSeconds   *float64  `json:"exactSeconds,omitempty"`
}

// quickExact is the seconds below which the exact value is computed unasked.
const quickExact = 2

// convergence evaluates a model with more and more neighbours or lags.
func convergence(ctx context.Context, host Host, req convergenceRequest) (convergenceResult, error) {
	if req.REML && req.Mean.known != nil {
		return convergenceResult{}, errKnownMean
	}
	lastPlan.Store(nil)
	data, err := observed(req.Data, req.Mean)
	if err != nil {
		return convergenceResult{}, err
	}
	if _, err := kernels.New(req.Model, data.Dim); err != nil {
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
	report := throttled(host)
	for i, m := range methods {
		// Each rung takes about as long as all before it.
		from := math.Ldexp(1, i-len(methods))
		progress := func(fraction float64) {
			report(Progress{Stage: data.Describe(m), Fraction: from * (1 + fraction)})
		}
		progress(0)
		value, _, err := data.Compute(ctx, m, req.Model, req.REML, &likelihood.Pool{Peers: host.Peers, Progress: progress})
		if err != nil {
			return convergenceResult{}, err
		}
		if m.Kind == likelihood.Exact {
			result.Exact = &value.LogLikelihood
		} else {
			result.Counts, result.LogLikelihoods = append(result.Counts, m.Count()), append(result.LogLikelihoods, value.LogLikelihood)
		}
	}
	return result, nil
}
