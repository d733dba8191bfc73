package fit

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

func fitWithFlow(context.Context, Request) (Result, error) {
	return Result{}, fault.Unsupported.Errorf("a flow cannot be fitted: leave it out")
}

func (f *fitter) finishWithFlow(list shortlist, _ likelihood.Method, _ func(Progress)) (Result, error) {
	return f.finish(list)
}

func (f *fitter) settleForFlows(likelihood.Method) error { return nil }
