package covariance

import (
	"maps"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// WithWinds returns the model with the known winds at some more points, for each flow that follows covariates.
// The columns are those of the points, which errors call owner.
func WithWinds(model kernels.Model, owner string, points []form.Point, columns map[string]wire.Floats) (kernels.Model, error) {
	model.Terms = slices.Clone(model.Terms)
	for i, term := range model.Terms {
		if term.Flow == nil || len(term.Flow.Covariates) == 0 {
			continue
		}
		var parts [3][]float64
		for k, name := range term.Flow.Covariates {
			if parts[k%3] = columns[name]; parts[k%3] == nil {
				return model, fault.BadData.Errorf("the velocity follows the known winds %s, but %s has no covariate %q, only %s: add the winds to %[2]s.covariates",
					fault.Quoted(term.Flow.Covariates), owner, name, fault.Quoted(slices.Sorted(maps.Keys(columns))))
			}
		}
		winds := make([]form.Point, len(points))
		for row := range winds {
			var wind [3]float64
			for k, part := range parts {
				if part != nil {
					wind[k] = part[row]
				}
			}
			winds[row] = form.Lag(wind[:], 0)
		}
		model.Terms[i].Flow = term.Flow.Clone()
		model.Terms[i].Flow.Winds = term.Flow.Winds.With(points, winds)
	}
	return model, nil
}

// DriftFlow returns what a valid term's drift gains from point to point, or nil if it is the same everywhere.
func DriftFlow(term kernels.Term) *kernels.Flow {
	flow := term.Flow.Clone()
	if flow != nil {
		pace := term.Pace()
		for _, cell := range flow.Cells() {
			*cell *= pace
		}
	}
	return flow
}
