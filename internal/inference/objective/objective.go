// Package objective is the log-likelihood as a function of unconstrained coordinates, with the
// means to descend it and to measure its curvature. The search for a maximum (package fit) and
// the uncertainty of that maximum (package uncertainty) both work on it.
package objective

import (
	"cmp"
	"context"
	"errors"
	"math"
	"reflect"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Problem is what all the objectives of one fit share.
type Problem struct {
	Settings
	Ctx      context.Context
	Data     *likelihood.Data
	REML     bool
	Pool     *likelihood.Pool
	Progress *Tracker
	Err      error // the first failure that ends the fit
	// Plans, if not nil, keeps the likelihoods that several fits of the same data have in common.
	Plans *[]Plan
}

// Plan is the likelihood of a method that leaves nothing open.
type Plan struct {
	method     likelihood.Method
	likelihood likelihood.Likelihood
}

// Plan returns a likelihood with neighbours that suit a model, and the method as it was settled.
func (p *Problem) Plan(m likelihood.Method, model kernels.Model) (likelihood.Likelihood, likelihood.Method, error) {
	if p.Plans == nil || m.Adapts() {
		return likelihood.New(p.Ctx, p.Data, m, model, p.Pool)
	}
	for _, known := range *p.Plans {
		if reflect.DeepEqual(known.method, m) {
			return known.likelihood, m, nil
		}
	}
	l, m, err := likelihood.New(p.Ctx, p.Data, m, model, p.Pool)
	if err == nil {
		*p.Plans = append(*p.Plans, Plan{m, l})
	}
	return l, m, err
}

// Build is [Problem.Plan], but records why there is no likelihood.
func (p *Problem) Build(m likelihood.Method, model kernels.Model) (l likelihood.Likelihood, settled likelihood.Method) {
	if p.Err != nil {
		return nil, m
	}
	l, settled, p.Err = p.Plan(m, model)
	return l, settled
}

// Main returns the objective of a method on all the data, with neighbours that suit a model.
func (p *Problem) Main(s *Space, m likelihood.Method, model kernels.Model) (*Objective, likelihood.Method) {
	o := &Objective{Problem: p, Space: s, Size: len(p.Data.Points), Tolerance: p.ExactTolerance, IsMain: true}
	if m.Kind == likelihood.Vecchia {
		o.Tolerance = max(p.VecchiaTolerance, p.VecchiaTolerancePerReading*float64(o.Size))
	}
	o.Likelihood, m = p.Build(m, model)
	return o, m
}

// Objective is minus a log-likelihood, as a function of a space's coordinates.
//
// It is +Inf where a block will not factorise, so that the optimiser steps back. Any
// other failure is kept in the problem.
type Objective struct {
	*Problem
	Space      *Space
	Likelihood likelihood.Likelihood
	Size       int     // the observations that it covers
	Tolerance  float64 // a change in log-likelihood too small to pursue
	IsMain     bool    // it is the likelihood that was asked for
	// Penalty, if set, returns a term to add at θ. Given a gradient by θ, it adds its own to that.
	Penalty func(theta, gradient []float64) float64
	// Informer gives the curvature that guides a descent. It may be that of a cheaper likelihood, or nil.
	Informer *likelihood.Informer
	StandIn  *Objective // a cheaper likelihood of all the data, for measuring the curvature; may be nil

	// The gradient needs the best mean, which the last evaluation nearly always supplies.
	last likelihood.Value
}

// Point is a place in a space, with the objective there.
type Point struct {
	W         []float64
	F         float64
	Value     likelihood.Value // from which F comes
	Gradient  []float64        // nil until needed
	byTheta   []float64        // the same by θ
	contrasts [][]float64      // with which the gradient was made
}

// Negligible is the gain that counts as none.
func (o *Objective) Negligible() float64 { return o.Slack * o.Tolerance }

// Evaluate returns the likelihood at θ, with its gradient by θ if contrasts are given.
func (o *Objective) Evaluate(theta []float64, contrasts [][]float64) (v likelihood.Value, gradient []float64, ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			o.Err, ok = fault.Internal.Errorf("the fit failed through a fault in Driftfield: %v", cause), false
		}
	}()
	if o.Err == nil {
		o.Err = o.Ctx.Err()
	}
	model := o.Space.Shape.With(theta)
	if o.Err != nil || math.IsNaN(0*floats.Sum(theta)) {
		return v, nil, false
	}
	sums, err := o.Likelihood.Evaluate(o.Ctx, model, contrasts)
	if err != nil {
		// Rounding can carry a parameter out of its domain, which is a wall like any other.
		if _, invalid := covariance.Compile(model, o.Data.Dim); invalid == nil && !errors.Is(err, likelihood.ErrSingular) {
			o.Err = err
		}
		return v, nil, false
	}
	v = o.Data.Value(sums, o.REML)
	if ok = !math.IsNaN(0 * (v.LogLikelihood + floats.Sum(sums.Gradient))); ok {
		o.Progress.evaluated(v.LogLikelihood, o.IsMain)
	}
	return v, sums.Gradient, ok
}

// Succeed lets an objective start with what a cheaper one of the same data has learnt.
func (o *Objective) Succeed(cheaper *Objective) {
	o.Informer = cmp.Or(o.Informer, cheaper.Informer)
	if o.last.Contrasts == nil && cheaper.Size == o.Size {
		o.last = likelihood.Value{LogLikelihood: math.Inf(-1), Contrasts: cheaper.last.Contrasts}
	}
}

// At returns the objective without its gradient.
func (o *Objective) At(w []float64) Point { return o.atMean(w, nil) }

// SlopeAt returns the objective with its gradient.
func (o *Objective) SlopeAt(w []float64) Point {
	if o.last.Contrasts == nil {
		o.last = o.At(w).Value
	}
	p := o.atMean(w, o.last.Contrasts)
	gained := p.Value.LogLikelihood - o.last.LogLikelihood
	if p.Gradient == nil || o.Penalty == nil && gained < -o.RejectedLoss {
		return p
	}
	moved := p.Value.Miss(o.last.Contrasts) > max(o.StaleMean*math.Sqrt(o.Tolerance), o.StaleMeanShare*floats.Norm(p.Gradient, 2))
	if o.last = p.Value; moved {
		p = o.atMean(w, p.Value.Contrasts)
	}
	return p
}

// atMean returns the objective and, given the contrasts that hold the mean at a value, its gradient.
func (o *Objective) atMean(w []float64, contrasts [][]float64) Point {
	theta := o.Space.Theta(w)
	v, gradient, ok := o.Evaluate(theta, contrasts)
	if !ok {
		return Point{W: w, F: math.Inf(1)}
	}
	floats.Scale(0.5, gradient)
	p := Point{W: w, F: -v.LogLikelihood, Value: v, byTheta: gradient, contrasts: contrasts}
	if o.Penalty != nil {
		p.F += o.Penalty(theta, gradient)
	}
	if contrasts != nil {
		for _, row := range o.Space.Jacobian(w) {
			p.Gradient = append(p.Gradient, floats.Dot(row, gradient))
		}
	}
	return p
}
