package flow

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// place is some unknowns with the requested likelihood there.
type place struct {
	likelihood.Value
	x, gradient, byTheta []float64
}

// evaluate returns a log-likelihood of −Inf where the model is not valid, and a gradient if it is given contrasts.
func (s *search) evaluate(l likelihood.Likelihood, x []float64, contrasts [][]float64) (place, error) {
	at, model := place{Value: likelihood.Value{LogLikelihood: math.Inf(-1)}, x: x}, s.model(x)
	compiled, err := covariance.Compile(model, s.Data.Dim)
	if err != nil {
		return at, nil
	}
	sums, err := l.Evaluate(s.Ctx, model, contrasts)
	if s.tick(); errors.Is(err, likelihood.ErrSingular) {
		return at, nil
	} else if err != nil {
		return at, err
	}
	if v := s.Data.Value(sums, s.REML); !math.IsNaN(0 * (v.LogLikelihood + floats.Sum(sums.Gradient))) {
		at.Value = v
	}
	if contrasts == nil {
		return at, nil
	}
	floats.Scale(0.5, sums.Gradient)
	at.gradient = make([]float64, len(x))
	for _, p := range compiled.Params {
		if p.Role == param.Flow {
			copy(at.gradient[s.starts[p.Path.Term]:], p.In(sums.Gradient))
		} else {
			at.byTheta = append(at.byTheta, p.In(sums.Gradient)...)
		}
	}
	for k, row := range s.Space.Jacobian(x[:s.Space.Size]) {
		at.gradient[k] = floats.Dot(row, at.byTheta)
	}
	return at, nil
}

// limitWeights keeps each penalty near what it is at the first call. How smooth a field is does not depend on the number of
// readings, so a penalty that keeps falling is buying something else: shear, to make the field rougher in some places than in others.
func (s *search) limitWeights() {
	for k := range s.layers {
		s.layers[k].least = cmp.Or(s.layers[k].least, s.layers[k].weight/4)
	}
}

// finish takes quasi-Newton steps on a likelihood from a sample's quadratic, which it moves to where they end.
// Before each it chooses the penalties again, and prunes.
func (s *search) finish(l likelihood.Likelihood, q *quadratic) (at place, converged bool, err error) {
	// The gradient holds the mean where the constant fit left it. The regressors are orthogonal, with a mean square of 1.
	at.Contrasts = [][]float64{{1}}
	for _, regressor := range s.Data.Columns[1:] {
		at.Contrasts[0] = append(at.Contrasts[0], floats.Dot(regressor, s.Residuals)/float64(len(regressor)))
	}
	if s.REML {
		at, err = s.evaluate(l, q.x, nil)
	}
	if err == nil && at.Contrasts != nil {
		at, err = s.evaluate(l, q.x, at.Contrasts)
	}
	if err != nil || at.Contrasts == nil {
		return at, false, cmp.Or(err, likelihood.ErrSingular)
	}
	var metric quadratic // a copy, which the steps correct
	renewedAt := at.LogLikelihood

	loss := func(p place) float64 { return penalty(s.layers, p.x) - p.LogLikelihood/q.dispersion }
	for steps, length := 0, 1.0; ; steps++ {
		q.x, q.gradient, q.damping = at.x, at.gradient, s.folds(at.x, at.byTheta)
		if at.LogLikelihood-renewedAt > float64(s.size)/2+float64(len(s.Data.Points))/100 {
			s.renew(q)
			metric.information, renewedAt = nil, at.LogLikelihood
		}
		if metric.information == nil {
			metric.information, metric.dispersion = q.information.Transpose(), q.dispersion
		}
		q.smooth(s.layers)
		s.limitWeights()
		if q.prune(s.layers); s.isConstant() {
			return at, true, nil
		}
		metric.x, metric.gradient, metric.damping = q.x, q.gradient, q.damping
		step := metric.boundedStep(s.layers)
		// A layer that was pruned must go, whatever that costs.
		leaving := slices.ContainsFunc(s.layers, func(l layer) bool { return l.off && floats.Norm(at.x[l.first:][:l.size], 1) > 0 })
		if step == nil {
			return at, false, likelihood.ErrSingular
		}
		foretold := metric.fall(s.layers, step)
		if converged = foretold*length < s.tolerance(); !leaving && converged || steps == finalSteps {
			return at, converged, nil
		}
		if leaving {
			length = 1
		}
		next, err := s.evaluate(l, objective.Stepped(at.x, length, step), at.Contrasts)
		if err != nil {
			return at, false, err
		}
		if next.Contrasts != nil {
			metric.learn(objective.Stepped(next.x, -1, at.x), objective.Stepped(next.gradient, -1, at.gradient))
		}
		if next.Contrasts != nil && (leaving || loss(next) < loss(at)) {
			at, length = next, min(1, 2*length)
		} else {
			length /= 2
		}
	}
}

func (s *search) tolerance() float64 {
	return finalTolerance + finalPerUnknown*float64(s.size) + finalTolerancePerReading*float64(len(s.Data.Points))
}
