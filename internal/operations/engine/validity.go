package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/driftfield/driftfield/internal/model/validity"
	"github.com/driftfield/driftfield/kernels"
)

// validityRequest names a form, or else a parameter of one term of a model.
type validityRequest struct {
	Form      string         `json:"form"`
	Model     *kernels.Model `json:"model"`
	Dimension int            `json:"dimension"`
	Term      int            `json:"term"`
	Parameter string         `json:"parameter"`
	Values    Floats         `json:"values"`
}

const maxValidityValues = 1000

// smallestEigenvalues checks a form or a model at each value of a parameter.
func smallestEigenvalues(ctx context.Context, _ Host, req validityRequest) (Floats, error) {
	if len(req.Values) == 0 || len(req.Values) > maxValidityValues {
		return nil, fmt.Errorf("values holds %d numbers, but must hold 1 to %d", len(req.Values), maxValidityValues)
	}
	check, err := req.check()
	if err != nil {
		return nil, err
	}
	smallest := make(Floats, len(req.Values))
	for i, value := range req.Values {
		smallest[i], err = check(value)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return smallest, nil
}

func (req validityRequest) check() (func(value float64) (float64, error), error) {
	switch {
	case (req.Form == "") == (req.Model == nil):
		return nil, errors.New("give either a form, or a model with a dimension and a parameter")
	case req.Model != nil:
		return func(value float64) (float64, error) {
			return validity.OfModel(*req.Model, req.Dimension, req.Term, req.Parameter, value)
		}, nil
	}
	form, err := validity.Lookup(req.Form)
	return form.SmallestEigenvalue, err
}
