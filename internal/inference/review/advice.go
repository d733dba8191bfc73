package review

import (
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/kernels"
)

// Setting is what is known around a fit. Any part may be missing.
type Setting struct {
	Design  *design.Design      // of its data
	Recipe  dataset.Preparation // by which they were prepared
	Example string              // the id of the example that the data are
	Truth   *kernels.Model      // from which the data were drawn
	Others  []fit.Result        // the fits of the same data so far
}

// advise returns the fit to try next, if one is worth trying. Without the data none can be.
func advise(r fit.Result, s Setting) *report.Notice {
	if s.Design == nil {
		return nil
	}
	reason, drifting, bySize := r.Drift.Reason, 0, false
	for _, term := range r.Terms {
		if term.Drift != nil {
			drifting++
		}
		bySize = bySize || term.Patterns != nil
	}
	still := reason == report.ReasonAtRest || reason == report.ReasonWithinChance || reason == report.ReasonNotAsymmetric
	moving := reason == report.ReasonSignificant || reason == report.ReasonNoError
	isBaseline := func(other fit.Result) bool {
		return other.Drift.Reason == report.ReasonHeld && other.Drift.Status == report.StatusNone && slices.Equal(families(other), families(r))
	}
	switch {
	case reason == report.ReasonWildReadings || r.Has(report.SparseSitesCode) && !moving: // no other model can mend the data
		return nil
	case drifting == 0:
		return new(report.TryDrift())
	case drifting == 1 && !bySize && (still || moving) && strings.HasPrefix(s.Example, "irish-wind"):
		return new(report.TryIrishAnomalies(still, dataset.IsOn(s.Recipe.SiteMeans) || dataset.IsOn(s.Recipe.CyclesBySite)))
	case still && len(r.Terms) == 1 && s.Truth == nil:
		return new(report.TryTwoTerms(s.Design.HasStations() && len(s.Design.Sites) > 1))
	case moving && !slices.ContainsFunc(s.Others, isBaseline):
		return new(report.TryNoDrift())
	}
	return nil
}

func families(r fit.Result) (ids []string) {
	for _, term := range r.Model.Terms {
		ids = append(ids, term.Family)
	}
	slices.Sort(ids)
	return ids
}
