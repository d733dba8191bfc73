package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// symmetricTwin returns the model in which half the variance of each listed term travels the opposite way.
func symmetricTwin(model *covariance.Model, terms ...int) kernels.Model {
	half := withTheta(model, model.Theta)
	for _, term := range terms {
		half.Values(term, param.Variance)[0] /= 2
	}
	twin := half.With(slices.Clone(half.Theta))
	for _, term := range terms {
		floats.Scale(-1, half.Values(term, param.Velocity))
		twin.Terms = append(twin.Terms, half.With(half.Theta).Terms[term])
	}
	return twin
}

// weighDrifts finds the support for each fitted drift.
func (f *fitter) weighDrifts(best *uncertainty.Optimum, method likelihood.Method) {
	model := withTheta(best.Objective.Space.Shape, best.Theta)
	var moving []int
	for _, x := range best.Objective.Space.Velocities() {
		if !isZero(x.In(model.Theta)) {
			moving = append(moving, x.Path.Term)
		}
	}
	if len(moving) == 0 || f.Err != nil {
		return
	}
	test, gains := f.witness(), f.gains(best.Objective.Likelihood, &best.Value, model, moving)
	// Neighbours that follow a drift favour it over its twin, so a gain with no second witness is measured again.
	switch {
	case test != nil && test.Rejected || floats.Max(gains) < uncertainty.DecisiveGain:
	case !best.Objective.IsMain && f.sharedQuick == nil: // a sketch, on a sample
		even, _ := f.sample(nil, symmetricTwin(model, moving...), f.SemifinalNeighbors, f.SemifinalSize, nil)
		gains = f.gains(even.Likelihood, nil, model, moving)
	case method.FollowsDrift():
		method.Measures = bothWays(method.Measures)
		if even, _, err := f.Plan(method, model.With(model.Theta)); err == nil {
			gains = f.gains(even, nil, model, moving)
		}
	}
	best.Support = map[int]uncertainty.Support{}
	for k, term := range moving {
		s := uncertainty.Support{Gain: gains[k], Sparse: f.isSparse(model.With(model.Theta))}
		if !s.Suffices() && test != nil && test.Rejected && floats.Dot(test.Direction, model.Drift(term)) > 0 {
			mirror := withTheta(model, model.Theta)
			floats.Scale(-1, mirror.Values(term, param.Velocity))
			v, _, ok := best.Objective.Evaluate(mirror.Theta, nil)
			s.Seen = ok && uncertainty.BeatsMirror(-best.F-v.LogLikelihood, f.Dim)
		}
		best.Support[term] = s
	}
}

// gains returns what each moving term gains over its symmetric twin. None gains more than all
// do together, since two terms that travel in opposite ways may add up to a symmetric field.
// The model's own value is computed unless it is given.
func (f *fitter) gains(l likelihood.Likelihood, fitted *likelihood.Value, model *covariance.Model, moving []int) (gains []float64) {
	var err error
	if fitted == nil {
		fitted = new(likelihood.Value)
		*fitted, err = f.Data.At(f.Ctx, l, model.With(model.Theta), f.Request.REML)
	}
	gain := func(terms ...int) float64 {
		twin, failed := f.Data.At(f.Ctx, l, symmetricTwin(model, terms...), f.Request.REML)
		if difference := fitted.LogLikelihood - twin.LogLikelihood; err == nil && failed == nil && !math.IsNaN(0*difference) {
			return difference
		}
		return 0
	}
	together := gain(moving...)
	if len(moving) == 1 {
		return []float64{together}
	}
	for _, term := range moving {
		gains = append(gains, min(gain(term), together))
	}
	return gains
}

// bothWays shares the neighbours that follow a velocity equally with its opposite.
func bothWays(measures []neighbors.Measure) []neighbors.Measure {
	even, rest := slices.Clone(measures), 1.0
	for _, m := range measures[1:] {
		rest -= m.Share
	}
	for i, m := range measures {
		if m.Velocity == nil {
			continue
		}
		even[i].Share /= 2
		if m.Share, m.Velocity = even[i].Share, floats.ScaleTo(make([]float64, len(m.Velocity)), -1, m.Velocity); i == 0 {
			m.Share = max(0, rest) / 2
		}
		even = append(even, m)
	}
	return even
}
