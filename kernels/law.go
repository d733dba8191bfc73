package kernels

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// Law is a probability law of the squared scale ρ². It is one of:
//
//   - a law that [Laws] lists, with its Params;
//   - "finite", a mixture of Components, each with a Weight;
//   - a law of your own, with an empty Name and a LogDensity.
type Law struct {
	Name       string
	Params     Params
	Components []Law
	Weight     float64 // relative to the other components

	// LogDensity returns the log density at ρ² up to a constant, and −Inf outside the
	// support. A smooth density is integrated to near rounding error; one with jumps
	// to about three digits. The covariance is valid in either case.
	LogDensity func(rho2 float64) float64
}

// Node is one point of the quadrature rule that stands in for a law.
type Node struct {
	LogRho2 float64 // heavy tails reach beyond the range of ρ² itself
	Weight  float64
}

// Nodes returns the law's quadrature rule in increasing order. The weights sum to 1.
func (l Law) Nodes() ([]Node, error) {
	atoms, err := l.atoms()
	if err != nil {
		return nil, err
	}
	nodes := make([]Node, len(atoms))
	for i, a := range atoms {
		nodes[i] = Node{LogRho2: a.Log2 * math.Ln2, Weight: a.Weight}
	}
	return nodes, nil
}

const finiteLaw = "finite"

func (l Law) atoms() ([]radial.Atom, error) {
	switch {
	case l.LogDensity != nil && (l.Name != "" || len(l.Params) > 0):
		return nil, fault.BadModel.Errorf("a law has either a name with parameters or a LogDensity, not both")
	case l.Name != finiteLaw && l.Components != nil:
		return nil, fault.BadModel.Errorf("only the law %q has components", finiteLaw)
	case l.LogDensity != nil:
		return radial.Discretise(l.LogDensity)
	case l.Name == finiteLaw:
		return l.finiteAtoms()
	}
	law, err := findLaw(l.Name)
	if err != nil {
		return nil, err
	}
	if err := checkAll(law.Parameters, l.Params, 1); err != nil {
		return nil, fmt.Errorf("%s law: %w", l.Name, err)
	}
	return law.atoms(l.Params), nil
}

func (l Law) finiteAtoms() ([]radial.Atom, error) {
	if len(l.Components) == 0 || len(l.Params) > 0 {
		return nil, fault.BadModel.Errorf("a finite law takes components and nothing else: give at least one, each with a weight")
	}
	var all []radial.Atom
	for i, component := range l.Components {
		atoms, err := component.atoms()
		if err = cmp.Or(err, weight.Check([]float64{component.Weight}, 1)); err != nil {
			return nil, fmt.Errorf("component %d: %w", i+1, err)
		}
		for _, a := range atoms {
			all = append(all, radial.Atom{Log2: a.Log2, Weight: a.Weight * component.Weight})
		}
	}
	slices.SortStableFunc(all, func(a, b radial.Atom) int { return cmp.Compare(a.Log2, b.Log2) })
	radial.Normalise(all)
	return all, nil
}

func (l Law) totalWeight() (total float64) {
	for _, component := range l.Components {
		total += component.Weight
	}
	return total
}

// profiles returns the behaviour of each named part of a valid law.
func (l Law) profiles() ([]profile, error) {
	if l.LogDensity != nil {
		return nil, fault.BadModel.Errorf("the tails of a law given by a LogDensity are unknown: use a named law")
	}
	if law, err := findLaw(l.Name); err == nil {
		return []profile{law.profile(l.Params)}, nil
	}
	var all []profile
	for _, component := range l.Components {
		profiles, err := component.profiles()
		if err != nil {
			return nil, err
		}
		all = append(all, profiles...)
	}
	return all, nil
}

func (l Law) clone() Law {
	l.Params, l.Components = l.Params.clone(), slices.Clone(l.Components)
	for i, component := range l.Components {
		l.Components[i] = component.clone()
	}
	return l
}
