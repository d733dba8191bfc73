package likelihood

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// ChooseMeasures returns measures by which to pick the neighbours for a valid model: one
// that travels with each drifting term and, at fixed stations, one for a site's own past.
// It keeps the current ones, if given, unless it finds clearly better.
//
// The expected gap between the exact and the Vecchia log-likelihood is, up to a constant,
// half the sum of the log conditional variances. So candidates are compared by that sum
// over a sample of the points, and the observed values play no part.
func (l *Layout) ChooseMeasures(model kernels.Model, ordering neighbors.Ordering, count int, current []neighbors.Measure) []neighbors.Measure {
	compiled, _ := covariance.Compile(model, l.Dim)
	model.Nugget = max(model.Nugget, 1e-7*compiled.Variance())
	guesses := l.guessMeasures(compiled, model.Terms)
	best := guesses[:1]
	if count >= len(l.Points)-1 || l.Size.T == 0 || l.Extent() == 0 {
		return best
	}
	finder, s := l.finder(ordering, best[0]), new(solver)
	if s.prepare(&Data{Layout: l}, model, nil, true, nil) != nil {
		return best
	}
	size := max(80, min(300, 12000/count))
	score := func(measures []neighbors.Measure) float64 {
		blocks := finder.Sample(measures, count, size)
		sums, err := s.sum(blocks)
		if err != nil {
			return math.Inf(1)
		}
		return sums.LogDet / float64(len(blocks))
	}
	bestScore := score(best)
	try := func(measures []neighbors.Measure, margin float64) bool {
		v := score(measures)
		if v < bestScore-margin {
			best, bestScore = measures, v
			return true
		}
		return false
	}
	const clearly = 2e-4
	for _, extra := range guesses[1:] {
		others := slices.Clip(best)
		for extra.Share = 0.125; extra.Share <= 0.5 && try(append(others, extra), clearly); {
			extra.Share *= 2
		}
	}
	for _, factor := range []float64{0.5, 2} {
		stretched := 0
		for ; stretched < 8; stretched++ {
			measures := slices.Clone(best)
			if measures[0].TimeScale *= factor; !try(measures, clearly) {
				break
			}
		}
		if stretched > 0 {
			break
		}
	}
	// Real stations remember for longer than most models do. So in a long record, neighbours
	// reach as far in time as costs the model little; grouping wins most of that back.
	if limit := bestScore + 10*clearly; len(l.Points) >= 2*count*len(l.Sites) && len(l.Sites) > 1 {
		for range 4 {
			measures := slices.Clone(best)
			if measures[0].TimeScale /= 2; !try(measures, bestScore-limit) {
				break
			}
		}
		if current != nil && current[0].TimeScale > best[0].TimeScale {
			return best
		}
	}
	if current != nil {
		try(current, -10*clearly)
	}
	return best
}

// guessMeasures returns a measure for each way in which the model's terms move, the
// largest term's first. They are rounded, so that near models get the same neighbours.
func (l *Layout) guessMeasures(model *covariance.Model, terms []kernels.Term) (measures []neighbors.Measure) {
	unit := cmp.Or(l.Extent(), 1) / cmp.Or(l.Size.T, 1)
	order := node.Rows(len(terms))
	variance := func(term int32) float64 { return model.Values(int(term), param.Variance)[0] }
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(variance(b), variance(a)) })
	for _, term := range order {
		for _, velocity := range model.Velocities(int(term)) {
			length, duration := l.Scales(terms[term], velocity)
			if length == 0 {
				continue
			}
			m := neighbors.Measure{TimeScale: unit * math.Exp2(math.Round(math.Log2(length/duration/unit)))}
			m.Stretch = neighbors.StretchFor(model.Values(int(term), param.Anisotropy), l.Dim)
			if velocity != nil {
				m.Flow = covariance.DriftFlow(terms[term])
			}
			for _, v := range velocity {
				m.Velocity = append(m.Velocity, math.Round(v/m.TimeScale*32)*m.TimeScale/32)
			}
			if !slices.ContainsFunc(m.Velocity, func(v float64) bool { return v != 0 }) {
				m.Velocity = nil
			}
			measures = append(measures, m)
		}
	}
	if len(measures) == 0 || l.HasStations() {
		measures = append(measures, neighbors.Measure{TimeScale: unit / 1024})
	}
	return measures
}

// Scales returns the distance, and the time along a velocity, over which a valid term's
// correlation falls to 0.7. Neither exceeds 64 times the layout's own size. The distance
// is the geometric mean over the axes of an anisotropy, and is 0 for a term with no reach in space.
func (l *Layout) Scales(term kernels.Term, velocity []float64) (length, duration float64) {
	model, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, l.Dim)
	correlation := model.Correlation(l.Points[0])
	reach := func(direction form.Point, size float64) float64 {
		const least = -40
		low, high := float64(least), 6.0
		for range 10 {
			middle := (low + high) / 2
			if correlation(direction.Times(size*math.Exp2(middle))) > 0.7 {
				low = middle
			} else {
				high = middle
			}
		}
		if low == least && direction.T == 0 {
			return 0
		}
		return size * math.Exp2(high)
	}
	return reach(model.TypicalDirection(0), cmp.Or(l.Extent(), 1)), reach(form.Lag(velocity, 1), cmp.Or(l.Size.T, 1))
}
