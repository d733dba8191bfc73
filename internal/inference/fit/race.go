package fit

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// quick returns a cheap objective for exploring near a model. If that is on a sample, it also returns
// the measures that chose the neighbours, which are the current ones unless the model calls for others.
func (f *fitter) quick(s *objective.Space, model kernels.Model, current []neighbors.Measure) (*objective.Objective, []neighbors.Measure) {
	sites := len(f.Data.Sites)
	lags := max(f.RaceLags[0], min(f.SmallMatrix/sites-1, f.RaceLags[1]))
	if f.Method.Kind == likelihood.Window {
		lags = min(lags, *f.Method.Lags)
	}
	switch {
	case f.sharedQuick != nil:
	case len(f.Points) <= f.SmallMatrix || f.Data.IsPanel() && !f.Data.IsCensored() && sites <= f.RaceSites && lags >= len(f.Data.Times)-1:
		f.sharedQuick, f.quickMethod = f.Build(likelihood.Method{Kind: likelihood.Exact}, model)
	case sites <= f.RaceSites && (f.Data.IsPanel() && !f.Data.IsCensored() || f.Data.SuitsWindow(lags)):
		f.sharedQuick, f.quickMethod = likelihood.NewShortWindow(f.Data, lags), likelihood.Method{Kind: likelihood.Window, Lags: &lags}
	default:
		return f.sample(s, model, f.RaceNeighbors, f.RaceSize, current)
	}
	return &objective.Objective{Problem: f.Problem, Space: s, Likelihood: f.sharedQuick, Size: len(f.Points), Tolerance: f.RaceTolerance}, nil
}

// sample returns the objective of about size observations, with count neighbours that suit a model.
func (f *fitter) sample(s *objective.Space, model kernels.Model, count, size int, current []neighbors.Measure) (*objective.Objective, []neighbors.Measure) {
	measures := f.Data.ChooseMeasures(model, neighbors.Shuffled, count, current)
	lookBack := measures[0]
	lookBack.TimeScale, lookBack.Share = lookBack.TimeScale/f.LookBack, f.LookBackShare
	o := &objective.Objective{Problem: f.Problem, Space: s, Tolerance: f.RaceTolerance}
	o.Likelihood, o.Size = likelihood.NewSample(f.Data, append(slices.Clip(measures), lookBack), count, size, f.Pool)
	return o, measures
}

// race takes a start to the optimum of a cheap likelihood, whose neighbours follow it.
func (f *fitter) race(s *objective.Space, c *candidate) {
	var current []neighbors.Measure
	for round := 0; round < f.RaceRounds && f.Err == nil; round++ {
		o, measures := f.quick(s, s.Model(c.W), current)
		if round > 0 && reflect.DeepEqual(measures, current) {
			return
		}
		c.Gradient, c.on, current = nil, o, measures
		o.Explore(&c.Iterate)
		settleCusps(o, &c.Iterate, o.Explore)
	}
}

func byLikelihood(a, b candidate) int { return cmp.Compare(a.F, b.F) }

// standings sorts the candidates, the best first, and lists those that could be evaluated.
func standings(candidates []candidate) (starts []Start) {
	slices.SortStableFunc(candidates, byLikelihood)
	for _, c := range candidates {
		if !math.IsInf(c.F, 1) {
			starts = append(starts, Start{Name: c.name, Behind: c.F - candidates[0].F})
		}
	}
	return starts
}

// finalists returns the best of some sorted candidates, and those in other basins that may yet win.
func (f *fitter) finalists(s *objective.Space, candidates []candidate) []candidate {
	kept, margin := candidates[:1], f.SampleMargin
	if f.sharedQuick != nil {
		margin = f.WindowMargin + f.WindowMarginPerReading*float64(len(f.Points))
	}
	for _, c := range candidates[1:] {
		if len(kept) < f.Finalists && c.F < kept[0].F+margin && !slices.ContainsFunc(kept, func(other candidate) bool { return f.sameBasin(s, c, other) }) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (f *fitter) sameBasin(s *objective.Space, c, other candidate) bool {
	for _, x := range s.Velocities() {
		a, b := x.Coordinates(c.W), x.Coordinates(other.W)
		if floats.Distance(a, b, 2) > f.BasinRadius+f.BasinShare*floats.Norm(a, 2) || c.Pinned[x.Path.Term] != other.Pinned[x.Path.Term] {
			return false
		}
	}
	return len(f.Terms) == 1 || math.Abs(c.F-other.F) < f.BasinGap
}

// semifinal picks one of the candidates for a large data set, on a larger sample.
func (f *fitter) semifinal(s *objective.Space, candidates []candidate) []candidate {
	if f.Err != nil || len(f.Points) < 2*f.SemifinalSize || f.Method.Kind == likelihood.Window {
		return candidates
	}
	if f.sharedQuick != nil { // the race has already used every observation
		return candidates[:1]
	}
	return f.refine(s, candidates)
}

// refine returns the best of some candidates, after each has descended on the larger sample.
func (f *fitter) refine(s *objective.Space, candidates []candidate) []candidate {
	f.Progress.Begin("Comparing the best starts", 0.5, 0.6, 25*len(candidates))
	for i := range candidates {
		c := &candidates[i]
		o, _ := f.sample(s, s.Model(c.W), f.SemifinalNeighbors, f.SemifinalSize, nil)
		if c.moveTo(o); c.Curvature != nil {
			c.Point, c.Curvature = o.Descend(c.Point, c.Curvature), nil
		}
	}
	slices.SortStableFunc(candidates, byLikelihood)
	return candidates[:1]
}

// moveTo puts a candidate that has raced on a new objective, with the curvature from its old one.
func (c *candidate) moveTo(o *objective.Objective) {
	if c.Curvature == nil {
		c.on.MeasureCurvature(&c.Iterate)
	}
	c.Curvature = c.Curvature.Borrowed(float64(o.Size) / float64(c.on.Size))
	c.Point, c.on = objective.Point{W: c.W, F: math.Inf(1)}, o
}
