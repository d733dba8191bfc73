package diagnose

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
)

// Symmetry is a test of full symmetry, K(h, u) = K(−h, u), against a drift in any direction.
type Symmetry struct {
	PValue           float64 `json:"pValue"`
	Statistic        float64 `json:"statistic"` // has an F distribution under symmetry
	DegreesOfFreedom []int   `json:"degreesOfFreedom"`
	Rejected         bool    `json:"rejected"` // at the 5% level

	// A unit vector in the data's coordinates. It means little unless symmetry is rejected.
	Direction  []float64 `json:"direction"`
	Bearing    *float64  `json:"bearing,omitempty"` // degrees clockwise from north, where north is known
	Toward     string    `json:"toward"`            // such as "toward the east"
	Downstream float64   `json:"downstream"`        // a reading's mean correlation with later ones along the direction
	Upstream   float64   `json:"upstream"`          // the same against the direction

	Lag        int    `json:"lag"`
	Conclusion string `json:"conclusion"`
	Diagnostic

	mirror *mirror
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
	return r.symmetryTest(ctx, lag, symmetryPairs)
}

func (r *Record) symmetryTest(ctx context.Context, lag, pairs int) (Symmetry, error) {
	s := Symmetry{Lag: lag, Diagnostic: r.diagnostic()}
	if lag < 1 || lag > longestLag {
		return s, fault.BadOption.Errorf("lag is %d, but must be a whole number of time steps from 1 to a million", lag)
	}
	if err := r.needMotion(); err != nil {
		return s, err
	}
	values := r.standardised()
	scores := r.scores()
	if scores == nil {
		return s, fault.BadData.Errorf("no station's value changes with time, so nothing can move: check that the right column was read")
	}
	m := newMirror(scores.pairs(lag, math.Inf(1), pairs), lag, values)
	s.mirror = m
	axes, lengths := m.axes()
	series, weights := m.series(axes)
	if len(weights) < fewestSteps {
		return s, fault.TooFewData.Errorf("the test needs %d time steps at which sites can be paired with others %s earlier in both directions, "+
			"and these data have %d: give a longer record, or change timeStep or lag", fewestSteps, r.duration(lag), len(weights))
	}
	memory := scores.momentum(lag)
	if len(weights) < shortRecord {
		// Here any memory that the filter leaves makes the test reject too often, so it errs the other way.
		memory += 1 / float64(len(weights))
	}
	test, ok := meanIsZero(series, weights, min(memory, 0.95))
	if !ok || floats.Norm(series[0], 1) < 1e-12*floats.Sum(weights) {
		return s, fault.BadData.Errorf("the sites differ by the same pattern at every time, so chance cannot be judged: check for copied or constant series")
	}
	s.PValue, s.Statistic, s.DegreesOfFreedom, s.Rejected = test.p, test.f, test.freedom[:], test.p < level

	// Dividing by the layout's own moments keeps a long, thin network from bending the direction.
	s.Direction = make([]float64, r.design.Dim)
	for k, axis := range axes {
		floats.AddScaled(s.Direction, floats.Sum(series[k])/lengths[k], axis)
	}
	if size := floats.Norm(s.Direction, 2); size > 0 {
		floats.Scale(1/size, s.Direction)
	} else {
		copy(s.Direction, axes[0])
	}
	if s.Rejected && len(axes) == r.design.Dim {
		s.Direction = m.peakDirection(s.Direction)
	}
	rose := r.units.Rose(r.design.Sites)
	s.Toward, s.Bearing = rose.Describe(s.Direction)
	s.Downstream, s.Upstream = m.correlations(s.Direction)
	if s.Conclusion = report.SymmetryNotRejected(s.PValue, r.duration(lag)); s.Rejected {
		s.Conclusion = report.SymmetryRejected(s.PValue, r.duration(lag), s.Toward, s.Downstream, s.Upstream)
		s.Add(rose.Notices()...)
	}
	if len(axes) < r.design.Dim {
		s.Add(report.FlatNetwork())
	}
	if r.design.HasStations() && !r.regular {
		s.Add(report.StaggeredStations())
	}
	if !s.Rejected && test.freedom[1] < 8 {
		s.Add(report.LowPower())
	}
	return s, ctx.Err()
}
