package prepare

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// ChangesValues reports whether a step does more than choose rows.
func ChangesValues(s dataset.Step) bool {
	return s.Kind != selection && s.Kind != exclusion && s.Kind != holdOut
}

// IsEstimated reports whether a recipe has a mean or a scale whose constants come from the readings.
func IsEstimated(r *dataset.Recipe) bool {
	return r != nil && slices.ContainsFunc(r.Steps, func(s dataset.Step) bool {
		return s.Coefficients != nil || s.Sites != nil || s.Values != nil && s.Kind != normalScores
	})
}

// Into moves a normal prediction at point i from this recipe's prepared scale to that of another recipe with
// the same transform, at its point j. Both then restore it to the same distribution.
func (b Restoration) Into(other Restoration, i, j int, mean, variance float64) (float64, float64) {
	m, v := b.gaussian(i, mean, variance)
	scale := other.scale[j]
	return (m - other.shift[j]) / scale, max(v-other.doubt[j], 0) / (scale * scale)
}

// NormalCRPS returns the continuous ranked probability score of a normal distribution, which is
// σ·(s·(2Φ(s) − 1) + 2φ(s) − 1/√π) for an error of s standard deviations.
func NormalCRPS(residual, variance float64) float64 {
	residual, sd := math.Abs(residual), math.Sqrt(variance)
	if sd == 0 {
		return residual
	}
	scaled := residual / (sd * math.Sqrt2)
	return residual*math.Erf(scaled) + sd*(math.Sqrt2*math.Exp(-scaled*scaled)-1)/math.SqrtPi
}

// The nodes of the quadrature in CRPS, in standard deviations. They reach further up, where a restored value grows fast.
const firstNode, nodeGap, nodeCount = -5, 0.125, 97

var normalAtNodes = func() (nodes [nodeCount]struct{ below, density float64 }) {
	for k := range nodes {
		z := firstNode + nodeGap*float64(k)
		nodes[k].below, nodes[k].density = normalBelow(z), normalDensity(z)
	}
	return nodes
}()

// CRPS scores an original value against the restored form of a normal prediction at point i.
//
// With q(z) the restored value z standard deviations from the mean, the score is 2∫(1{q > y} − Φ(z))(q − y)φ(z) dz.
// The trapezoidal rule converges fast on this but for the kink at q = y, whose error is known and is taken out.
func (b Restoration) CRPS(i int, mean, variance, y float64) float64 {
	m, v := b.gaussian(i, mean, variance)
	switch {
	case b.censors():
		return b.censoredCRPS(m, math.Sqrt(v), y)
	case b.transform.Kind == "":
		return NormalCRPS(y-m, v)
	case b.transform.Kind == squareRoot:
		return squaredCRPS(m, math.Sqrt(v), y+b.transform.Offset)
	case b.transform.Kind == logarithm:
		return lognormalCRPS(m, math.Sqrt(v), y+b.transform.Offset)
	}
	var sum, before float64
	sd := math.Sqrt(v)
	for k, node := range &normalAtNodes {
		excess := b.untransform(m+sd*(firstNode+nodeGap*float64(k))) - y
		sum += (max(excess, 0) - node.below*excess) * node.density
		if before < 0 && excess >= 0 {
			share := before / (before - excess)
			density := (1-share)*normalAtNodes[k-1].density + share*node.density
			sum += (excess - before) * density * (share*share - share + 1.0/6) / 2
		}
		before = excess
	}
	return 2 * nodeGap * sum
}

// censoredCRPS takes the same integral in three pieces, as q jumps at the limit: the censored part, and the rest on either side of y.
func (b Restoration) censoredCRPS(m, sd, y float64) float64 {
	if sd == 0 {
		return math.Abs(b.untransform(m) - y)
	}
	limit := (b.limit - m) / sd
	kink, dry := max(limit, (b.forward(y)-m)/sd), normalBelow(limit)
	sum := max(b.floor-y, 0)*dry - (b.floor-y)*dry*dry/2
	add := func(z, weight float64) {
		excess := b.transform.inverse(m+sd*z) - y
		sum += (max(excess, 0) - normalBelow(z)*excess) * weight
	}
	overNormal(limit, kink, add)
	overNormal(kink, math.Inf(1), add)
	return 2 * sum
}
