// Package analyse takes data as read to an answer: does the field move, which way, and how fast?
//
// It first settles a recipe, from screening and from a quick autoregression that allows for correlation.
// Then it climbs a ladder of covariance models, the simplest first, and finishes the best of them.
package analyse

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Request is an analysis to be made. Only Set is needed.
type Request struct {
	Set          dataset.Set
	Preparation  *dataset.Preparation // the whole recipe, if it is not to be chosen
	Terms        []fit.TermRequest    // the model, if it is not to be chosen
	Overrides    Overrides
	HoldOutAfter any

	Peers  func() []likelihood.Peer // may be nil
	Report func(Progress)           // may be nil
}

// Progress says how far an analysis has come.
type Progress struct {
	Stage    string
	Fraction float64
	Best     *Result // the answer so far, when it has changed
}

// Result is the answer to the question whether a field moves, with all that was decided on the way.
type Result struct {
	// The prepared data, with their recipe. In Go and on the wire, only the first answer so far has them.
	Data *dataset.Exchange `json:"data,omitempty"`
	// The chosen model, fitted to the prepared data. It is absent if the data can bear no model, and a notice then says why.
	Fit *fit.Result `json:"fit,omitempty"`
	// Whether the field moves, which way and how fast.
	Drift      uncertainty.Headline `json:"drift"`
	Choices    []Choice             `json:"choices"`    // what was decided, and why
	Candidates []Candidate          `json:"candidates"` // the models that were tried, in order
	Complete   bool                 `json:"complete"`   // false in an answer so far
	report.Remarks
}

// analysis is the state of one run.
type analysis struct {
	Request
	ctx context.Context
	pace

	prepared dataset.Set
	choices  []Choice // of the recipe
	remarks  report.Remarks
	tooDry   error // why so much is censored that no model is tried
	answered bool  // whether an answer so far has been reported
}

// Run analyses a data set.
func Run(ctx context.Context, request Request) (Result, error) {
	a := &analysis{Request: request, ctx: ctx}
	if err := request.check(); err != nil {
		return Result{}, err
	}
	if err := a.prepare(); err != nil {
		return Result{}, err
	}
	result, err := a.model()
	if err != nil {
		return Result{}, err
	}
	result.Data, result.Complete = new(a.prepared.Exchange()), true
	return result, nil
}

// offer reports an answer so far.
func (a *analysis) offer(best Result) {
	if !a.answered {
		best.Data, a.answered = new(a.prepared.Exchange()), true
	}
	a.Report(Progress{Stage: a.stage, Fraction: a.fraction, Best: &best})
}
