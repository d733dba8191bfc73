package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

type likelihoodRequest struct {
	Data   dataArg           `json:"data"`
	Model  kernels.Model     `json:"model"`
	Mean   meanArg           `json:"mean"`
	Method likelihood.Method `json:"method"`
	REML   bool              `json:"reml"` // integrates the density over the mean's coefficients
}

// check refuses what it can without the data's layout, which takes seconds for millions of rows.
func (req likelihoodRequest) check() error {
	if req.REML && req.Mean.known != nil {
		return fault.BadOption.Errorf("reml allows for an estimated mean, but the mean is given: leave out one of them")
	}
	return req.Method.Affordable(len(req.Data.X))
}

type likelihoodResult struct {
	LogLikelihood float64           `json:"logLikelihood"` // the full Gaussian one, 2π included; censored readings count by their probability
	Mean          likelihood.Mean   `json:"mean"`
	Method        likelihood.Method `json:"method"` // with every choice made: pass it back to condition on the same sets
	MethodText    string            `json:"methodText"`
	Observations  int               `json:"observations"`
	report.Remarks
}

// logLikelihood evaluates a model as it is given.
func logLikelihood(ctx context.Context, host Host, req likelihoodRequest) (likelihoodResult, error) {
	p, err := req.plan(ctx, host)
	if err != nil {
		return likelihoodResult{}, err
	}
	if !p.data.IsCensored() { // whose last digits depend on where the search for the mean starts
		defer lastPlan.Store(p)
	}
	value, err := p.data.At(ctx, p.likelihood, req.Model, req.REML)
	if err == nil {
		value, err = p.data.AllowForSiteEffects(ctx, value, req.Model, p.method)
	}
	return likelihoodResult{
		LogLikelihood: value.LogLikelihood, Mean: value.Mean, Method: p.method, MethodText: p.data.Describe(p.method), Observations: len(p.data.Points),
	}, err
}

// likelihoodGradient returns the gradient of −2·logLikelihood for a known mean, laid
// out like θ. It lets the benchmarks time a step of a fit.
func likelihoodGradient(ctx context.Context, host Host, req likelihoodRequest) (Floats, error) {
	if req.Mean.known == nil {
		return nil, fault.BadOption.Errorf("the gradient needs a known mean: give mean as a number")
	}
	p, err := req.plan(ctx, host)
	if err != nil {
		return nil, err
	}
	defer lastPlan.Store(p)
	sums, err := p.likelihood.Evaluate(ctx, req.Model, [][]float64{{1}})
	return sums.Gradient, err
}
