package engine

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// plan is a likelihood that is ready to evaluate, with the request that it was made for.
type plan struct {
	request    likelihoodRequest
	data       *likelihood.Data
	method     likelihood.Method
	likelihood likelihood.Likelihood
	pool       likelihood.Pool
}

// lastPlan spares a caller who tries many models on one data set, as an optimiser or a
// sampler does, the ordering and the search. A call takes it out while it is in use.
var lastPlan atomic.Pointer[plan]

// plan returns the request's likelihood: the last one, wherever a new one would equal it.
func (req likelihoodRequest) plan(ctx context.Context, host Host) (p *plan, err error) {
	req.Data = req.Data.training().withoutCopies(req.Method)
	if err := req.check(); err != nil {
		return nil, err
	}
	if p = lastPlan.Swap(nil); p == nil || !req.sameData(p.request) {
		p = &plan{request: req}
		if p.data, err = observed(req.Data, req.Mean); err != nil {
			return nil, err
		}
	}
	report := throttled(host)
	p.pool = likelihood.Pool{Peers: host.Peers, Progress: func(fraction float64) {
		report(Progress{Stage: "Computing the likelihood", Fraction: fraction})
	}}
	p.pool.Progress(0)
	method, err := p.data.Complete(req.Method, req.Model)
	if err == nil && (p.likelihood == nil || !reflect.DeepEqual(method, p.method)) {
		p.likelihood = nil // so that the old one can be collected meanwhile
		p.likelihood, p.method, err = likelihood.New(ctx, p.data, method, req.Model, &p.pool)
	}
	return p, err
}

func (req likelihoodRequest) sameData(other likelihoodRequest) bool {
	a, b := req.Data, other.Data
	return slices.EqualFunc([]Floats{a.X, a.Y, a.Z, a.T, a.Value, a.Censored}, []Floats{b.X, b.Y, b.Z, b.T, b.Value, b.Censored}, slices.Equal) &&
		maps.EqualFunc(a.Covariates, b.Covariates, slices.Equal) && reflect.DeepEqual(req.Mean, other.Mean)
}
