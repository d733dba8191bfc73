package engine

import (
	"context"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

type velocityRequest struct {
	Model *kernels.Model `json:"model"`
	Fit   *fit.Result    `json:"fit"` // in place of model, for standard errors too
	At    dataArg        `json:"at" ts:"Points"`
	// Term counts from 0. By default it is the first that has a flow, or else the one whose drift a fit reports.
	Term  *int           `json:"term"`
	Units *dataset.Units `json:"units"` // those of the data, for speeds on the ground and bearings; by default those of at
}

type velocityResult struct {
	flow.Velocities
	Term int `json:"term"` // whose velocity it is
}

// velocityAt gives the drift of one term at some points.
func velocityAt(_ context.Context, _ Host, req velocityRequest) (result velocityResult, err error) {
	if (req.Model == nil) == (req.Fit == nil) {
		return result, fault.BadOption.Errorf("velocity needs either model, or fit for standard errors too")
	} else if req.Fit != nil {
		req.Model = &req.Fit.Model
	}
	at, err := req.At.points("at")
	if err != nil {
		return result, err
	}
	if _, err = covariance.Compile(*req.Model, at.Dim()); err != nil {
		return result, err
	}
	if result.Term, err = req.term(); err != nil {
		return result, err
	}
	points, units := at.Points(), req.At.Units
	alone, err := covariance.WithWinds(kernels.Model{Terms: req.Model.Terms[result.Term:][:1]}, "at", points, at.Regressors())
	if err != nil {
		return result, err
	}
	var errors []float64
	if req.Fit != nil {
		errors = req.Fit.VelocityCovariance(result.Term)
	}
	if req.Units != nil {
		units = *req.Units
	}
	if result.Velocities, err = flow.VelocitiesAt(alone.Terms[0], errors, points, units); req.Fit != nil && errors == nil {
		result.Add(report.VelocityWithoutErrors())
	}
	return result, err
}

// term takes a valid model.
func (req velocityRequest) term() (int, error) {
	terms := req.Model.Terms
	moves := func(t kernels.Term) bool { return t.Drift() != nil }
	has := func(term *int) bool { return term != nil && *term >= 0 && *term < len(terms) && moves(terms[*term]) }
	switch flowing := slices.IndexFunc(terms, func(t kernels.Term) bool { return t.Flow != nil }); {
	case has(req.Term):
		return *req.Term, nil
	case req.Term != nil:
		return 0, fault.BadOption.Optionf("term", "must be one of the model's %d terms that has a velocity", len(terms))
	case flowing >= 0:
		return flowing, nil
	case req.Fit != nil && has(req.Fit.Drift.Term):
		return *req.Fit.Drift.Term, nil
	case slices.ContainsFunc(terms, moves):
		return slices.IndexFunc(terms, moves), nil
	}
	return 0, fault.BadModel.Errorf("no term of the model has a velocity: use a family that drifts, such as l-matern")
}
