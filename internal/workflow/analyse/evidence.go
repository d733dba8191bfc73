package analyse

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
)

// bench tries recipes on the rows from which one is to be chosen.
type bench struct {
	set    dataset.Set // with its original values
	design *design.Design
	scorer *scorer // made when it is first needed
}

// scorer compares recipes on a bench's rows, or on an excerpt of them.
type scorer struct {
	set   dataset.Set
	sites int
	ar    *autoregression
	share float64 // of the bench's rows
}

func (b *bench) scoring() *scorer {
	if b.scorer == nil {
		set, d := b.set, b.design
		rows := fewStations(d)
		if rows == nil {
			rows = patch(d, set.Data.Value, nil)
		}
		if rows != nil {
			set.Keep(rows)
			d = design.New(set.Data.Points(), d.Dim)
		}
		b.scorer = &scorer{set, len(d.Sites), newAutoregression(d), float64(len(d.Points)) / float64(len(b.design.Points))}
	}
	return b.scorer
}

func newBench(set dataset.Set) *bench {
	return &bench{set: set, design: design.New(set.Data.Points(), set.Data.Dim())}
}

// score is the log-likelihood of the original values under a recipe, for each stretch of the record.
type score [stretchCount]float64

// score reports false for a recipe that the data cannot take.
func (b *scorer) score(o dataset.Preparation) (s score, ok bool) {
	prepared, err := prepare.Apply(b.set, o)
	if err != nil {
		return s, false
	}
	parts := b.ar.logDensities(prepared.Data)
	jacobians, err := prepare.LogJacobians(prepared.Recipe, prepared.Data.Rows(b.ar.responses))
	if err != nil {
		return s, false
	}
	for k := range s {
		from, to := b.ar.stretch(k)
		s[k] = floats.Sum(parts[from:to]) + floats.Sum(jacobians[from:to])
	}
	total := floats.Sum(s[:])
	return s, !math.IsNaN(total) && !math.IsInf(total, 0)
}

// leastGain is the gain in log-likelihood for each reading that is worth a step of a recipe.
// It is that of an error smaller by 0.2%, which a long record would show to be real, to no purpose.
const leastGain = 0.002

// gain returns how far one recipe is ahead of a simpler one, on the scale of all the rows, and whether that is convincing.
// It must pay for its further parameters as in BIC. What is left must be beyond the scatter between stretches
// of the record, as in Vuong's test, which allows for whatever dependence the autoregression has missed.
func (b *scorer) gain(s, simpler score, parameters int) (gain float64, convincing bool) {
	floats.Sub(s[:], simpler[:])
	floats.Scale(1/b.ar.share, s[:])
	gain = floats.Sum(s[:])
	floats.AddConst(-gain/stretchCount, s[:])
	standardError := floats.Norm(s[:], 2) * math.Sqrt(stretchCount/(stretchCount-1.0))
	n := float64(b.set.Data.Len())
	return gain / b.share, gain > max(float64(parameters)*math.Log(n)/2, float64(parameters)/2+2*standardError, leastGain*n)
}
