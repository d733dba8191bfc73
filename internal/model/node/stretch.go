package node

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Stretch returns an isotropic node with a geometric anisotropy A, which follows its own parameters in θ.
// With S = A^(−1/2), the covariance is the node's at the lag S·h, the velocity S·λ and the spread S·Λ·S.
func Stretch(round *Stationary, anisotropy param.Spec, dim int) *Stationary {
	params := param.Append(slices.Clone(round.Parameters), param.Param{Spec: anisotropy, Path: param.Path{Name: anisotropy.Name}, Size: dim * dim})
	last := params[len(params)-1]
	rounded := func(theta []float64) (s, own []float64) {
		s = linalg.Power(last.In(theta), dim, -0.5)
		return s, Transform(round.Parameters, theta, s)
	}
	return &Stationary{
		Parameters: params,
		Lags: func(theta []float64, mode form.Mode) *Lags {
			s, own := rounded(theta)
			lags := round.Lags(own, mode)
			for _, f := range lags.Forms {
				f.Stretch(s)
			}
			// S is symmetric, so the map that takes the parameters in also takes their derivatives out.
			chain := lags.Chain
			lags.Chain = func(partials []form.Partials, gradient []float64) {
				inner := make([]float64, len(gradient))
				chain(partials, inner[:last.Offset])
				for _, d := range partials {
					floats.Add(last.In(inner), d.Anisotropy[:last.Size])
				}
				floats.Add(gradient, Transform(params, inner, s))
			}
			return lags
		},
		Waves: func(theta []float64) []Waves {
			s, own := rounded(theta)
			waves := round.Waves(own)
			for i := range waves[0] {
				waves[0][i].Stretch = s
			}
			return waves
		},
	}
}

// Transform returns some parameters' values after space is mapped by a symmetric matrix.
func Transform(params []param.Param, theta, s []float64) []float64 {
	mapped := slices.Clone(theta[:param.Count(params)])
	for _, p := range params {
		switch p.Role {
		case param.Velocity:
			copy(p.In(mapped), linalg.Apply(s, p.In(theta)))
		case param.Spread, param.VelocityCovariance, param.Anisotropy:
			copy(p.In(mapped), linalg.Sandwich(s, p.In(theta)))
		}
	}
	return mapped
}
