package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A mixture's likelihood has an optimum for each way to lump its true winds together, with a wide spread over each
// lump and a wind to spare. As for Gaussian mixtures (Ueda et al. 2000), the way out is to split one and drop the spare.

// raceSplits races such starts from the best candidate, and then from the new best for as long as that gains.
func (f *fitter) raceSplits(s *objective.Space, candidates []candidate) []candidate {
	for term := range f.Terms {
		winds := s.Shape.Winds(term)
		for round := 0; round < len(winds)-1 && f.Err == nil; round++ {
			best := slices.MinFunc(candidates, byLikelihood)
			if math.IsInf(best.F, 1) {
				break
			}
			model := withTheta(s.Shape, s.Theta(best.W))
			spare := f.spareWind(model, term)
			for k := range winds {
				if k != spare {
					c := f.newCandidate(s, report.StartSplitWind, f.splitWind(model, term, winds[k], winds[spare]))
					f.race(s, &c, candidates)
					candidates = append(candidates, c)
				}
			}
			if slices.MinFunc(candidates, byLikelihood).F > best.F-f.BasinGap {
				break
			}
		}
	}
	return candidates
}

// spareWind returns the one that would be missed least, being light or near another.
func (f *fitter) spareWind(model *covariance.Model, term int) int {
	winds := model.Winds(term)
	losses := slices.Repeat([]float64{math.Inf(1)}, len(winds))
	for k, w := range winds {
		for _, other := range slices.Concat(winds[:k], winds[k+1:]) {
			gap := floats.Distance(w.Velocity.In(model.Theta), other.Velocity.In(model.Theta), 2)
			losses[k] = min(losses[k], w.Weight.In(model.Theta)[0]*min(gap, f.typical.Length/f.typical.Duration))
		}
	}
	return floats.MinIdx(losses)
}

// splitWind returns a model in which a wind and the spare one lie to either side of where the first was, along the long axis of its spread.
func (f *fitter) splitWind(from *covariance.Model, term int, wind, spare covariance.Wind) *covariance.Model {
	const kept = 0.5 // of the spread across that axis
	model := withTheta(from, from.Theta)
	length, _ := f.reach(model, term)
	sizes, axes := linalg.Eigen(wind.Spread.In(from.Theta), f.Dim)
	sizes[0] = max(sizes[0], f.FreshShare/(f.typical.Duration*f.typical.Duration))
	shift, spread := length*math.Sqrt(sizes[0]), slices.Repeat([]float64{kept * max(sizes[f.Dim-1], f.FreshShare*sizes[0])}, f.Dim)
	for side, w := range []covariance.Wind{wind, spare} {
		w.Weight.In(model.Theta)[0] = (wind.Weight.In(from.Theta)[0] + spare.Weight.In(from.Theta)[0]) / 2
		floats.AddScaledTo(w.Velocity.In(model.Theta), wind.Velocity.In(from.Theta), float64(1-2*side)*shift, axes[0])
		copy(w.Spread.In(model.Theta), linalg.Compose(spread, axes))
	}
	return model
}

// holdFirstWeights holds one weight of each mixture, since only their ratios count, unless the request has fixed one.
func (f *fitter) holdFirstWeights() {
	for term := range f.Terms {
		switch winds := f.defaults.Winds(term); {
		case len(winds) == 0 || slices.ContainsFunc(winds, func(w covariance.Wind) bool { return f.holds[w.Weight.Path] == objective.Fixed }):
		case len(winds) == 1:
			f.holds[winds[0].Weight.Path] = objective.Fixed
		default:
			f.holds[winds[0].Weight.Path] = objective.Implied
		}
	}
}

// velocityOf reports whether an estimate's path is that of a velocity of a term.
func velocityOf(model *covariance.Model, term int, path param.Path) bool {
	return slices.ContainsFunc(model.All(term, param.Velocity), func(p param.Param) bool { return p.Path == path })
}
