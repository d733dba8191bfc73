package node

import (
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Sum returns the sum of some terms, whose θ is theirs in turn. It has each capability that they all have.
func Sum(terms []Node) Node {
	s, stationary, invariant := sum{terms: terms, starts: []int{0}}, true, true
	for i, term := range terms {
		for _, p := range term.Params() {
			p.Path.Term = i
			s.params = param.Append(s.params, p)
		}
		s.starts = append(s.starts, param.Count(s.params))
		_, isStationary := term.(*Stationary)
		_, isInvariant := term.(TimeInvariant)
		stationary, invariant = stationary && isStationary, invariant && isInvariant
	}
	switch {
	case stationary:
		return &Stationary{Parameters: s.params, Lags: s.lags, Waves: s.waves}
	case invariant:
		return Steady{s}
	}
	return s
}

// Steady declares that a node is [TimeInvariant].
type Steady struct{ Node }

// TimeInvariant implements [TimeInvariant].
func (Steady) TimeInvariant() {}

type sum struct {
	terms  []Node
	params []param.Param
	starts []int // of each term in θ, and then the end
}

func (s sum) part(i int, theta []float64) []float64 { return theta[s.starts[i]:s.starts[i+1]] }

func (s sum) Params() []param.Param { return s.params }

func (s sum) Bind(theta []float64, mode form.Mode) Kernel {
	k := sumKernel{sum: s}
	for i, term := range s.terms {
		k.parts = append(k.parts, term.Bind(s.part(i, theta), mode))
	}
	return k
}

func (s sum) lags(theta []float64, mode form.Mode) *Lags {
	all, parts := new(Lags), make([]*Lags, len(s.terms))
	for i, term := range s.terms {
		parts[i] = term.(*Stationary).Lags(s.part(i, theta), mode)
		all.Forms, all.Variance = append(all.Forms, parts[i].Forms...), all.Variance+parts[i].Variance
	}
	all.Chain = func(partials []form.Partials, gradient []float64) {
		for i, part := range parts {
			part.Chain(partials[:len(part.Forms)], s.part(i, gradient))
			partials = partials[len(part.Forms):]
		}
	}
	return all
}

func (s sum) waves(theta []float64) (all []Waves) {
	for i, term := range s.terms {
		all = append(all, term.(*Stationary).Waves(s.part(i, theta))...)
	}
	return all
}

type sumKernel struct {
	sum
	parts []Kernel
}

func (k sumKernel) Locate(points []form.Point) error {
	for _, part := range k.parts {
		if err := part.Locate(points); err != nil {
			return err
		}
	}
	return nil
}

func (k sumKernel) Diag(rows []int32, out []float64) {
	for _, part := range k.parts {
		part.Diag(rows, out)
	}
}

func (k sumKernel) Block(rows, cols []int32, out *linalg.Matrix) {
	for _, part := range k.parts {
		part.Block(rows, cols, out)
	}
}

func (k sumKernel) Pull(rows, cols []int32, weight *linalg.Matrix) {
	for _, part := range k.parts {
		part.Pull(rows, cols, weight)
	}
}

func (k sumKernel) Drain(gradient []float64) {
	for i, part := range k.parts {
		part.Drain(k.part(i, gradient))
	}
}
