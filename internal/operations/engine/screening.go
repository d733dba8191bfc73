package engine

import (
	"context"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/screen"
)

// screening is what the data hold that could mislead any fit.
type screening struct {
	notices []report.Notice
	wild    []int // the rows of the wild readings, if they weigh enough to do harm
}

// screenData looks at the rows of valid data that a fit uses.
func screenData(data dataArg, mean meanArg) (s screening) {
	found := screen.Data(dataset.Exchange(data.training()).Set(), screen.Options{Covariates: mean.covariates})
	s.notices = found.Notices()
	for _, n := range s.notices {
		if n.Code == report.OutlierCode && n.Level == report.Warning {
			for _, o := range found.Outliers {
				s.wild = append(s.wild, o.Row)
			}
		}
	}
	return s
}

// apply gives a fit of those data the notices, and withdraws any drift that rests on the wild readings.
func (s screening) apply(ctx context.Context, request fit.Request, result *fit.Result) error {
	own := result.Notices
	result.Remarks = report.Remarks{}
	result.Add(slices.Concat(s.notices, own)...) // a fault of the data comes before what it does to a model
	return fit.RecheckWithout(ctx, request, s.wild, result)
}
