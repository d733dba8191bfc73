package engine

import (
	"cmp"
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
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

type validityResult struct {
	Smallest Floats `json:"smallest"` // the smallest eigenvalue at each value
	Valid    bool   `json:"valid"`    // none is negative by more than rounding error
	Text     string `json:"text"`     // the verdict on one value, or where several fail
	report.Remarks
}

const maxValidityValues = 1000

// An eigenvalue of a correlation matrix no further below 0 than this is rounding error.
const eigenvalueRounding = 1e-9

// smallestEigenvalues checks a form or a model at each value of a parameter.
func smallestEigenvalues(ctx context.Context, _ Host, req validityRequest) (result validityResult, err error) {
	if len(req.Values) == 0 || len(req.Values) > maxValidityValues {
		return result, fault.BadOption.Errorf("values holds %d numbers, but must hold 1 to %d", len(req.Values), maxValidityValues)
	}
	check, err := req.check()
	if err != nil {
		return result, err
	}
	var failing []float64
	for _, value := range req.Values {
		smallest, err := check(value)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return result, err
		}
		if result.Smallest = append(result.Smallest, smallest); smallest < -eigenvalueRounding {
			failing = append(failing, value)
		}
	}
	result.Valid, result.Text = len(failing) == 0, report.EigenvalueSweep(failing)
	if len(req.Values) == 1 {
		result.Text = report.EigenvalueVerdict(!result.Valid)
	}
	return result, nil
}

func (req validityRequest) check() (func(value float64) (float64, error), error) {
	switch {
	case (req.Form == "") == (req.Model == nil):
		return nil, fault.BadOption.Errorf("give either a form, or a model with a dimension and a parameter")
	case req.Model != nil:
		return func(value float64) (float64, error) {
			return validity.OfModel(*req.Model, req.Dimension, req.Term, req.Parameter, value)
		}, nil
	}
	form, err := validity.Lookup(req.Form)
	return form.SmallestEigenvalue, err
}
