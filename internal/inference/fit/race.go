package fit

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// The sizes of the cheap likelihoods: observations, and neighbours of each.
const (
	raceSize, raceNeighbors           = 700, 14
	semifinalSize, semifinalNeighbors = 3000, 20
	smallMatrix, mostRacedSites       = 110, 66
)

// quick returns an objective for exploring near a model. It is the current one, which may
// be nil, unless the model calls for other neighbours.
func (f *fitter) quick(s *space, model kernels.Model, current *objective) *objective {
	o := &objective{fitter: f, space: s, size: len(f.data.Points), tolerance: 0.02}
	m, sites := f.Method, len(f.data.Sites)
	switch {
	case current != nil && current.measures == nil:
		return current
	case o.size <= smallMatrix:
		m = likelihood.Method{Kind: likelihood.Exact}
	case f.data.IsPanel() && sites <= mostRacedSites:
		lags := max(2, min(smallMatrix/sites-1, 12))
		if m.Kind == likelihood.Window {
			lags = min(lags, *m.Lags)
		}
		m = likelihood.Method{Kind: likelihood.Window, Lags: &lags}
	default:
		if current != nil {
			o.measures = current.measures
		}
		if o.sample(model, raceNeighbors, raceSize); current != nil && reflect.DeepEqual(o.measures, current.measures) {
			return current
		}
		return o
	}
	if f.sharedQuick == nil {
		f.sharedQuick, _ = f.build(m, model)
	}
	o.likelihood = f.sharedQuick
	return o
}

// sample makes the objective that of about size observations, with neighbours that suit a model.
func (o *objective) sample(model kernels.Model, count, size int) {
	o.measures = o.data.ChooseMeasures(model, neighbors.Shuffled, count, o.measures)
	// Neighbours that suit a short memory would never reveal a longer one, so some look further back.
	scouts := neighbors.Measure{Velocity: o.measures[0].Velocity, TimeScale: o.measures[0].TimeScale / 32, Share: 0.2}
	o.likelihood, o.size = likelihood.NewSample(o.data, append(slices.Clip(o.measures), scouts), count, size, o.pool)
}

// race takes a start to the optimum of a cheap likelihood, whose neighbours follow it.
func (f *fitter) race(s *space, c *candidate) {
	for round := 0; round < 2 && f.err == nil; round++ {
		o := f.quick(s, s.model(c.w), c.from)
		if o == c.from {
			return
		}
		c.gradient = nil
		o.explore(c)
		o.settleCusps(c, o.explore)
		c.from = o
	}
}

// margin is how far behind a start may end the race, and yet win on the real likelihood.
func (f *fitter) margin() float64 {
	if f.sharedQuick != nil {
		return 8 + 0.002*float64(len(f.Points))
	}
	return 10
}

func standings(candidates []candidate) (starts []Start) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.f, b.f) })
	for _, c := range candidates {
		if !math.IsInf(c.f, 1) {
			starts = append(starts, Start{Name: c.name, Behind: c.f - candidates[0].f})
		}
	}
	return starts
}

// survivors returns up to limit distinct candidates within a margin of the best.
func survivors(candidates []candidate, margin float64, limit int) (kept []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.f, b.f) })
	for _, c := range candidates {
		if len(kept) == 0 || len(kept) < limit && c.f < kept[0].f+margin && !slices.ContainsFunc(kept, c.resembles) {
			kept = append(kept, c)
		}
	}
	return kept
}

// resembles reports whether two candidates lie in one basin, which their velocities decide.
func (c candidate) resembles(other candidate) bool {
	if c.from == nil {
		return true
	}
	for _, x := range c.from.space.velocities() {
		a, b := x.coordinates(c.w), x.coordinates(other.w)
		if floats.Distance(a, b, 2) > 0.05+0.2*floats.Norm(a, 2) || c.pinned[x.term] != other.pinned[x.term] {
			return false
		}
	}
	return len(c.from.space.held.Terms) == 1 || math.Abs(c.f-other.f) < 0.5
}

// semifinal sorts out the candidates for a large data set on a larger sample.
func (f *fitter) semifinal(s *space, candidates []candidate) []candidate {
	if f.err != nil || len(f.data.Points) < 2*semifinalSize || f.Method.Kind == likelihood.Window {
		return candidates
	}
	if f.sharedQuick != nil { // the race has already used every observation
		return candidates[:1]
	}
	f.progress.begin("Comparing the best starts", 0.5, 0.6, 25*len(candidates))
	for i := range candidates {
		c := &candidates[i]
		o := &objective{fitter: f, space: s, tolerance: 0.02}
		o.sample(s.model(c.w), semifinalNeighbors, semifinalSize)
		if o.enter(c); c.curvature != nil {
			c.point, c.curvature = o.descend(c.point, c.curvature), nil
		}
	}
	return survivors(candidates, 0, 1)
}
