package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
)

// walk is what was found by following the likelihood along one direction, with the stiff ones at their best.
type walk struct {
	stops   []stop
	endless bool // on some side the likelihood is level, or never fell to the cutoff
}

// stop is a place on a walk. A quantity's shift from the top to there, times scale, lies within its interval.
type stop struct {
	w     []float64
	scale float64
}

// follow walks to each side, −1 or 1, of a direction. Its curvature is a guess, for the length of the first step.
func (r *region) follow(direction []float64, curvature float64, sides ...float64) {
	const (
		rounds = 6
		near   = 2.0  // a fall within this factor of the cutoff is scaled to it
		level  = 0.01 // a smaller curvature marks a ridge that only a bend or an edge will end
		aloof  = 0.02 // if the others take up less than this share of a fall, they do not depend on the direction
	)
	// In 12 coordinates a scale changes by a factor of 160,000. But a velocity that has run far out along a ridge needs as long a walk to turn.
	furthest := 12.0
	for _, x := range r.o.Space.Velocities() {
		furthest = max(furthest, floats.Norm(x.Coordinates(r.top.W), 2))
	}
	w := walk{endless: len(sides) == 2 && curvature < level}
	for _, side := range sides {
		inside, outside, last := 0.0, math.Inf(1), r.top.W
		var beyond *stop
		for round, t := 0, Z95/math.Sqrt(max(curvature, 1)); round < rounds && r.o.Err == nil; round++ {
			from := objective.Stepped(r.top.W, side*t, direction)
			if inside > 0 { // go on as the ridge has led so far
				from = objective.Stepped(r.top.W, t/inside, objective.Stepped(last, -1, r.top.W))
			}
			p := r.settle(from, r.stiff)
			fall := p.F - r.top.F
			if fall < cutoff/near {
				w.stops, inside, last = append(w.stops, stop{p.W, 1}), t, p.W
			} else if outside = t; !math.IsInf(fall, 1) {
				beyond = &stop{p.W, math.Sqrt(cutoff / fall)}
				if fall < cutoff*near || len(sides) == 1 && r.stiff.Loss(r.top.W, p.W) < aloof*min(fall, 10*cutoff) {
					break
				}
			}
			if inside >= furthest {
				break
			}
			t = min(t*max(1.0/16, min(math.Sqrt(cutoff/max(fall, 1e-9)), 8)), furthest)
			if t >= outside || t <= inside {
				t = math.Sqrt(inside * outside)
			}
		}
		if beyond != nil {
			w.stops = append(w.stops, *beyond)
		}
		w.endless = w.endless || math.IsInf(outside, 1)
	}
	r.walks = append(r.walks, w)
}

// settle returns the best point that can be reached from w along a curvature's directions.
func (r *region) settle(w []float64, along *objective.Curvature) objective.Point {
	p, gain := r.o.SlopeAt(w), 0.0
	for k, direction := range along.Directions {
		if p.Gradient != nil {
			gain += math.Pow(floats.Dot(direction, p.Gradient), 2) / (2 * along.Values[k])
		}
	}
	if gain < r.o.Tolerance {
		return p
	}
	return r.o.Descend(p, along)
}

// stretch scales each number's slopes until its interval is as wide as that of its profile likelihood. In a small sample
// a profile falls more slowly than the curvature says: a larger spread, for one, can make up for a wrong velocity.
func (r *region) stretch(q quantity, slopes [][]float64) {
	for i := range q(r.top.W) {
		// The coordinates follow the number along path, and stay free to move across it.
		path, across, variance := make([]float64, len(r.top.W)), r.stiff.Borrowed(1), 0.0
		for k, slope := range slopes {
			floats.AddScaled(path, slope[i]/math.Sqrt(across.Values[k]), across.Directions[k])
			variance += slope[i] * slope[i]
		}
		if variance == 0 {
			continue
		}
		floats.Scale(1/variance, path)
		for k, slope := range slopes {
			floats.AddScaled(across.Directions[k], -slope[i]*math.Sqrt(across.Values[k]), path)
		}
		number, margin := func(w []float64) float64 { return q(w)[i] }, Z95*math.Sqrt(variance)
		factor := max(1, (r.profileReach(number, path, across, -margin)+r.profileReach(number, path, across, margin))/2)
		for _, slope := range slopes {
			slope[i] *= factor
		}
	}
}

// profileReach returns how many margins a number must move for its profile to fall to the cutoff.
func (r *region) profileReach(number func([]float64) float64, path []float64, across *objective.Curvature, margin float64) float64 {
	const rounds, furthest, closeEnough = 3, 4, 1.05
	reach, steps, w := 1.0, 1.0, objective.Stepped(r.top.W, margin, path)
	for range rounds {
		p := r.o.Descend(objective.Point{W: w}, across)
		if math.IsInf(p.F, 1) {
			break
		}
		factor := min(math.Sqrt(cutoff/max(p.F-r.top.F, 0.01)), furthest/steps)
		if reach = factor * (number(p.W) - number(r.top.W)) / margin; factor < closeEnough {
			break
		}
		w, steps = objective.Stepped(p.W, (factor-1)*steps*margin, path), steps*factor
	}
	return reach
}
