// Package construction shows the levels of a hierarchical mixture: the law of its scale,
// a cloud of its velocities, and the named family that it amounts to.
package construction

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// Atom is a value of ρ² that has a probability of its own.
type Atom struct {
	Value  float64 `json:"value"`
	Weight float64 `json:"weight"`
}

// Scale is a law of ρ², split into its atoms and its smooth parts.
type Scale struct {
	Atoms  []Atom
	smooth []smoothPart
}

// smoothPart is a density of log ρ², known at evenly spaced nodes.
type smoothPart struct {
	weight      float64
	first, step float64
	mass, below []float64 // of each node's cell, and of the cells before it
}

// NewScale analyses a law.
func NewScale(law kernels.Law) (Scale, error) {
	var s Scale
	if _, err := law.Nodes(); err != nil {
		return s, err
	}
	s.add(law, 1)
	return s, nil
}

func (s *Scale) add(law kernels.Law, weight float64) {
	if len(law.Components) > 0 {
		total := 0.0
		for _, c := range law.Components {
			total += c.Weight
		}
		for _, c := range law.Components {
			s.add(c, weight*c.Weight/total)
		}
		return
	}
	nodes, _ := law.Nodes()
	if len(nodes) == 1 {
		s.Atoms = append(s.Atoms, Atom{spectrum.Exp(nodes[0].LogRho2), weight})
		return
	}
	part := smoothPart{weight: weight, first: nodes[0].LogRho2, step: nodes[1].LogRho2 - nodes[0].LogRho2, below: []float64{0}}
	for i, node := range nodes {
		part.mass, part.below = append(part.mass, node.Weight), append(part.below, part.below[i]+node.Weight)
	}
	s.smooth = append(s.smooth, part)
}

// probability returns P(log ρ² ≤ y).
func (p smoothPart) probability(y float64) float64 {
	at := max(0, min((y-p.first)/p.step+0.5, float64(len(p.mass))))
	i := min(int(at), len(p.mass)-1)
	return p.below[i] + (at-float64(i))*p.mass[i]
}

// density returns that of log ρ² at y, from a polynomial through the logarithms at the five nearest nodes.
func (p smoothPart) density(y float64) float64 {
	at := (y - p.first) / p.step
	if !(at >= 0.5 && at < float64(len(p.mass))-1.5) {
		return 0
	}
	nearest, log := int(at+0.5), 0.0
	low, high := max(0, nearest-2), min(len(p.mass)-1, nearest+2)
	for i := low; i <= high; i++ {
		term := math.Log(p.mass[i])
		for j := low; j <= high; j++ {
			if j != i {
				term *= (at - float64(j)) / float64(i-j)
			}
		}
		log += term
	}
	return math.Exp(log) / p.step
}

// invert returns the least log ρ² at which a distribution function reaches p.
func invert(probability func(y float64) float64, p float64) float64 {
	const steps = 1 << 30
	limit := spectrum.Bound(math.Inf(1))
	at := func(i int) float64 { return limit * (2*float64(i)/steps - 1) }
	return at(sort.Search(steps, func(i int) bool { return probability(at(i)) >= p }))
}

// Quantile returns the value of ρ² with the probability p of not being exceeded.
func (s Scale) Quantile(p float64) float64 {
	value := math.Exp(invert(func(y float64) (total float64) {
		for _, part := range s.smooth {
			total += part.weight * part.probability(y)
		}
		for _, atom := range s.Atoms {
			if atom.Value <= math.Exp(y) {
				total += atom.Weight
			}
		}
		return total
	}, p))
	for _, atom := range s.Atoms {
		if math.Abs(value/atom.Value-1) < 1e-6 {
			return atom.Value
		}
	}
	return value
}

// Density returns increasing values of ρ², and the density of log ρ² at each. They cover
// all but a thousandth of each smooth part, out to a factor of 1e12 from its peak.
func (s Scale) Density() (rho2, density []float64) {
	const points, left, reach = 161, 0.0005, 12 * math.Ln10
	var logs []float64
	for _, part := range s.smooth {
		peak := spectrum.Bound(part.first + part.step*float64(1+floats.MaxIdx(part.mass[1:max(2, len(part.mass)-1)])))
		low, high := invert(part.probability, left), invert(part.probability, 1-left)
		logs = append(logs, floats.Span(make([]float64, points), max(low, peak-reach), min(high, peak+reach))...)
	}
	slices.Sort(logs)
	for _, y := range slices.Compact(logs) {
		total := 0.0
		for _, part := range s.smooth {
			total += part.weight * part.density(y)
		}
		rho2, density = append(rho2, math.Exp(y)), append(density, total)
	}
	return rho2, density
}
