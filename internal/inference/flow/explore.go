package flow

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// draw returns a sample whose neighbours follow the flow at some unknowns. Whatever the model says of
// the time over which patterns last, they reach into the next step, or no velocity could be seen.
func (s *search) draw(x []float64, count int) *sample {
	d := s.Data
	count = min(count, len(d.Points)-2)
	measures := d.GuessMeasures(s.model(x))
	if gap, step := d.SiteGap(), d.Step(); gap > 0 && step > 0 && d.Revisits() {
		measures[0].TimeScale = min(measures[0].TimeScale, 1.5*gap/step)
	}
	if s.finder == nil {
		// In a dense scan, neighbours on all sides would leave the other scans nothing to explain.
		ordering := neighbors.Shuffled
		if len(d.Sites) > 150 && d.HasStations() || d.Grid() != nil {
			ordering = neighbors.Time
		}
		s.finder = neighbors.NewFinder(d.Points, ordering, measures[0])
	}
	return s.newSample(s.finder.Evenly(measures, count, s.sampleSize))
}

// explore returns the quadratic at the best place that a sample finds, as it would be for all
// the data. It belongs to the search that is returned, which may be a simpler one.
func (s *search) explore() (*search, *quadratic, error) {
	simpler, kept := s.simpler()
	if simpler == nil {
		q, err := s.scoreAfresh()
		return s, q, err
	}
	q, err := simpler.scoreAfresh()
	if err != nil {
		return nil, nil, err
	}
	x := s.start()
	copy(x, q.x[:simpler.layers[0].first])
	for k, l := range simpler.layers {
		copy(x[kept[k].first:], q.x[l.first:][:l.size])
		kept[k].weight, kept[k].least, kept[k].off = l.weight, l.least, l.off
	}
	s.finder, s.done = simpler.finder, simpler.done
	p := s.draw(x, scoringNeighbors)
	if _, trial := p.expand(x); trial != nil {
		trial.smooth(s.layers)
		trial.prune(s.layers)
	}
	var extra []*layer
	for k := range s.layers {
		if l := &s.layers[k]; !l.off && !slices.Contains(kept, l) {
			extra = append(extra, l)
		}
	}
	if extra == nil {
		return simpler, q, nil
	}
	whole, err := s.score(x, p, 2, firm)
	if err != nil {
		return nil, nil, err
	}
	p = s.draw(whole.x, scoringNeighbors)
	for _, l := range extra {
		if without, reversed := p.worth(l, whole.x); min(without, reversed) < 2*faint+float64(len(p.blocks))/100 {
			l.drop(whole.x)
		}
	}
	if slices.ContainsFunc(extra, func(l *layer) bool { return !l.off }) {
		return s, whole, nil
	}
	return simpler, q, nil
}

// scoreAfresh starts from the constant fit, or from block matching if that is clearly better.
func (s *search) scoreAfresh() (*quadratic, error) {
	x := s.start()
	p := s.draw(x, scoringNeighbors)
	if other := s.matched(x); other != nil {
		// Their neighbours differ, but both foretell the same readings.
		rival := s.draw(other, scoringNeighbors)
		if lead := p.lossOn(x, rival) - rival.lossOn(other, p); lead > faint {
			return s.score(other, rival, 2, lead)
		}
	}
	return s.score(x, p, 16, 0)
}

// simpler returns the search in which each field of space and time keeps only the layer for which the data have more detail,
// and those layers. It is far cheaper, and the other layers cannot then stand in for that one. It is nil if there is no such field.
func (s *search) simpler() (simpler *search, layers []*layer) {
	p, kept := s.Problem, 0
	if p.Flows = slices.Clone(s.Flows); len(s.Data.Times) > len(s.Data.Sites) {
		kept = 1
	}
	for k := range s.layers {
		if l, all := &s.layers[k], s.Flows[s.layers[k].term].Splines; len(all) == 1 || l.spline == kept {
			p.Flows[l.term], layers = &kernels.Flow{Splines: all[l.spline:][:1]}, append(layers, l)
		}
	}
	if len(layers) == len(s.layers) {
		return nil, nil
	}
	simpler = newSearch(p)
	simpler.until = s.until / 2
	return simpler, layers
}

// score descends on a sample from x, which has gained some total already. The first step's penalties are stiffest times the best.
func (s *search) score(x []float64, p *sample, stiffest int, total float64) (*quadratic, error) {
	anchor, own, gained := s.start(), s.Space.Size, 0.0
	for steps := 1; ; steps++ {
		f, q := p.expand(x)
		if s.tick(); q == nil || s.Ctx.Err() != nil {
			return nil, cmp.Or(s.Ctx.Err(), likelihood.ErrSingular)
		}
		anchored := *q
		anchored.gradient, anchored.damping = slices.Clone(q.gradient), slices.Clone(q.damping)
		floats.AddConst(anchoring, anchored.damping)
		floats.AddScaled(anchored.gradient[:own], anchoring, objective.Stepped(x[:own], -1, anchor[:own]))
		anchored.smooth(s.layers)
		// At first the field is kept stiff, so that the parts which have found the motion lead those that have not.
		stiffening := float64(max(1, stiffest>>(steps-1)))
		layers := slices.Clone(s.layers)
		for k := range layers {
			layers[k].weight *= stiffening
		}
		loss := func(f float64, x []float64) float64 {
			return (f+anchoring*math.Pow(floats.Distance(x[:own], anchor[:own], 2), 2)/2)/q.dispersion + penalty(layers, x)
		}
		gain, foretold, step := 0.0, 0.0, anchored.boundedStep(layers)
		if step != nil {
			s.keepSpreads(x, step)
			foretold = anchored.fall(layers, step)
			x, gain = lineSearch(x, step, loss(f, x), foretold, func(x []float64) float64 { return loss(p.at(x), x) })
		}
		total, gained = total+gain, gained+gain*q.dispersion
		settled := gain < scoringTolerance+scoringShare*total && (stiffening == 1 || steps > 1 && anchored.solve(s.layers).evidence < 1)
		switch {
		case steps >= scoringSteps || s.isConstant():
			return p.forAll(q, x), nil
		case settled && s.dropImpostors(p, x):
			p, gained = s.draw(x, scoringNeighbors), 0
		case settled && total > faint && total < firm && p.share < 0.4:
			s.sampleSize *= 3
			fallthrough
		case gained > float64(len(p.blocks))/20: // neighbours that suited the last flow may hide much of the next
			p, gained = s.draw(x, scoringNeighbors), 0
		case settled:
			if anchored.solve(s.layers).evidence > worthwhile {
				s.limitWeights()
			}
			return p.forAll(q, x), nil
		}
	}
}

// keepSpreads shortens a step that would change the root of a flowing term's spread by more than half.
// A spread that collapses before the flow has grown forbids the shear that the rest of the flow needs.
func (s *search) keepSpreads(x, step []float64) {
	for _, slot := range s.Space.Free {
		if slot.Role == param.Spread && s.Flows[slot.Path.Term] != nil {
			if most, change := floats.Norm(slot.Coordinates(x), 2)/2, floats.Norm(slot.Coordinates(step), 2); change > most {
				floats.Scale(most/change, step)
			}
		}
	}
}

// worth returns how much worse a sample fits without a layer, and with the layer reversed. Shear makes patterns fade, so a false
// trend in the velocity can stand in for a way of fading that the family lacks. Reversing keeps the shear, and so tests the motion alone.
func (p *sample) worth(l *layer, x []float64) (without, reversed float64) {
	here := p.at(x)
	lossTimes := func(factor float64) float64 {
		other := slices.Clone(x)
		floats.Scale(factor, other[l.first:][:l.size])
		return p.at(other) - here
	}
	return lossTimes(0), lossTimes(-1)
}

// dropImpostors turns off each layer in time that fits through its shear and hardly through its motion, and reports whether there was one.
func (s *search) dropImpostors(p *sample, x []float64) (dropped bool) {
	for k := range s.layers {
		if l := &s.layers[k]; !l.off && s.Flows[l.term].Splines[l.spline].Counts[l.dim] > 1 {
			if without, reversed := p.worth(l, x); without > faint && reversed < min(without/2, 2*faint) {
				l.drop(x)
				dropped = true
			}
		}
	}
	return dropped
}

// forAll moves a sample's quadratic to some unknowns, and gives it the information of all the data.
func (p *sample) forAll(q *quadratic, x []float64) *quadratic {
	floats.Scale(1/p.share, q.information.Data)
	floats.Scale(1/p.share, q.shear.Data)
	q.x = x
	return q
}

// renew takes a quadratic's information again, from a fresh sample at its place.
func (s *search) renew(q *quadratic) {
	p := s.draw(q.x, renewingNeighbors)
	if _, fresh := p.expand(q.x); fresh != nil {
		p.forAll(fresh, q.x)
		q.information, q.shear, q.dispersion = fresh.information, fresh.shear, fresh.dispersion
	}
}

// lineSearch returns the best place that it finds along a step, and the gain there.
func lineSearch(from, step []float64, before, foretold float64, loss func([]float64) float64) (x []float64, gain float64) {
	x = from
	try := func(length float64) bool {
		there := objective.Stepped(from, length, step)
		if fall := before - loss(there); fall > gain {
			x, gain = there, fall
			return true
		}
		return false
	}
	try(1)
	// Far from the optimum the likelihood curves less than its information says.
	for length := 2.0; length <= 8 && gain > scoringTolerance && gain > 0.6*length*foretold && try(length); length *= 2 {
	}
	for length := 0.5; length > 0.01 && gain < 0.5*length*foretold && (try(length) || gain == 0); length /= 2 {
	}
	return x, gain
}
