package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

var metric = Family{
	ID: "metric", Name: "Metric Matérn", Group: groupSymmetric, Citation: "Matérn (1960); matern_spacetime in the R package GpGp",
	Summary:    "One Matérn that treats time as another direction of space. The usual symmetric baseline.",
	Formula:    `K(h,u) = \sigma^2\,\mathcal{M}\!\left(\sqrt{\lVert h \rVert^2/\phi^2 + u^2/\phi_t^2};\,\nu\right)`,
	Parameters: []Parameter{variance, spaceRange, smoothness, timeRange},
	build: func(p Params, _ int, mode form.Mode) form.Form {
		return &metricForm{
			variance: p.scalar("variance"), length: p.scalar("range"), duration: p.scalar("timeRange"),
			table: maternShape(p).table(mode),
		}
	},
	waves: func(p Params, _ int) waveLaw {
		speed := p.scalar("range") / p.scalar("timeRange")
		return wavesOf(maternLaw(p), func(rho2 float64, _ spectrum.Vector, r *spectrum.Random) float64 {
			return speed * math.Sqrt(2/rho2) * r.NormFloat64()
		})
	},
	behaviour: maternInSpaceAndTime,
}

func maternInSpaceAndTime(p Params, _ int) Behaviour {
	return stationary(p.scalar("smoothness"), maternSpace(p), exponentialDecay(1/p.scalar("timeRange"), 1))
}

// metricForm has loops of its own, since large scattered fits spend their time here.
type metricForm struct {
	variance, length, duration float64
	table                      *radial.Table

	value, space, time, shape float64 // what Pull has accumulated
}

func (f *metricForm) Embed(dst, src []form.Point) {
	s, t := 1/f.length, 1/f.duration
	for i, p := range src {
		dst[i] = form.Point{X: p.X * s, Y: p.Y * s, Z: p.Z * s, T: p.T * t}
	}
}

func (f *metricForm) Add(from form.Point, to []form.Point, out []float64) {
	table, variance := f.table, f.variance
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

func (f *metricForm) Pull(from form.Point, to []form.Point, weight []float64) {
	jets, weight := f.table.Row(len(to)), weight[:len(to)]
	for j := range to {
		p := &to[j]
		x, y, z, t := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		jets[j].Value = x*x + y*y + z*z + t*t
	}
	f.table.Jets(jets)
	var value, space, time, shape float64
	for j := range to {
		p, w, jet := &to[j], weight[j], &jets[j]
		x, y, z, t := from.X-p.X, from.Y-p.Y, from.Z-p.Z, from.T-p.T
		value += w * jet.Value
		space += w * jet.Slope * (x*x + y*y + z*z)
		time += w * jet.Slope * t * t
		shape += w * jet.First
	}
	f.value, f.space, f.time, f.shape = f.value+value, f.space+space, f.time+time, f.shape+shape
}

func (f *metricForm) Drain(g form.Gradient) {
	g.Add("variance", f.value)
	g.Add("range", -2*f.variance*f.space/f.length)
	g.Add("timeRange", -2*f.variance*f.time/f.duration)
	g.Add("smoothness", f.variance*f.shape)
	f.value, f.space, f.time, f.shape = 0, 0, 0, 0
}
