package uncertainty

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// Headline is a fit's one answer to the question whether the field moves. In a sum, it is the
// drift of the term that explains most of the asymmetry between the data's own pairs.
type Headline struct {
	Drift
	Term    *int   `json:"term,omitempty"` // whose drift it is; absent if no term has a velocity
	Verdict string `json:"headline"`       // "The field drifts 250 km/day toward the east"
	Backing string `json:"backing"`        // a sentence or two on how firm that is
}

// isIdle reports whether a drift gains nothing, so that any asymmetry of its term lies at lags that the likelihood does not weigh.
func (d *Drift) isIdle() bool { return d.Gain != nil && *d.Gain < 0.5 }

// NewHeadline leads with the drift of the highest score, but with a clear one before an idle one. A term without a velocity has a nil drift.
func NewHeadline(drifts []*Drift, scores []float64, dim int, units dataset.Units) Headline {
	_, unit := onGround(dim, units)
	h := Headline{Drift: Drift{Status: report.StatusNone, Reason: report.ReasonSymmetric, Velocity: make([]float64, dim), Unit: unit}}
	h.Text = report.DriftText(h.Reason, "")
	count, number := 0, 0
	for i, d := range drifts {
		if d == nil {
			continue
		}
		if count++; d.isIdle() && slices.ContainsFunc(drifts, func(other *Drift) bool { return other != nil && other.Status == report.StatusClear && !other.isIdle() }) {
			continue
		}
		if h.Term == nil || scores[i] > scores[*h.Term] {
			h.Drift, h.Term = *d, &i
		}
	}
	if count > 1 {
		number = *h.Term + 1
	}
	h.Verdict, h.Backing = report.DriftVerdict(h.Reason, h.Words, number)
	return h
}

// AsymmetryShares splits the asymmetry of a valid, stationary model among its terms. A term's asymmetry at a
// pair of points is a = K(h, u) − K(−h, u). Its share is the sum over the pairs of a times the whole
// model's asymmetry, so the shares add up to the sum of the squares of that.
func AsymmetryShares(model kernels.Model, d *design.Design) []float64 {
	shares := make([]float64, len(model.Terms))
	if len(shares) == 1 {
		return shares
	}
	lags, weights := pairLags(d.Points)
	mirrored := make([]form.Point, len(lags))
	for i, lag := range lags {
		mirrored[i] = form.Point{X: -lag.X, Y: -lag.Y, Z: -lag.Z, T: lag.T}
	}
	parts, total, back := make([][]float64, len(shares)), make([]float64, len(lags)), make([]float64, len(lags))
	for i, term := range model.Terms {
		alone, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, d.Dim)
		evaluator, _ := alone.Stationary()
		parts[i] = make([]float64, len(lags))
		evaluator.Lags(lags, parts[i])
		evaluator.Lags(mirrored, back)
		floats.Sub(parts[i], back)
		floats.Add(total, parts[i])
	}
	floats.Mul(total, weights)
	for i, part := range parts {
		shares[i] = floats.Dot(part, total)
	}
	return shares
}

// pairLags samples the lags from a reading to every later one, each with the number of pairs that it
// stands for. Near pairs matter most, so equally many come from each doubling of the rank in time.
func pairLags(points []form.Point) (lags []form.Point, weights []float64) {
	const anchors, perDoubling = 300, 8
	points = slices.SortedFunc(slices.Values(points), func(p, q form.Point) int {
		return cmp.Or(cmp.Compare(p.T, q.T), cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
	})
	after := func(t float64) int { return sort.Search(len(points), func(k int) bool { return points[k].T > t }) }
	for a := range anchors {
		_, place := math.Modf(float64(a) * math.Phi) // which falls in step with no period of the data
		anchor := points[int(place*float64(len(points)))]
		next := after(anchor.T)
		if next == len(points) {
			continue
		}
		// The first doubling is all of the next time.
		for from, size := next, after(points[next].T)-next; from < len(points); from, size = from+size, 2*size {
			stride := (size + perDoubling - 1) / perDoubling
			for k := from + a*stride/anchors; k < min(from+size, len(points)); k += stride {
				lags, weights = append(lags, points[k].Sub(anchor)), append(weights, float64(stride))
			}
		}
	}
	return lags, weights
}
