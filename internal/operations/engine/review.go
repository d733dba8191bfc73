package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/rank"
	"github.com/driftfield/driftfield/internal/inference/review"
	"github.com/driftfield/driftfield/kernels"
)

type reviewRequest struct {
	Fit     fit.Result     `json:"fit"`
	Data    *dataArg       `json:"data,omitempty"`    // to which it was fitted
	Others  []fit.Result   `json:"others,omitempty"`  // the fits of those data so far
	Example string         `json:"example,omitempty"` // the id of the example that the data are
	Truth   *kernels.Model `json:"truth,omitempty"`   // from which the data were drawn
}

// reviewFit says what a reader should know of a fit, which any version may have made.
func reviewFit(_ context.Context, _ Host, req reviewRequest) (review.Review, error) {
	fit.Upgrade(&req.Fit)
	for i := range req.Others {
		fit.Upgrade(&req.Others[i])
	}
	setting := review.Setting{Example: req.Example, Truth: req.Truth, Others: req.Others}
	if req.Data != nil {
		at, err := req.Data.points("data")
		if err != nil {
			return review.Review{}, err
		}
		setting.Design = design.New(at.Points(), at.Dim())
		if req.Data.Recipe != nil {
			setting.Recipe = req.Data.Recipe.Options
		}
	}
	return review.New(req.Fit, setting)
}

type rankRequest struct {
	Fits []rank.Entry `json:"fits"`
}

type rankResult struct {
	Tables []rank.Table `json:"tables"` // one for each group of fits that can be compared
	report.Remarks
}

// rankFits ranks saved fits, which any version may have made.
func rankFits(_ context.Context, _ Host, req rankRequest) (rankResult, error) {
	for i := range req.Fits {
		fit.Upgrade(&req.Fits[i].Fit)
	}
	return rankResult{Tables: rank.Tables(req.Fits)}, nil
}
