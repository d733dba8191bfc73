package likelihood

import (
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// GuessMeasures is [Layout.ChooseMeasures] without its trials, for a sample whose neighbours are soon sought again.
func (l *Layout) GuessMeasures(model kernels.Model) []neighbors.Measure {
	compiled, _ := covariance.Compile(model, l.Dim)
	measures := l.guessMeasures(compiled, model.Terms)
	for i := 1; i < len(measures); i++ {
		measures[i].Share = 0.125
	}
	return measures
}
