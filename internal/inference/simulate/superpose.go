package simulate

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// batchSize is the number of points that stay in cache while the waves pass over them.
const batchSize = 1024

// addWaves adds the sum of each component's waves at every point.
func (d *drawing) addWaves(components []spectrum.Component) error {
	batch := make([]drifted, 0, batchSize)
	for j, c := range components {
		waves := plainWaves(c, d.dim, d.Method.Waves, spectrum.Hash(d.Seed, uint64(d.term), uint64(j)))
		for start := 0; start < len(d.points); start += batchSize {
			if err := d.report((float64(j) + float64(start)/float64(len(d.points))) / float64(len(components))); err != nil {
				return err
			}
			batch = batch[:0]
			for _, p := range d.points[start:min(start+batchSize, len(d.points))] {
				batch = append(batch, driftedBy(&c, d.dim, p))
			}
			superpose(waves, batch, d.field[start:])
		}
	}
	return nil
}

// superpose adds the waves at each point to out.
func superpose(waves []wave, points []drifted, out []float64) {
	var reach, duration float64
	for _, p := range points {
		reach, duration = max(reach, math.Sqrt(p.place.Dot(p.place))), max(duration, math.Abs(p.time))
	}
	out = out[:len(points)]
	for _, w := range waves {
		if !(math.Sqrt(w.space.Dot(w.space))*reach+math.Abs(w.time)*duration < mostTurns) {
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
