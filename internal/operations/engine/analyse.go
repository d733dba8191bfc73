package engine

import (
	"cmp"
	"context"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

type analyseRequest struct {
	Data dataArg `json:"data"` // as read; data that have a recipe are analysed from their original values
	// A whole recipe, as `prepare` takes it, which is then not chosen.
	Preparation *dataset.Preparation `json:"preparation,omitempty"`
	// A model, as `fit` takes it, which is then not chosen.
	Terms *[]termArg `json:"terms,omitempty"`
	// Settles single choices by topic, and leaves the others to the analysis.
	Overrides analyse.Overrides `json:"overrides,omitzero"`
	// A date, or a value of t. Later rows stay in the data, but have no part in any choice or estimate.
	HoldOutAfter any `json:"holdOutAfter,omitempty" ts:"string | number"`
}

// analyseData chooses a recipe and a model, and says whether the field moves.
func analyseData(ctx context.Context, host Host, req analyseRequest) (analyse.Result, error) {
	terms := termRequests(*cmp.Or(req.Terms, new([]termArg)))
	if req.Terms != nil && terms == nil {
		return analyse.Result{}, fault.BadOption.Errorf(`terms is empty: leave it out, or list families such as ["l-matern", "station"]`)
	}
	lastPlan.Store(nil)
	report := throttled(host)
	return analyse.Run(ctx, analyse.Request{
		Set: dataset.Exchange(req.Data).Set(), Preparation: req.Preparation, Terms: terms,
		Overrides: req.Overrides, HoldOutAfter: req.HoldOutAfter, Peers: host.Peers,
		Report: func(p analyse.Progress) {
			if p.Best == nil {
				report(Progress{Stage: p.Stage, Fraction: p.Fraction})
			} else {
				host.Report(Progress{Stage: p.Stage, Fraction: p.Fraction, Best: p.Best})
			}
		},
	})
}
