package kernels

import (
	"cmp"
	"fmt"
	"maps"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// round returns the term without its anisotropy.
func (t Term) round() Term {
	t.Params = maps.Clone(t.Params)
	delete(t.Params, anisotropy.Name)
	return t
}

// stretchedNode returns the node of a term that has an anisotropy.
func (t Term) stretchedNode(dim int) (node.Node, error) {
	inner, err := t.round().node(dim)
	if err != nil {
		return nil, err
	}
	round, isStationary := inner.(*node.Stationary)
	if family, _ := find(t.Family); family != nil && !family.hasRange() {
		err = fault.BadModel.Errorf("anisotropy is given, but this family has no reach in space to stretch: leave it out")
	} else if !isStationary {
		err = fault.BadModel.Errorf("anisotropy is given, but a term whose parameters vary cannot have one: leave it out")
	}
	if err = cmp.Or(err, anisotropy.Check(t.Params[anisotropy.Name], dim)); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Family, err)
	}
	return node.Stretch(round, anisotropy, dim), nil
}

// stretchedBehaviours returns those of a valid term that has an anisotropy, with Space along the first axis.
func (t Term) stretchedBehaviours(dim int) ([]Behaviour, error) {
	a, round := t.Params[anisotropy.Name], t.round()
	s, layout := linalg.Power(a, dim, -0.5), round.layout()
	round, _ = round.with(node.Transform(layout.params, layout.values(), s))
	parts, err := round.behaviours(dim)
	for i := range parts {
		if b := &parts[i]; b.Space.Kind == ExponentialDecay {
			b.Space.Rate *= math.Pow(floats.Norm(s[:dim], 2), b.Space.Exponent)
		}
		parts[i].Velocity = linalg.Apply(linalg.Power(a, dim, 0.5), parts[i].Velocity)
	}
	return parts, err
}
