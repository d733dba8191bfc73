package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Witness is the test of symmetry at a lag of one step, with what is needed to hold any model against it.
type Witness struct {
	Symmetry
	// Gap is how far the correlation downstream exceeds that upstream. It is the smaller of the values' and their scores'.
	Gap      float64
	IsSample bool // of fewer pairs than [Record.SymmetryTest] takes, which may see more

	lags     []form.Point // a sample of the pairs behind the gap, each pointing downstream, that counts them all alike
	variance float64      // of the values about their sites' means
}

// Witness returns nil if the record cannot bear the test.
func (r *Record) Witness(ctx context.Context) *Witness {
	// A sample of the pairs settles most large records, one way or the other, in a small part of a fit's time.
	const sample, surely, hardly = 120_000, 1e-4, 0.3
	test, err := r.symmetryTest(ctx, 1, sample)
	isSample := err == nil && test.mirror.stride > 1
	if isSample && surely < test.PValue && test.PValue < hardly {
		test, err = r.SymmetryTest(ctx, 1)
		isSample = false
	}
	if err != nil {
		return nil
	}
	w, m := &Witness{Symmetry: test, IsSample: isSample}, test.mirror
	if w.mirror = nil; !test.Rejected {
		return w
	}
	along := func(c *class) float64 { return floats.Dot(test.Direction, c.direction[:len(test.Direction)]) }
	var gap mean
	m.weighted(func(c *class, weight float64) {
		gap.sum, gap.count = gap.sum+2*weight*along(c)*c.product.value(), gap.count+weight*math.Abs(along(c))
	})
	w.Gap = min(gap.value(), test.Downstream-test.Upstream)

	// Of some of the pairs, keep one each time that their weights add up to a stride.
	const candidates, kept = 20_000, 400
	var lags []form.Point
	var weights []float64
	m.Record.pairs(1, math.Inf(1), candidates).each(func(_ int, later, earlier *reading) {
		if band, sector, _, ok := m.classify(later, earlier); ok {
			c, lag := &m.classes[band][sector], later.Sub(earlier.Point)
			if along(c) < 0 {
				lag = upstream(lag)
			}
			lags, weights = append(lags, lag), append(weights, c.weight*math.Abs(along(c)))
		}
	})
	stride, sum := floats.Sum(weights)/kept, 0.0
	for i, lag := range lags {
		for sum += weights[i]; sum > stride/2; sum -= stride {
			w.lags = append(w.lags, lag)
		}
	}
	centred := *r
	centred.readings = slices.Clone(r.readings)
	w.variance = centred.centreSites()
	return w
}

func upstream(lag form.Point) form.Point {
	return form.Point{X: -lag.X, Y: -lag.Y, Z: -lag.Z, T: lag.T}
}

// Expected returns the gap that a covariance would give, once symmetry has been rejected.
func (w *Witness) Expected(covariance *node.Lags) float64 {
	with, against, opposite := make([]float64, len(w.lags)), make([]float64, len(w.lags)), make([]form.Point, len(w.lags))
	for i, lag := range w.lags {
		opposite[i] = upstream(lag)
	}
	covariance.Lags(w.lags, with)
	covariance.Lags(opposite, against)
	return (floats.Sum(with) - floats.Sum(against)) / (float64(max(1, len(w.lags))) * w.variance)
}

// IsMissed reports whether the data have a clear asymmetry, of which an expected gap falls short by half, and by more than chance.
func (w *Witness) IsMissed(expected float64) bool {
	const clearly, leastGap, errors = 0.01, 0.02, 2.5
	standardError := w.Gap / math.Sqrt(w.Statistic*float64(w.DegreesOfFreedom[0]))
	return w.PValue < clearly && w.Gap > leastGap && expected < w.Gap/2 && w.Gap-expected > errors*standardError
}
