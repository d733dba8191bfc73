package engine

import (
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// read aligns the stamps of a file that just miss a regular step. Bare arrays get the same treatment, but only in
// the calls that count in steps: elsewhere the answer for the times as given can be had, and is what was asked for.
// Each method here makes its request an operation.Mender.

func (a *dataArg) align(needsSteps bool) []report.Notice {
	if !needsSteps {
		return nil
	}
	return (*dataset.Exchange)(a).AlignBareTimes()
}

func isWindow(m likelihood.Method) bool { return m.Kind == likelihood.Window }

func (req *designRequest) Mend() []report.Notice     { return req.Data.align(true) }
func (req *recordRequest) Mend() []report.Notice     { return req.Data.align(true) }
func (req *analyseRequest) Mend() []report.Notice    { return req.Data.align(true) }
func (req *likelihoodRequest) Mend() []report.Notice { return req.Data.align(isWindow(req.Method)) }
func (req *fitRequest) Mend() []report.Notice        { return req.Data.align(isWindow(req.Method)) }
func (req *compareRequest) Mend() []report.Notice    { return req.Data.align(isWindow(req.Method)) }
func (req *krigingRequest) Mend() []report.Notice    { return req.Data.align(isWindow(req.Method)) }

func (req *profileRequest) Mend() []report.Notice {
	return req.Data.align(req.Fit != nil && isWindow(req.Fit.Method))
}

func (req *predictRequest) Mend() []report.Notice {
	return req.Data.align(req.Ahead != nil || isWindow(req.Method))
}

func (req *validationRequest) Mend() []report.Notice {
	return req.Data.align(req.By == "horizon" || req.Horizons != nil || isWindow(req.Method))
}
