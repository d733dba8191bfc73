package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// mirrored returns a copy of a model in which some velocities are reversed.
func mirrored(model *covariance.Model, velocities []param.Param) *covariance.Model {
	mirror := withTheta(model, model.Theta)
	for _, v := range velocities {
		floats.Scale(-1, v.In(mirror.Theta))
	}
	return mirror
}

// symmetricTwin returns the model in which half the variance that travels at each of some velocities goes the opposite way.
func symmetricTwin(model *covariance.Model, velocities []param.Param) kernels.Model {
	half := withTheta(model, model.Theta)
	var terms []int
	for _, v := range velocities {
		if !slices.Contains(terms, v.Path.Term) {
			terms = append(terms, v.Path.Term)
			half.Values(v.Path.Term, param.Variance)[0] /= 2
		}
	}
	twin, mirror := half.With(half.Theta), half.With(mirrored(half, velocities).Theta)
	for _, term := range terms {
		twin.Terms = append(twin.Terms, mirror.Terms[term])
	}
	return twin
}

// mover is a term whose drift is to be weighed, or one of its several winds.
type mover struct {
	path       param.Path // that of the wind's velocity, or for a term one with no name
	velocities []param.Param
	drift      []float64
}

// moversOf lists the terms and the winds that have a free velocity other than 0, and then all their velocities.
func moversOf(s *objective.Space, model *covariance.Model) (movers []mover, all []param.Param) {
	for _, x := range s.Velocities() {
		term := param.Path{Term: x.Path.Term}
		if isZero(x.In(model.Theta)) {
			continue
		}
		own := model.All(term.Term, param.Velocity)
		if !slices.ContainsFunc(movers, func(m mover) bool { return m.path == term }) {
			movers, all = append(movers, mover{term, own, model.Drift(term.Term)}), append(all, own...)
		}
		if len(own) > 1 {
			movers = append(movers, mover{x.Path, []param.Param{x.Param}, x.In(model.Theta)})
		}
	}
	return movers, all
}

// weighDrifts finds the support for each fitted drift.
func (f *fitter) weighDrifts(best *uncertainty.Optimum, method likelihood.Method) {
	model := withTheta(best.Objective.Space.Shape, best.Theta)
	movers, moving := moversOf(best.Objective.Space, model)
	if len(movers) == 0 || f.Err != nil {
		return
	}
	test, gains := f.witness(), []float64{0}
	if standIn := best.Objective.StandIn; standIn != nil {
		gains = f.gains(standIn.Likelihood, nil, model, movers, moving)
	}
	if floats.Min(gains) < f.OverwhelmingGain {
		gains = f.gains(best.Objective.Likelihood, &best.Value, model, movers, moving)
	} else if method.Kind == likelihood.Vecchia {
		method = method.WithCount(min(method.Count(), f.StandInNeighbors))
	}
	// Neighbours that follow a drift favour it over its twin, so a gain with no second witness is measured again.
	switch {
	case test != nil && test.Rejected || floats.Max(gains) < uncertainty.DecisiveGain:
	case !best.Objective.IsMain && f.sharedQuick == nil: // a sketch, on a sample
		even, _ := f.sample(nil, symmetricTwin(model, moving), f.SemifinalNeighbors, f.SemifinalSize, nil)
		gains = f.gains(even.Likelihood, nil, model, movers, moving)
	case method.FollowsDrift():
		method.Measures = bothWays(method.Measures)
		if even, _, err := f.Plan(method, model.With(model.Theta)); err == nil {
			gains = f.gains(even, nil, model, movers, moving)
		}
	}
	best.Support = map[param.Path]uncertainty.Support{}
	for k, m := range movers {
		s := uncertainty.Support{Gain: gains[k], Sparse: f.isSparse(model.With(model.Theta)), Kurtosis: uncertainty.Kurtosis(f.Data.Columns[0])}
		if !s.Suffices() && test != nil && test.Rejected && floats.Dot(test.Direction, m.drift) > 0 {
			v, _, ok := best.Objective.Evaluate(mirrored(model, m.velocities).Theta, nil)
			s.Seen = ok && uncertainty.BeatsMirror(-best.F-v.LogLikelihood, f.Dim)
		}
		best.Support[m.path] = s
	}
}

// gains returns what each mover gains over its symmetric twin. No term gains more than all the moving velocities
// do together, since two terms that travel in opposite ways may add up to a symmetric field.
// The model's own value is computed unless it is given.
func (f *fitter) gains(l likelihood.Likelihood, fitted *likelihood.Value, model *covariance.Model, movers []mover, moving []param.Param) (gains []float64) {
	var err error
	if fitted == nil {
		fitted = new(likelihood.Value)
		*fitted, err = f.Data.At(f.Ctx, l, model.With(model.Theta), f.Request.REML)
	}
	gain := func(velocities []param.Param) float64 {
		twin, failed := f.Data.At(f.Ctx, l, symmetricTwin(model, velocities), f.Request.REML)
		if difference := fitted.LogLikelihood - twin.LogLikelihood; err == nil && failed == nil && !math.IsNaN(0*difference) {
			return difference
		}
		return 0
	}
	together := gain(moving)
	for _, m := range movers {
		switch {
		case m.path.Name != "":
			gains = append(gains, gain(m.velocities))
		case len(m.velocities) == len(moving):
			gains = append(gains, together)
		default:
			gains = append(gains, min(gain(m.velocities), together))
		}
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
