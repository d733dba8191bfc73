package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Symmetry is a test of full symmetry, K(h, u) = K(−h, u), against a drift in any direction.
type Symmetry struct {
	PValue           float64 `json:"pValue"`
	Statistic        float64 `json:"statistic"` // has an F distribution under symmetry
	DegreesOfFreedom []int   `json:"degreesOfFreedom"`
	Rejected         bool    `json:"rejected"` // at the 5% level

	Direction []float64 `json:"direction"` // of length 1, in the data's coordinates
	Bearing   *float64  `json:"bearing,omitempty"`
	Toward    string    `json:"toward"`
	// Downstream and Upstream are a reading's mean correlations with later ones, along the direction and against it.
	Downstream float64 `json:"downstream"`
	Upstream   float64 `json:"upstream"`

	Lag        int      `json:"lag"`
	TimeStep   float64  `json:"timeStep"`
	Conclusion string   `json:"conclusion"`
	Warnings   []string `json:"warnings"`
}

const (
	symmetryPairs = 4_000_000
	level         = 0.05
	fewestSteps   = 8
	shortRecord   = 16
)

// SymmetryTest sets the products of the readings' normal scores at each lag (h, u) against those at (−h, u).
//
// Each time step contributes a vector: the sum of its pairs' products, each times its direction
// and a weight. Under symmetry the vectors have mean 0, whatever the dependence in space. Their
// dependence in time is left to [meanIsZero].
func (r *Record) SymmetryTest(ctx context.Context, lag int) (Symmetry, error) {
	s := Symmetry{Lag: lag, TimeStep: r.step, Warnings: r.warnings()}
	if lag < 1 || lag > longestLag {
		return s, fmt.Errorf("lag is %d, but must be a whole number of time steps from 1 to a million", lag)
	}
	if err := r.needMotion(); err != nil {
		return s, err
	}
	scores := r.scores()
	if scores == nil {
		return s, errors.New("no station's value changes with time, so nothing can move: check that the right column was read")
	}
	m := newMirror(scores.pairs(lag, math.Inf(1), symmetryPairs), lag)
	axes, lengths := m.axes()
	series, weights := m.series(axes)
	if len(weights) < fewestSteps {
		return s, fmt.Errorf("the test needs %d time steps at which sites can be paired with others %s earlier in both directions, "+
			"and these data have %d: give a longer record, or change timeStep or lag", fewestSteps, r.duration(lag), len(weights))
	}
	memory := scores.momentum(lag)
	if len(weights) < shortRecord {
		// Here any memory that the filter leaves makes the test reject too often, so it errs the other way.
		memory += 1 / float64(len(weights))
	}
	test, ok := meanIsZero(series, weights, min(memory, 0.95))
	if !ok || floats.Norm(series[0], 1) < 1e-12*floats.Sum(weights) {
		return s, errors.New("the sites differ by the same pattern at every time, so chance cannot be judged: check for copied or constant series")
	}
	s.PValue, s.Statistic, s.DegreesOfFreedom, s.Rejected = test.p, test.f, test.freedom[:], test.p < level

	// Dividing by the layout's own moments keeps a long, thin network from bending the direction.
	s.Direction = make([]float64, r.layout.Dim)
	for k, axis := range axes {
		floats.AddScaled(s.Direction, floats.Sum(series[k])/lengths[k], axis)
	}
	if size := floats.Norm(s.Direction, 2); size > 0 {
		floats.Scale(1/size, s.Direction)
	} else {
		copy(s.Direction, axes[0])
	}
	s.Toward, s.Bearing = compass.Describe(s.Direction, r.units.KmPerUnit)
	s.Downstream, s.Upstream = m.correlations(s.Direction)
	s.Conclusion = s.inWords(r.duration(lag))
	if len(axes) < r.layout.Dim {
		s.Warnings = append(s.Warnings, "The sites lie nearly in a line or a plane, so a drift across it cannot be seen.")
	}
	if r.stations && !r.regular {
		s.Warnings = append(s.Warnings, "Stations that always report later than others can look as if they were upstream.")
	}
	if !s.Rejected && test.freedom[1] < 8 {
		s.Warnings = append(s.Warnings, "The record is short beside the field’s memory, so the test can miss a real drift.")
	}
	return s, ctx.Err()
}

func (s Symmetry) inWords(lag string) string {
	if !s.Rejected {
		return fmt.Sprintf("The data show no clear drift at a lag of %s: a symmetric field could well look like this (%s).", lag, pInWords(s.PValue))
	}
	return fmt.Sprintf("The field is not symmetric (%s): patterns travel %s. A reading’s correlation with those %s later is %s downstream, and %s upstream.",
		pInWords(s.PValue), s.Toward, lag, s.correlationInWords(s.Downstream), s.correlationInWords(s.Upstream))
}

// correlationInWords uses enough decimals to tell downstream from upstream.
func (s Symmetry) correlationInWords(value float64) string {
	if s.Downstream-s.Upstream < 0.02 {
		return numeral.Decimal(value, 3)
	}
	return numeral.Decimal(value, 2)
}
