// Package objective is the log-likelihood as a function of unconstrained coordinates, with the
// means to descend it and to measure its curvature. The search for a maximum (package fit) and
// the uncertainty of that maximum (package uncertainty) both work on it.
package objective

import (
	"context"
	"errors"
	"math"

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
}

// Build returns a likelihood with neighbours that suit a model, or records why there is none.
func (p *Problem) Build(m likelihood.Method, model kernels.Model) (l likelihood.Likelihood, settled likelihood.Method) {
	if p.Err != nil {
		return nil, m
	}
	l, settled, p.Err = likelihood.New(p.Ctx, p.Data, m, model, p.Pool)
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
	StandIn *Objective // on fewer neighbours, for measuring the curvature; may be nil

	// The gradient needs the best mean, which the last evaluation nearly always supplies.
	last likelihood.Value
}

// Point is a place in a space, with the objective there.
type Point struct {
	W         []float64
	F         float64
	Gradient  []float64   // nil until needed
	contrasts [][]float64 // with which the gradient was made
}

// Negligible is the gain that counts as none.
func (o *Objective) Negligible() float64 { return o.Slack * o.Tolerance }

// Evaluate returns the likelihood at θ, with its gradient by θ if contrasts are given.
func (o *Objective) Evaluate(theta []float64, contrasts [][]float64) (v likelihood.Value, gradient []float64, ok bool) {
	defer func() { // gonum calls this on a goroutine of its own
		if cause := recover(); cause != nil {
			o.Err, ok = fault.Internal.Errorf("the fit failed through a fault in Driftfield: %v", cause), false
		}
	}()
	if o.Err == nil {
		o.Err = o.Ctx.Err()
	}
	model := o.Space.Shape.With(theta)
	if _, invalid := covariance.Compile(model, o.Data.Dim); invalid != nil || o.Err != nil {
		return v, nil, false
	}
	sums, err := o.Likelihood.Evaluate(o.Ctx, model, contrasts)
	if err != nil {
		if !errors.Is(err, likelihood.ErrSingular) {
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

// At returns the objective without its gradient.
func (o *Objective) At(w []float64) Point {
	p, _ := o.atMean(w, nil)
	return p
}

// SlopeAt returns the objective with its gradient.
func (o *Objective) SlopeAt(w []float64) Point {
	if o.last.Contrasts == nil {
		_, o.last = o.atMean(w, nil)
	}
	p, v := o.atMean(w, o.last.Contrasts)
	if p.Gradient == nil || o.Penalty == nil && v.LogLikelihood < o.last.LogLikelihood-o.RejectedLoss {
		return p
	}
	moved := v.Miss(o.last.Contrasts) > max(o.StaleMean*math.Sqrt(o.Tolerance), o.StaleMeanShare*floats.Norm(p.Gradient, 2))
	if o.last = v; moved {
		p, _ = o.atMean(w, v.Contrasts)
	}
	return p
}

// atMean returns the objective and, given the contrasts that hold the mean at a value, its gradient.
func (o *Objective) atMean(w []float64, contrasts [][]float64) (Point, likelihood.Value) {
	theta := o.Space.Theta(w)
	v, gradient, ok := o.Evaluate(theta, contrasts)
	if !ok {
		return Point{W: w, F: math.Inf(1)}, v
	}
	floats.Scale(0.5, gradient)
	p := Point{W: w, F: -v.LogLikelihood, contrasts: contrasts}
	if o.Penalty != nil {
		p.F += o.Penalty(theta, gradient)
	}
	if contrasts != nil {
		for _, row := range o.Space.Jacobian(w) {
			p.Gradient = append(p.Gradient, floats.Dot(row, gradient))
		}
	}
	return p, v
}
