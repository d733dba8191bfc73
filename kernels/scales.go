package kernels

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// quadrature stands in for a law of ρ² in a form that has no table.
type quadrature struct {
	atoms []radial.Atom
	floor float64 // a part of a correlation that may be left out
}

func fineQuadrature(atoms []radial.Atom, mode form.Mode) quadrature {
	if mode == form.Exact {
		return quadrature{atoms, 1e-150}
	}
	return quadrature{atoms, 1e-13}
}

// maternQuadrature returns that of the gamma law behind a Matérn of range 1. A coarse one is still a valid
// covariance. Its floor falls as the field gets smoother, since the matrices are then nearer to singular.
// It takes shorter steps if sharpen, given its atoms, returns a curvature in log ρ² to add to the law's own.
func maternQuadrature(nu float64, mode form.Mode, sharpen func([]radial.Atom) float64) quadrature {
	law := radial.Gamma(nu, 0.25)
	if mode&form.Coarse == 0 {
		return fineQuadrature(law.Atoms(), mode)
	}
	floor := max(1e-13, math.Pow(10, -3.5-2*nu))
	atoms := law.CoarseAtoms()
	if sharpen != nil && mode&form.Nearby == 0 {
		const finest = 50 // which gives about the step of the fine sum
		if extra := sharpen(atoms); extra < finest {
			law.Curvature += extra
			atoms = law.CoarseAtoms()
		} else {
			atoms = law.Atoms()
		}
	}
	atoms = slices.DeleteFunc(atoms, func(a radial.Atom) bool { return a.Weight < floor/100 })
	radial.Normalise(atoms)
	return quadrature{atoms, floor}
}

// form returns the sum over the atoms, after motion has given each its pace and its spread.
func (q quadrature) form(frame form.Frame, variance float64, mode form.Mode, motion func(*form.Scale)) form.Form {
	scales := make([]form.Scale, len(q.atoms))
	for i, a := range q.atoms {
		// Patterns beyond these sizes are noise, or constant, all the same.
		scales[i] = form.Scale{Rho2: math.Exp2(max(-300, min(a.Log2, 300))), Weight: a.Weight, Pace: 1}
		copy(scales[i].LogWeightBy[1:], a.Score[:])
		motion(&scales[i])
	}
	return form.NewScales(frame, variance, scales, q.floor, mode)
}

// sharedVelocity is the motion under one law of velocity for all sizes: Λ = 2Σ/ρ², for a frame whose spread is Σ.
func sharedVelocity(length float64) func(*form.Scale) {
	return func(s *form.Scale) { s.Spread, s.LogSpreadBy[0] = 2/(s.Rho2*length*length), -2/length }
}
