// Package fit searches for the covariance model of greatest likelihood.
//
// A quick symmetric fit finds the scales of the data, and lagged cross-products suggest
// velocities. Several starts made from those race on a cheap likelihood, and the best go on
// to the real one. Each descends by Fisher scoring, with corrections by BFGS. The thresholds
// of every stage are in [objective.Settings].
package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Progress says how far a fit has come.
type Progress = objective.Progress

// Request is a fit to be made.
type Request struct {
	Points   []form.Point
	Dim      int
	Values   []float64
	Censored []bool // marks the values that are limits, at or below which the readings lie; may be nil
	Units    dataset.Units

	Covariates map[string]wire.Floats // in which a flow finds its known winds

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
	*objective.Problem
	defaults *covariance.Model // the requested families, at their default values
	holds    map[param.Path]objective.Hold
	extent   objective.Scales
	remarks  report.Remarks
	survey
	mayChangeMethod bool // no other fit shares it, and the request left it open
	schedule        schedule
	simpler         *Rung // from which one start is taken; may be nil
}

// survey is what a search learns of the data, whatever the terms.
type survey struct {
	pilotModel *covariance.Model
	typical    objective.Scales
	scan       func() driftScan
	witness    func() *diagnose.Witness
	// sharedQuick is the cheap likelihood, where one serves every start.
	sharedQuick likelihood.Likelihood
	quickMethod likelihood.Method
}

// shareWith lets a fit use what another has learnt of the same data.
func (f *fitter) shareWith(other *fitter) { f.Data, f.survey = other.Data, other.survey }

var errNoStart = fmt.Errorf("no start could be evaluated: %w", likelihood.ErrSingular)

// candidate is one start on its way to an optimum.
type candidate struct {
	objective.Iterate
	name string
	on   *objective.Objective // the last that it met
}

// Fit estimates a model.
func Fit(ctx context.Context, request Request) (Result, error) {
	if hasFlow(request.Terms) {
		return fitWithFlow(ctx, request)
	}
	f, err := newFitter(ctx, request)
	if err != nil {
		return Result{}, err
	}
	f.mayChangeMethod = request.Method.IsAuto()
	f.plan(looking, doubling)
	return f.finish(f.explore())
}

// shortlist is what the cheap likelihoods have found.
type shortlist struct {
	space      *objective.Space
	candidates []candidate // the best first
	starts     []Start
}

func (f *fitter) explore() shortlist {
	f.begin(looking, "Looking at the data", 0, 1)
	s, candidates := f.starts()
	for i := range candidates {
		f.begin(racing, "Trying several starts", i, len(candidates))
		f.race(s, &candidates[i], candidates[:i])
	}
	candidates = f.raceSplits(s, candidates)
	starts := standings(candidates)
	return shortlist{s, f.semifinal(s, f.finalists(s, candidates)), starts}
}

func (f *fitter) finish(list shortlist) (Result, error) {
	best, method := f.final(list.space, list.candidates)
	if f.Err == nil && !math.IsInf(best.F, 1) {
		best, method = f.lookFurther(best, method)
	}
	if f.Err != nil {
		return Result{}, f.Err
	}
	if math.IsInf(best.F, 1) {
		return Result{}, errNoStart
	}
	result := f.conclude(best, method)
	result.Starts = list.starts
	f.Progress.Begin(f.Progress.Stage, 1, 1, 1)
	return result, cmp.Or(f.Err, f.Ctx.Err())
}

// withTheta returns a model of the same shape with a copy of θ, which may then be changed in place.
func withTheta(shape *covariance.Model, theta []float64) *covariance.Model {
	model := *shape
	model.Theta = slices.Clone(theta)
	return &model
}

// reach returns the distance and the time over which a term's correlation falls to 0.7.
func (f *fitter) reach(model *covariance.Model, term int) (length, duration float64) {
	return f.Data.Scales(model.With(model.Theta).Terms[term], nil)
}

// typicalScales returns the sizes of a model's largest term, given its mean log density.
func (f *fitter) typicalScales(model *covariance.Model, logDensity float64) objective.Scales {
	var largest param.Param
	for _, p := range model.Params {
		if p.Role == param.Variance && (largest.Size == 0 || model.Theta[p.Offset] > model.Theta[largest.Offset]) {
			largest = p
		}
	}
	length, duration := f.reach(model, largest.Path.Term)
	return objective.Scales{
		Variance:   model.Variance(),
		Innovation: max(1e-6, min(math.Exp(-2*logDensity-1)/(2*math.Pi*model.Variance()), 1)),
		Length:     min(cmp.Or(length, f.extent.Length), f.extent.Length),
		Duration:   min(max(duration, f.timeStep()/2), f.extent.Duration),
	}
}

// hasStations reports whether several sites are read often enough to show a memory of their own.
func hasStations(d *design.Design) bool { return len(d.Sites) > 1 && d.HasStations() }

// timeStep is the design's step, or 1 where there is only one time.
func (f *fitter) timeStep() float64 { return cmp.Or(f.Data.Step(), 1) }
