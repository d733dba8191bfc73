package form

import "github.com/driftfield/driftfield/internal/numerics/radial"

// Metric is σ²·φ(|h|²/range² + u²/duration²). It has loops of its own, since large scattered
// fits spend their time here.
type Metric struct {
	Frame
	Variance, Duration float64
	Table              *radial.Table

	sums        pulled
	time, shape float64
}

// Embed implements [Form].
func (f *Metric) Embed(dst, src []Point) {
	f.Frame.Embed(dst, src)
	for i, t := 0, 1/f.Duration; i < len(src); i++ {
		dst[i].T *= t
	}
}

// Add implements [Form].
func (f *Metric) Add(from Point, to []Point, out []float64) {
	table, variance := f.Table, f.Variance
	out = out[:len(to)]
	for j := range to {
		p := &to[j]
		x, y, z, t := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		q := x*x + y*y + z*z + t*t
		if piece, at := table.Find(q); piece != nil {
			out[j] += variance * piece.At(at)
		} else {
			out[j] += variance * table.At(q)
		}
	}
}

// Pull implements [Form].
func (f *Metric) Pull(from Point, to []Point, weight []float64) {
	jets, weight := f.Table.Row(len(to)), weight[:len(to)]
	for j := range to {
		p := &to[j]
		x, y, z, t := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		jets[j].Value = x*x + y*y + z*z + t*t
	}
	f.Table.Jets(jets)
	var value, space, time, shape float64
	for j := range to {
		p, w, jet := &to[j], weight[j], &jets[j]
		x, y, z, t := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		value += w * jet.Value
		space += w * jet.Slope * (x*x + y*y + z*z)
		time += w * jet.Slope * t * t
		shape += w * jet.First
	}
	for j := 0; f.stretched && j < len(to); j++ {
		f.sums.addAnisotropy(-f.Variance*weight[j]*jets[j].Slope, from.X-to[j].X, from.Y-to[j].Y, from.Z-to[j].Z)
	}
	f.sums.variance, f.sums.stretch = f.sums.variance+value, f.sums.stretch+2*f.Variance*space
	f.time, f.shape = f.time+time, f.shape+shape
}

// Drain implements [Form]. Its shapes are the table's and then the duration.
func (f *Metric) Drain() Partials {
	d := f.drain(&f.sums, f.Variance*f.shape, -2*f.Variance*f.time/f.Duration)
	f.time, f.shape = 0, 0
	return d
}
