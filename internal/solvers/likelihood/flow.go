package likelihood

import (
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// settleFlows checks the flows of some measures. One that follows known winds gets them from the model, since a method does not store them.
func settleFlows(measures []neighbors.Measure, model kernels.Model, dim int) ([]neighbors.Measure, error) {
	measures = slices.Clone(measures)
	for i, m := range measures {
		if m.Flow == nil {
			continue
		}
		if err := m.Flow.Check(dim); err != nil {
			return nil, fmt.Errorf("method.measures[%d]: %w", i, err)
		}
		for _, term := range model.Terms {
			if term.Flow != nil && term.Flow.Winds != m.Flow.Winds && slices.Equal(term.Flow.Covariates, m.Flow.Covariates) {
				measures[i].Flow = m.Flow.Clone()
				measures[i].Flow.Winds = term.Flow.Winds
			}
		}
	}
	return measures, nil
}
