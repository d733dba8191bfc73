package fit

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// objective is minus a log-likelihood, as a function of a space's coordinates.
//
// It is +Inf where a block will not factorise, so that the optimiser steps back. Any
// other failure is kept in the fitter, and ends the fit.
type objective struct {
	*fitter
	space      *space
	likelihood likelihood.Likelihood
	measures   []neighbors.Measure // of a sample
	size       int                 // the observations that it covers
	tolerance  float64             // a change in log-likelihood too small to pursue
	isMain     bool
	penalty    *penalty
	standIn    *objective // on fewer neighbours, for measuring the curvature; may be nil

	// The gradient needs the best mean, which the last evaluation nearly always supplies.
	last likelihood.Value
}

// point is a place in a space, with the objective there.
type point struct {
	w         []float64
	f         float64
	gradient  []float64   // nil until needed
	contrasts [][]float64 // with which the gradient was made
}

func (o *objective) evaluate(model kernels.Model, contrasts [][]float64) (sums likelihood.Sums, v likelihood.Value, ok bool) {
	defer func() { // gonum calls this on a goroutine of its own
		if cause := recover(); cause != nil {
			o.err, ok = fmt.Errorf("the fit failed through a fault in Driftfield: %v", cause), false
		}
	}()
	if o.err == nil {
		o.err = o.ctx.Err()
	}
	if _, invalid := kernels.New(model, o.space.dim); invalid != nil || o.err != nil {
		return sums, v, false
	}
	sums, err := o.likelihood.Evaluate(o.ctx, model, contrasts)
	if err != nil {
		if !errors.Is(err, likelihood.ErrSingular) {
			o.err = err
		}
		return sums, v, false
	}
	v = o.data.Value(sums, o.REML)
	if ok = !math.IsNaN(0 * (v.LogLikelihood + floats.Sum(sums.Gradient))); ok {
		o.progress.evaluated(v.LogLikelihood, o.isMain)
	}
	return sums, v, ok
}

// at returns the objective without its gradient.
func (o *objective) at(w []float64) point {
	model := o.space.model(w)
	_, v, ok := o.evaluate(model, nil)
	if !ok {
		return point{w: w, f: math.Inf(1)}
	}
	return point{w: w, f: o.penalty.add(model, nil) - v.LogLikelihood}
}

// slopeAt returns the objective with its gradient.
func (o *objective) slopeAt(w []float64) point {
	if o.last.Contrasts == nil {
		_, o.last, _ = o.evaluate(o.space.model(w), nil)
	}
	p, v := o.slopeWith(w, o.last.Contrasts)
	if p.gradient == nil || o.penalty == nil && v.LogLikelihood < o.last.LogLikelihood-5 { // a step that will be taken back
		return p
	}
	moved := v.Miss(o.last.Contrasts) > max(3*math.Sqrt(o.tolerance), floats.Norm(p.gradient, 2)/300)
	if o.last = v; moved {
		p, _ = o.slopeWith(w, v.Contrasts)
	}
	return p
}

func (o *objective) slopeWith(w []float64, contrasts [][]float64) (point, likelihood.Value) {
	model := o.space.model(w)
	sums, v, ok := o.evaluate(model, contrasts)
	if !ok || sums.Gradient == nil {
		return point{w: w, f: math.Inf(1)}, v
	}
	floats.Scale(0.5, sums.Gradient)
	p := point{w: w, f: o.penalty.add(model, sums.Gradient) - v.LogLikelihood, contrasts: contrasts}
	for _, row := range o.space.jacobian(w) {
		p.gradient = append(p.gradient, floats.Dot(row, sums.Gradient))
	}
	return p, v
}
