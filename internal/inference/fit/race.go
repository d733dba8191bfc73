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
	if f.sharedQuick == nil {
		method, shared := f.sharedMethod()
		switch {
		case !shared && f.racesOnTiles():
			return f.tiles(s, model, current)
		case !shared:
			return f.sample(s, model, f.RaceNeighbors, f.RaceSize, current)
		case method.Kind == likelihood.Window:
			f.sharedQuick, f.quickMethod = likelihood.NewShortWindow(f.Data, *method.Lags), method
		default:
			f.sharedQuick, f.quickMethod = f.Build(method, model)
		}
	}
	return &objective.Objective{
		Problem: f.Problem, Space: s, Likelihood: f.sharedQuick, Informer: likelihood.NewInformer(f.sharedQuick, 1), Size: len(f.Points), Tolerance: f.RaceTolerance,
	}, nil
}

// sharedMethod returns a method that covers all the data and is no slower than a sample, if there is one.
func (f *fitter) sharedMethod() (likelihood.Method, bool) {
	sites := len(f.Data.Sites)
	lags := max(f.RaceLags[0], min(f.SmallMatrix/sites-1, f.RaceLags[1]))
	if f.Method.Kind == likelihood.Window {
		lags = min(lags, *f.Method.Lags)
	}
	if len(f.Points) <= f.SmallMatrix || f.Data.IsPanel() && !f.Data.IsCensored() && sites <= f.RaceSites && lags >= len(f.Data.Times)-1 {
		return likelihood.Method{Kind: likelihood.Exact}, true
	}
	if sites > f.RaceSites {
		return f.Method, false
	}
	window, err := f.Data.Settle(likelihood.Method{Kind: likelihood.Window, Lags: &lags}, f.defaults.With(f.defaults.Theta))
	return window, err == nil && (f.Data.IsPanel() || f.Data.SuitsWindow(lags) ||
		len(f.Data.Times) > 2*lags && (f.Method.Kind == likelihood.Window || f.Data.Seconds(window) < f.RaceSeconds))
}

// racesOnTiles reports whether the blocks of the requested likelihood repeat so often that all the data cost no more than a sample.
func (f *fitter) racesOnTiles() bool {
	return f.Method.Ordering == neighbors.Tiles && !f.Data.IsCensored() && f.Data.Grid() != nil
}

// tiles is [fitter.sample] for all the data, in small tiles.
func (f *fitter) tiles(s *objective.Space, model kernels.Model, current []neighbors.Measure) (*objective.Objective, []neighbors.Measure) {
	m := likelihood.Method{Kind: likelihood.Vecchia, Ordering: neighbors.Tiles}.WithCount(min(f.TileNeighbors, f.Method.Count()))
	m.Measures = f.Data.ChooseMeasures(model, m.Ordering, f.RaceNeighbors, current)
	o := &objective.Objective{Problem: f.Problem, Space: s, Size: len(f.Points), Tolerance: max(f.RaceTolerance, f.TileTolerancePerReading*float64(len(f.Points)))}
	o.Likelihood, _ = f.Build(m, model)
	o.Informer = likelihood.NewInformer(o.Likelihood, f.RaceSize/f.InformedShare)
	return o, m.Measures
}

// sample returns the objective of about size observations, with count neighbours that suit a model.
func (f *fitter) sample(s *objective.Space, model kernels.Model, count, size int, current []neighbors.Measure) (*objective.Objective, []neighbors.Measure) {
	measures := f.Data.ChooseMeasures(model, neighbors.Shuffled, count, current)
	lookBack := measures[0]
	lookBack.TimeScale, lookBack.Share = lookBack.TimeScale/f.LookBack, f.LookBackShare
	o := &objective.Objective{Problem: f.Problem, Space: s, Tolerance: f.RaceTolerance}
	o.Likelihood, o.Size = likelihood.NewSample(f.Data, append(slices.Clip(measures), lookBack), count, size, f.Pool)
	o.Informer = likelihood.NewInformer(o.Likelihood, size/f.InformedShare)
	return o, measures
}

// race takes a start to the optimum of a cheap likelihood, whose neighbours follow it, or to where an earlier start ended.
func (f *fitter) race(s *objective.Space, c *candidate, earlier []candidate) {
	var current []neighbors.Measure
	mark := math.Inf(1)
	for _, other := range earlier {
		mark = min(mark, other.F)
	}
	for round := 0; round < f.RaceRounds && f.Err == nil; round++ {
		o, measures := f.quick(s, s.Model(c.W), current)
		if round > 0 && reflect.DeepEqual(measures, current) {
			return
		}
		if c.on != nil {
			o.Succeed(c.on)
		}
		c.Gradient, c.on, current = nil, o, measures
		if f.chase(c, earlier, mark+f.margin()) {
			return
		}
	}
}

// chase lets a candidate descend on its objective, until it has no hope of going below a mark. It reports
// whether it has merged with one of some others, and is now a copy of that under its own name.
func (f *fitter) chase(c *candidate, others []candidate, mark float64) (merged bool) {
	s, like := c.on.Space, -1
	places := make([][]float64, len(others))
	for i, other := range others {
		places[i] = s.Locate(s.Theta(other.W)) // on the near side of every fold
	}
	glide(c.on, &c.Iterate, func(at *objective.Iterate, gain float64) bool {
		here := s.Locate(s.Theta(at.W))
		for i, other := range others {
			if !math.IsInf(other.F, 1) && floats.Distance(here, places[i], math.Inf(1)) < f.MergeDistance && f.sameVelocities(s, *at, other.Iterate) &&
				(at.F-gain > other.F-f.BasinGap || other.on.Likelihood != c.on.Likelihood) {
				like = i
			}
		}
		return like >= 0 || at.F-f.Hope*gain > mark
	})
	if like >= 0 {
		c.Iterate, c.on = others[like].Iterate, others[like].on
	}
	return like >= 0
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

// margin is how far behind a start may end the race, and yet win on the real likelihood.
func (f *fitter) margin() float64 {
	if f.sharedQuick != nil || f.racesOnTiles() {
		return f.WindowMargin + f.WindowMarginPerReading*float64(len(f.Points))
	}
	return f.SampleMargin
}

// finalists returns the best of some sorted candidates, and those in other basins that may yet win.
func (f *fitter) finalists(s *objective.Space, candidates []candidate) []candidate {
	kept, margin := candidates[:1], f.margin()
	for _, c := range candidates[1:] {
		if len(kept) < f.Finalists && c.F < kept[0].F+margin && !slices.ContainsFunc(kept, func(other candidate) bool { return f.sameBasin(s, c, other) }) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (f *fitter) sameBasin(s *objective.Space, c, other candidate) bool {
	return f.sameVelocities(s, c.Iterate, other.Iterate) && (len(f.Terms) == 1 || math.Abs(c.F-other.F) < f.BasinGap)
}

func (f *fitter) sameVelocities(s *objective.Space, c, other objective.Iterate) bool {
	for _, x := range s.Velocities() {
		a, b := x.Coordinates(c.W), x.Coordinates(other.W)
		if floats.Distance(a, b, 2) > f.BasinRadius+f.BasinShare*floats.Norm(a, 2) || c.Pinned[x.Path] != other.Pinned[x.Path] {
			return false
		}
	}
	return true
}

// semifinal picks one of the candidates for a large data set, on a larger sample.
func (f *fitter) semifinal(s *objective.Space, candidates []candidate) []candidate {
	if f.Err != nil || !f.needsSemifinal() {
		return candidates
	}
	if f.sharedQuick != nil { // the race has already used every observation
		return candidates[:1]
	}
	return f.refine(s, candidates)
}

// needsSemifinal reports whether the requested likelihood is too dear for several candidates.
func (f *fitter) needsSemifinal() bool {
	return len(f.Points) >= 2*f.SemifinalSize && f.Method.Kind != likelihood.Window && !f.racesOnTiles()
}

// refine returns the best of some candidates, after each has descended on the larger sample.
func (f *fitter) refine(s *objective.Space, candidates []candidate) []candidate {
	mark := math.Inf(1)
	for i := range candidates {
		f.begin(comparing, "Comparing the best starts", i, len(candidates))
		c := &candidates[i]
		o, _ := f.sample(s, s.Model(c.W), f.SemifinalNeighbors, f.SemifinalSize, nil)
		c.moveTo(o)
		f.chase(c, candidates[:i], mark)
		mark = min(mark, c.F)
	}
	slices.SortStableFunc(candidates, byLikelihood)
	return candidates[:1]
}

// moveTo puts a candidate that has raced on a new objective, with the curvature from its old one.
func (c *candidate) moveTo(o *objective.Objective) {
	o.Succeed(c.on)
	c.Curvature = c.Curvature.Borrowed(float64(o.Size) / float64(c.on.Size))
	c.Point, c.on = objective.Point{W: c.W, F: math.Inf(1)}, o
}
