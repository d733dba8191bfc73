package diagnose

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A pair's class is its ring of distance, its phase (how far its time lag is from a whole number
// of steps) and its sector of direction. The sectors k and sectors − 1 − k are opposite.
const rings, phases, sectors = 12, 6, 125

type class struct {
	product   mean       // of the scores
	values    moments    // of the standardised values
	distance  float64    // the sum over its pairs
	direction [3]float64 // the sum of its pairs' unit vectors, and then the mean with its mirror image's
	weight    float64    // of each pair
}

// moments are the sums of the products of some pairs, and of the squares of their two members.
type moments struct{ product, later, earlier float64 }

// correlation is 0 if either member is always 0.
func (m moments) correlation() float64 { return m.product / cmp.Or(math.Sqrt(m.later*m.earlier), 1) }

// mirror weighs each class of pairs to balance the opposite one exactly. So gaps, and designs
// such as a satellite's track that look one way more than the other, bring in no bias.
type mirror struct {
	pairing
	lag, perRing float64
	classes      [rings * phases][sectors]class
	centres      [rings * phases]float64 // the mean product in all directions
}

// classify returns a pair's class and direction, and false if it is at one place.
func (m *mirror) classify(later, earlier *reading) (band, sector int, unit [3]float64, ok bool) {
	h := later.Sub(earlier.Point)
	distance := length(h)
	if distance == 0 {
		return 0, 0, unit, false
	}
	unit = [3]float64{h.X / distance, h.Y / distance, h.Z / distance}
	for _, x := range &unit {
		sector = 5*sector + 2 + int(2.4*x+math.Copysign(0.5, x))
	}
	// Rings widen outward, as the field's range may be any fraction of the region.
	if band = phases * min(rings-1, int(math.Sqrt(distance*m.perRing))); !m.regular {
		band += max(0, min(int((h.T/m.step-m.lag+1)*phases/2+0.01), phases-1))
	}
	return band, sector, unit, true
}

// newMirror takes the pairs of the scores, and the standardised values by row.
func newMirror(pairs pairing, lag int, values []float64) *mirror {
	m := &mirror{pairing: pairs, lag: float64(lag), perRing: (1 + edge) * rings * rings / pairs.diameter()}
	m.each(func(_ int, later, earlier *reading) {
		if band, sector, unit, ok := m.classify(later, earlier); ok {
			c := &m.classes[band][sector]
			c.product.add(later.value * earlier.value)
			x, y := values[later.row], values[earlier.row]
			c.values = moments{c.values.product + x*y, c.values.later + x*x, c.values.earlier + y*y}
			h := later.Sub(earlier.Point)
			c.distance += h.X*unit[0] + h.Y*unit[1] + h.Z*unit[2]
			c.direction = [3]float64{c.direction[0] + unit[0], c.direction[1] + unit[1], c.direction[2] + unit[2]}
		}
	})
	for band := range m.classes {
		var all mean
		for _, c := range &m.classes[band] {
			all = mean{all.sum + c.product.sum, all.count + c.product.count}
		}
		m.centres[band] = all.sum / max(1, all.count)
		// A drift shows where readings are correlated. This weight is the same with time reversed,
		// so choosing it from the data favours neither direction.
		strength := math.Pow(all.sum/(all.count+50), 2) + 1e-12
		for sector := range sectors / 2 {
			c, opposite := &m.classes[band][sector], &m.classes[band][sectors-1-sector]
			if c.product.count == 0 || opposite.product.count == 0 {
				continue
			}
			both := c.product.count + opposite.product.count
			c.weight, opposite.weight = strength*opposite.product.count/both, strength*c.product.count/both
			for i := range c.direction {
				c.direction[i] = (c.direction[i] - opposite.direction[i]) / both
				opposite.direction[i] = -c.direction[i]
			}
		}
	}
	return m
}

// weighted visits the classes that have a mirror image, with the weight of all their pairs.
func (m *mirror) weighted(visit func(c *class, weight float64)) {
	for band := range m.classes {
		for sector := range m.classes[band] {
			if c := &m.classes[band][sector]; c.weight > 0 {
				visit(c, c.weight*c.product.count)
			}
		}
	}
}

// axes returns the principal axes along which the pairs lie, and the weight along each.
func (m *mirror) axes() (axes [][]float64, lengths []float64) {
	dim := m.design.Dim
	second := make([]float64, dim*dim)
	m.weighted(func(c *class, weight float64) {
		for i := range second {
			second[i] += weight * c.direction[i/dim] * c.direction[i%dim]
		}
	})
	lengths, axes = linalg.Eigen(second, dim)
	for dim > 0 && !(lengths[dim-1] > 0.02*lengths[0]) {
		dim--
	}
	return axes[:dim], lengths[:dim]
}

// series returns each time step's contribution along each axis, and its weight. Steps without pairs are left out.
func (m *mirror) series(axes [][]float64) (series [][]float64, weights []float64) {
	sums := make([][4]float64, len(m.frames))
	m.each(func(frame int, later, earlier *reading) {
		if band, sector, _, ok := m.classify(later, earlier); ok {
			c, sum := &m.classes[band][sector], &sums[frame]
			x := c.weight * (later.value*earlier.value - m.centres[band])
			sum[0], sum[1], sum[2], sum[3] = sum[0]+x*c.direction[0], sum[1]+x*c.direction[1], sum[2]+x*c.direction[2], sum[3]+c.weight
		}
	})
	series = make([][]float64, len(axes))
	for _, sum := range sums {
		if sum[3] > 0 {
			weights = append(weights, sum[3])
			for k, axis := range axes {
				series[k] = append(series[k], floats.Dot(axis, sum[:len(axis)]))
			}
		}
	}
	return series, weights
}

// correlations returns that of the values along a direction and against it. Pairs count as far as they lie along it.
func (m *mirror) correlations(direction []float64) (along, against float64) {
	var sides [2]moments
	m.weighted(func(c *class, _ float64) {
		cosine := floats.Dot(direction, c.direction[:len(direction)])
		side, weight := &sides[max(0, cmp.Compare(0, cosine))], c.weight*math.Abs(cosine)
		*side = moments{side.product + weight*c.values.product, side.later + weight*c.values.later, side.earlier + weight*c.values.earlier}
	})
	return sides[0].correlation(), sides[1].correlation()
}
