package kernels

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Drift returns the mean velocity of a valid term's patterns, weighted by their variance, or nil for
// a family that has no velocity. For most families it is the parameter velocity itself.
func (t Term) Drift() []float64 {
	switch {
	case t.Family == lCascade.ID:
		return cascadeDrift(t.Params)
	case t.Mixture == nil:
		return slices.Clone(t.Params["velocity"])
	}
	drift := make([]float64, len(t.Mixture.Velocities[0].Params["velocity"]))
	for _, v := range t.Mixture.Velocities {
		for i, component := range v.Params["velocity"] {
			drift[i] += component * v.Weight / t.Mixture.totalWeight()
		}
	}
	return drift
}

// Pace returns the share of a valid term's velocity, and of its flow, that its drift is. Only in l-cascade is it below 1.
func (t Term) Pace() float64 {
	if t.Family == lCascade.ID {
		return meanPace(t.Params)
	}
	return 1
}

// Pattern says how the patterns of one size ρ behave.
type Pattern struct {
	Size     float64
	Below    float64   // the share of the variance in smaller patterns
	Velocity []float64 // their mean velocity
	// Lifetime is the time over which their correlation, followed along that velocity, halves. It may be +Inf.
	Lifetime float64
}

// Patterns describes count sizes of a valid term, evenly spaced in their logarithm over the middle 98% of its
// variance. It returns nil unless the family lets the motion depend on the size, as l-cascade does.
func (t Term) Patterns(dim, count int) (patterns []Pattern) {
	family, err := find(t.Family)
	if err != nil || family.motion == nil {
		return nil
	}
	length, spread := t.Params.scalar("range"), t.Params["spread"]
	if a := t.Params[anisotropy.Name]; a != nil {
		spread = linalg.Sandwich(linalg.Power(a, dim, -0.5), spread)
	}
	law, halving := maternLaw(t.Params), halvingTime(spread, dim)
	quantile, motion := law.quantile(), family.motion(t.Params)
	nodes, _ := law.Nodes()
	for _, logRho2 := range floats.Span(make([]float64, max(count, 2)), max(quantile(0.01), quantile(0.99)-20), quantile(0.99)) {
		s := form.Scale{Rho2: math.Exp(logRho2) / length / length}
		motion(&s)
		p := Pattern{Size: math.Exp(logRho2 / 2), Velocity: slices.Clone(t.Params["velocity"]), Lifetime: halving / math.Sqrt(s.Spread)}
		floats.Scale(s.Pace, p.Velocity)
		for _, n := range nodes {
			p.Below += n.Weight * max(0, min(0.5+(logRho2-n.LogRho2)/(nodes[1].LogRho2-nodes[0].LogRho2), 1))
		}
		patterns = append(patterns, p)
	}
	return patterns
}

// halvingTime returns the u at which |I + u²Λ| = 4. Newton's steps in u² approach it from above.
func halvingTime(spread []float64, dim int) float64 {
	values, _ := form.Eigen(spread, dim)
	if values[0] <= 0 {
		return math.Inf(1)
	}
	u2 := 3 / values[0]
	for range 20 {
		determinant, logSlope := 1.0, 0.0
		for _, value := range values {
			value = max(value, 0)
			determinant, logSlope = determinant*(1+u2*value), logSlope+value/(1+u2*value)
		}
		u2 -= (1 - 4/determinant) / logSlope
	}
	return math.Sqrt(u2)
}
