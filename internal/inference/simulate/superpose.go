package simulate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// batchSize is the number of points that stay in cache while the waves pass over them.
const batchSize = 1024

// addWaves adds the sum of each component's waves at every point.
func (d *drawing) addWaves(components []spectrum.Component) error {
	var b batch
	var m mixer
	for j, c := range components {
		key := spectrum.Hash(d.Seed, uint64(d.term), uint64(j))
		waves := plainWaves(c, d.dim, d.Method.Waves, key)
		for start := 0; start < len(d.points); start += batchSize {
			if err := d.report((float64(j) + float64(start)/float64(len(d.points))) / float64(len(components))); err != nil {
				return err
			}
			if b.set(&c, d.dim, d.points[start:min(start+batchSize, len(d.points))]); len(d.fields) == 1 {
				b.superpose(waves, d.fields[0][start:])
				continue
			}
			sums := m.mix(&b, waves, key, len(d.fields))
			for k, field := range d.fields {
				floats.Add(field[start:][:sums.Cols], sums.Row(k))
			}
		}
	}
	return nil
}

// batch is some points as the waves of one component see them.
type batch struct {
	points          []drifted
	reach, duration float64 // the greatest distance and time from the origin
}

func (b *batch) set(c *spectrum.Component, dim int, points []form.Point) {
	*b = batch{points: b.points[:0]}
	for _, point := range points {
		p := driftedBy(c, dim, point)
		b.points, b.reach, b.duration = append(b.points, p), max(b.reach, math.Sqrt(p.place.Dot(p.place))), max(b.duration, math.Abs(p.time))
	}
}

// superpose adds the waves at each point to out.
func (b *batch) superpose(waves []wave, out []float64) {
	points := b.points
	out = out[:len(points)]
	for _, w := range waves {
		if !(math.Sqrt(w.space.Dot(w.space))*b.reach+math.Abs(w.time)*b.duration < mostTurns) {
			for i, p := range points {
				out[i] += w.amplitude * cosTurns(w.phase+w.advance(p))
			}
			continue
		}
		x, y, z, t, phase, amplitude := w.space[0], w.space[1], w.space[2], w.time, w.phase, w.amplitude
		for i := range points {
			p := &points[i]
			turns := float64(x*p.place[0]) + float64(y*p.place[1]) + float64(z*p.place[2]) + float64(t*p.time)
			out[i] += amplitude * cosTurns(turns+phase)
		}
	}
}

// mixer gives the members of an ensemble the same waves, each with phases of its own, which leaves them uncorrelated.
// A wave of any phase is a mixture of two that are a quarter of a turn apart, so all the members are one matrix product.
type mixer struct{ shares, basis, sums linalg.Matrix }

// mixedWaves is the number of waves that are evaluated for one product.
const mixedWaves = 24

// mix returns a row for each member, with the sum of its waves at each point.
func (m *mixer) mix(b *batch, waves []wave, key uint64, members int) *linalg.Matrix {
	m.sums.Reset(members, len(b.points))
	for first := 0; first < len(waves); first += mixedWaves {
		some := waves[first:min(first+mixedWaves, len(waves))]
		m.basis.Reset(2*len(some), len(b.points))
		m.shares.Reset(members, 2*len(some))
		for i, w := range some {
			b.superpose([]wave{w}, m.basis.Row(2*i))
			w.phase += 0.25
			b.superpose([]wave{w}, m.basis.Row(2*i+1))
			m.shares.Set(0, 2*i, -1) // the product is subtracted
			for k := 1; k < members; k++ {
				turn := float64(spectrum.Hash(key, uint64(first+i), uint64(k))>>11) / (1 << 53)
				m.shares.Set(k, 2*i, cosTurns(turn))
				m.shares.Set(k, 2*i+1, cosTurns(turn-0.25))
			}
		}
		linalg.SubMul(&m.sums, &m.shares, &m.basis)
	}
	return &m.sums
}
