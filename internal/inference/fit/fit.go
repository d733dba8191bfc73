// Package fit estimates covariance models by maximum likelihood.
//
// A quick symmetric fit finds the scales of the data, and lagged cross-products suggest
// velocities. Several starts made from those race on a cheap likelihood; the best go on
// to the real one, with the curvature that they found as a preconditioner.
package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Request is a fit to be made.
type Request struct {
	Points []form.Point
	Dim    int
	Values []float64
	Units  dataset.Units

	Terms                    []TermRequest
	FixedNugget, StartNugget *float64
	Trend                    likelihood.Trend
	Method                   likelihood.Method
	REML                     bool

	Peers  func() []likelihood.Peer // may be nil
	Report func(Progress)           // may be nil
}

// fitter is the state of one fit.
type fitter struct {
	Request
	ctx      context.Context
	data     *likelihood.Data
	pool     *likelihood.Pool
	progress *tracker
	extent   scales
	unseen   map[key]bool // parameters on which the likelihood does not depend
	remarks  report.Remarks
	// sharedQuick is the cheap likelihood, where one serves every start.
	sharedQuick likelihood.Likelihood
	err         error
}

// key names a parameter of a term, or with the term −1 the nugget.
type key struct {
	term int
	name string
}

// Fit estimates a model.
func Fit(ctx context.Context, request Request) (Result, error) {
	f, err := newFitter(ctx, request)
	if err != nil {
		return Result{}, err
	}
	return f.finish(f.explore())
}

// shortlist is what the cheap likelihoods have found.
type shortlist struct {
	space      *space
	candidates []candidate // the best first
	starts     []Start
}

func (f *fitter) explore() shortlist {
	s, candidates := f.starts()
	f.progress.begin("Trying several starts", 0.08, 0.5, 70*len(candidates))
	for i := range candidates {
		f.race(s, &candidates[i])
	}
	starts := standings(candidates)
	return shortlist{s, f.semifinal(s, survivors(candidates, f.margin(), 3)), starts}
}

func (f *fitter) finish(list shortlist) (Result, error) {
	best, o, method := f.final(list.space, list.candidates)
	if f.err != nil {
		return Result{}, f.err
	}
	if math.IsInf(best.f, 1) {
		return Result{}, fmt.Errorf("no start could be evaluated: %w", likelihood.ErrSingular)
	}
	result := o.report(best, method)
	result.Starts = list.starts
	return result, f.err
}

// isHeld reports whether a parameter is fixed, or held because the data say nothing of it.
func (f *fitter) isHeld(term int, name string) bool {
	return f.isFixed(term, name) || f.unseen[key{term, name}]
}

func (f *fitter) isFixed(term int, name string) bool {
	if term < 0 {
		return f.FixedNugget != nil
	}
	return f.Terms[term].Fixed[name] != nil
}

// typicalScales returns the sizes of a model's largest term, given its mean log density.
func (f *fitter) typicalScales(model kernels.Model, logDensity float64) scales {
	term := slices.MaxFunc(model.Terms, func(a, b kernels.Term) int { return cmp.Compare(a.Params["variance"][0], b.Params["variance"][0]) })
	length, duration := f.data.Scales(term, nil)
	return scales{
		variance: covariance.Variance(model),
		surprise: max(1e-6, min(math.Exp(-2*logDensity-1)/(2*math.Pi*covariance.Variance(model)), 1)),
		length:   min(cmp.Or(length, f.extent.length), f.extent.length),
		duration: min(max(duration, f.timeStep()/2), f.extent.duration),
	}
}

// build returns a likelihood, or records why there is none.
func (f *fitter) build(m likelihood.Method, model kernels.Model) (likelihood.Likelihood, likelihood.Method) {
	if f.err != nil {
		return nil, m
	}
	l, m, err := likelihood.New(f.ctx, f.data, m, model, f.pool)
	f.err = err
	return l, m
}

// hasStations reports whether several sites are read often enough to show a memory of their own.
func hasStations(d *design.Design) bool { return len(d.Sites) > 1 && d.HasStations() }

// timeStep is the design's step, or 1 where there is only one time.
func (f *fitter) timeStep() float64 { return cmp.Or(f.data.Step(), 1) }
