package engine

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/rank"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// termArg is a term to fit: a family's id, or {family, scale, winds, anisotropic, flow, fixed, start}.
type termArg fit.TermRequest

// UnmarshalJSON implements json.Unmarshaler.
func (t *termArg) UnmarshalJSON(text []byte) error {
	if json.Unmarshal(text, &t.Family) == nil {
		return nil
	}
	if err := wire.Decode(wire.Message{JSON: text}, (*fit.TermRequest)(t)); err != nil {
		return fmt.Errorf("each of terms must be a family's id or {family, scale, winds, anisotropic, flow, fixed, start}: %w", err)
	}
	return nil
}

func termRequests(args []termArg) (terms []fit.TermRequest) {
	for _, t := range args {
		terms = append(terms, fit.TermRequest(t))
	}
	return terms
}

type fitRequest struct {
	Data   dataArg   `json:"data"`
	Terms  []termArg `json:"terms"`
	Nugget struct {
		Fixed *float64 `json:"fixed"`
		Start *float64 `json:"start"`
	} `json:"nugget"`
	Mean   meanArg           `json:"mean"`
	Method likelihood.Method `json:"method"`
	REML   bool              `json:"reml"`
}

// newFitRequest returns the part of a request that does not depend on the terms.
func newFitRequest(host Host, req likelihoodRequest) (fit.Request, error) {
	req.Data = req.Data.training()
	if err := req.check(); err != nil {
		return fit.Request{}, err
	}
	lastPlan.Store(nil)
	d, err := req.Data.data()
	if err == nil {
		err = d.CheckEnoughUncensored()
	}
	if err != nil {
		return fit.Request{}, err
	}
	trend, err := req.Mean.trend("data", d)
	report := throttled(host)
	return fit.Request{
		Points: d.Points(), Dim: d.Dim(), Values: d.Value, Censored: d.Censored, Units: req.Data.Units, Trend: trend, Method: req.Method, REML: req.REML,
		Covariates: d.Regressors(), Peers: host.Peers, Report: func(p fit.Progress) {
			report(Progress{Stage: p.Stage, Fraction: p.Fraction, LogLikelihood: p.LogLikelihood, Evaluations: p.Evaluations})
		},
	}, err
}

// fitModel estimates a sum of terms and a nugget by maximum likelihood.
func fitModel(ctx context.Context, host Host, req fitRequest) (fit.Result, error) {
	request, err := newFitRequest(host, likelihoodRequest{Data: req.Data, Mean: req.Mean, Method: req.Method, REML: req.REML})
	if err != nil {
		return fit.Result{}, err
	}
	request.Terms, request.FixedNugget, request.StartNugget = termRequests(req.Terms), req.Nugget.Fixed, req.Nugget.Start
	result, err := fit.Fit(ctx, request)
	if err != nil {
		return result, err
	}
	err = screenData(req.Data, req.Mean).apply(ctx, request, &result)
	return result, err
}

type compareRequest struct {
	Data       dataArg           `json:"data"`
	Candidates [][]termArg       `json:"candidates"`
	Mean       meanArg           `json:"mean"`
	Method     likelihood.Method `json:"method"`
}

// compare fits several models under one conditioning, and ranks them.
func compare(ctx context.Context, host Host, req compareRequest) (rank.Comparison, error) {
	request, err := newFitRequest(host, likelihoodRequest{Data: req.Data, Mean: req.Mean, Method: req.Method})
	if err != nil {
		return rank.Comparison{}, err
	}
	if req.Candidates != nil && len(req.Candidates) == 0 {
		return rank.Comparison{}, fault.BadOption.Errorf(`candidates is empty: leave it out, or list sums such as [["metric"], ["l-matern", "station"]]`)
	}
	var candidates [][]fit.TermRequest
	for _, terms := range req.Candidates {
		candidates = append(candidates, termRequests(terms))
	}
	var last fit.Progress
	tracked := request
	tracked.Report = func(p fit.Progress) { last = p; request.Report(p) }
	batch, err := fit.CompareInTurn(ctx, tracked, candidates, func(soFar fit.Batch) {
		host.Report(Progress{Stage: last.Stage, Fraction: last.Fraction, Evaluations: last.Evaluations, Best: new(rank.Of(soFar))})
	})
	if err != nil {
		return rank.Comparison{}, err
	}
	s := screenData(req.Data, req.Mean)
	batch.Add(s.notices...)
	for i := range batch.Fits {
		if err := s.apply(ctx, request, &batch.Fits[i]); err != nil {
			return rank.Comparison{}, err
		}
	}
	return rank.Of(batch), nil
}

type profileRequest struct {
	Data dataArg     `json:"data"`
	Fit  *fit.Result `json:"fit"`
	uncertainty.Entry
}

// profile maximises the likelihood of a fit over all its numbers but one.
func profile(ctx context.Context, host Host, req profileRequest) (uncertainty.Profile, error) {
	if req.Fit == nil {
		return uncertainty.Profile{}, fault.BadOption.Errorf("fit is missing: give what the call fit returned")
	}
	request, err := newFitRequest(host, likelihoodRequest{Data: req.Data, Mean: meanOfFit(req.Fit.Mean)})
	if err != nil {
		return uncertainty.Profile{}, err
	}
	return fit.NewProfile(ctx, request, *req.Fit, req.Entry)
}
