package node

import (
	"slices"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// Stationary is a node whose covariance depends on the lag alone.
type Stationary struct {
	Parameters []param.Param
	// Lags returns the covariance at a valid θ.
	Lags func(theta []float64, mode form.Mode) *Lags
	// Waves returns the same covariance as laws of plane waves, with one entry for each term.
	Waves func(theta []float64) []Waves
}

// Waves is the components of one term.
type Waves = []spectrum.Component

// Params implements [Node].
func (s *Stationary) Params() []param.Param { return s.Parameters }

// Bind implements [Node].
func (s *Stationary) Bind(theta []float64, mode form.Mode) Kernel { return s.Lags(theta, mode) }

// TimeInvariant implements [TimeInvariant].
func (s *Stationary) TimeInvariant() {}

// Lags is the [Kernel] of a stationary node, which can also be evaluated at lags.
type Lags struct {
	Forms    []form.Form // whose sum it is
	Variance float64
	// Chain adds to the gradient by θ what follows from the partial derivatives of each form.
	Chain func(partials []form.Partials, gradient []float64)

	points, embedded []form.Point
}

// At returns the covariance at one lag. In the mode form.Exact it is safe for concurrent use.
func (l *Lags) At(lag form.Point) float64 {
	points, out := []form.Point{lag, {}, {}}, []float64{0} // the lag, its image, and the origin
	for _, f := range l.Forms {
		f.Embed(points[1:2], points[:1])
		f.Add(points[1], points[2:], out)
	}
	return out[0]
}

// Lags sets out[j] to the covariance at lags[j].
func (l *Lags) Lags(lags []form.Point, out []float64) {
	clear(out[:len(lags)])
	embedded := l.room(len(lags))
	for _, f := range l.Forms {
		f.Embed(embedded, lags)
		f.Add(form.Point{}, embedded, out)
	}
}

func (l *Lags) room(n int) []form.Point {
	l.embedded = slices.Grow(l.embedded[:0], n)[:n]
	return l.embedded
}

// embed returns the points of some rows and columns in a form's coordinates. They are measured
// from the first, which keeps the digits of data that lie far from 0.
func (l *Lags) embed(f form.Form, rows, cols []int32) (from, to []form.Point) {
	embedded, origin := l.room(len(rows)+len(cols)), l.points[rows[0]]
	from, to = embedded[:len(rows)], embedded[len(rows):]
	for i, row := range rows {
		from[i] = l.points[row].Sub(origin)
	}
	for j, col := range cols {
		to[j] = l.points[col].Sub(origin)
	}
	f.Embed(embedded, embedded)
	return from, to
}

// Locate implements [Kernel].
func (l *Lags) Locate(points []form.Point) error {
	l.points = points
	return nil
}

// Diag implements [Kernel].
func (l *Lags) Diag(rows []int32, out []float64) {
	for i := range rows {
		out[i] += l.Variance
	}
}

// Block implements [Kernel].
func (l *Lags) Block(rows, cols []int32, out *linalg.Matrix) {
	for i := 0; cols == nil && i < len(rows); i++ {
		out.Data[i*out.Stride+i] += l.Variance
	}
	for _, f := range l.Forms {
		from, to := l.embed(f, rows, cols)
		for i := range from {
			if row := out.Data[i*out.Stride:]; cols != nil {
				f.Add(from[i], to, row)
			} else if i+1 < len(from) {
				f.Add(from[i], from[i+1:], row[i+1:])
			}
		}
	}
}

// Pull implements [Kernel].
func (l *Lags) Pull(rows, cols []int32, weight *linalg.Matrix) {
	trace := []float64{0}
	for i := 0; cols == nil && i < len(rows); i++ {
		trace[0] += weight.At(i, i)
	}
	for _, f := range l.Forms {
		from, to := l.embed(f, rows, cols)
		f.Pull(from[0], from[:1], trace)
		for i := range from {
			if row := weight.Data[i*weight.Stride:]; cols != nil {
				f.Pull(from[i], to, row)
			} else if i+1 < len(from) {
				f.Pull(from[i], from[i+1:], row[i+1:])
			}
		}
	}
}

// Drain implements [Kernel].
func (l *Lags) Drain(gradient []float64) {
	partials := make([]form.Partials, len(l.Forms))
	for i, f := range l.Forms {
		partials[i] = f.Drain()
	}
	l.Chain(partials, gradient)
}
