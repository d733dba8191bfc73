package node

import (
	"slices"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Carried is the [Kernel] of a stationary term whose forms are each a [form.Carrier], with a velocity for every point.
type Carried struct {
	*Lags
	// Departures holds each point's velocity less the term's. Pull adds the derivatives by them to ByDeparture.
	Departures, ByDeparture []form.Point

	parcels form.Parcels
}

// visit calls do with each row of some entries, and then done, for each form in turn.
func (c *Carried) visit(rows, cols []int32, m *linalg.Matrix, do func(form.Carrier, *form.Parcels, int, int, []float64), done func(form.Carrier)) {
	p, n := &c.parcels, len(rows)+len(cols)
	p.Shift, p.By = slices.Grow(p.Shift[:0], n)[:n], slices.Grow(p.By[:0], n)[:n]
	for _, f := range c.Forms {
		carrier := f.(form.Carrier)
		from, _ := c.embed(f, rows, cols)
		for i, row := range rows {
			p.Shift[i] = c.Departures[row]
		}
		for j, col := range cols {
			p.Shift[len(rows)+j] = c.Departures[col]
		}
		p.At = from[:n]
		f.Embed(p.Shift, p.Shift)
		clear(p.By)
		for i := range rows {
			if row := m.Data[i*m.Stride:]; cols == nil {
				do(carrier, p, i, i, row[i:])
			} else {
				do(carrier, p, i, len(rows), row)
			}
		}
		done(carrier)
	}
}

// Block implements [Kernel].
func (c *Carried) Block(rows, cols []int32, out *linalg.Matrix) {
	c.visit(rows, cols, out, form.Carrier.AddCarried, func(form.Carrier) {})
}

// Pull implements [Kernel].
func (c *Carried) Pull(rows, cols []int32, weight *linalg.Matrix) {
	c.visit(rows, cols, weight, form.Carrier.PullCarried, func(f form.Carrier) {
		for i, by := range c.parcels.By {
			var row int32
			if i < len(rows) {
				row = rows[i]
			} else {
				row = cols[i-len(rows)]
			}
			c.ByDeparture[row] = c.ByDeparture[row].Add(f.Unembed(by))
		}
	})
}

// DrainShear returns [form.Parcels.ByShear] for what has been pulled, and starts it again from 0.
func (c *Carried) DrainShear() (sum float64) {
	sum, c.parcels.ByShear = c.parcels.ByShear, 0
	return sum
}

// Flowing returns a Lagrangian node whose velocity gains a flow. The flow's numbers follow the node's own in θ.
func Flowing(inner *Stationary, flow *Flow, numbers param.Param) Node {
	f := flowing{inner, flow, param.Append(slices.Clone(inner.Parameters), numbers)}
	if flow.IsSteady() {
		return Steady{f}
	}
	return f
}

type flowing struct {
	inner  *Stationary
	flow   *Flow // of which only the shape counts
	params []param.Param
}

func (f flowing) Params() []param.Param { return f.params }

func (f flowing) Bind(theta []float64, mode form.Mode) Kernel {
	split := param.Count(f.inner.Parameters)
	if mode&form.Coarse != 0 { // every entry costs a sum of its own, and nearly all are between neighbours
		mode |= form.Nearby
	}
	return &flowKernel{Carried: Carried{Lags: f.inner.Lags(theta[:split], mode)}, flow: f.flow, numbers: theta[split:param.Count(f.params)], split: split}
}

type flowKernel struct {
	Carried
	flow             *Flow
	numbers, pending []float64 // the latter is the gradient by them so far
	split            int       // where they start in θ
	basis            Basis
	pulledAt         []form.Point // the points of ByDeparture
}

func (k *flowKernel) Locate(points []form.Point) error {
	k.flush()
	k.points, k.Departures = points, slices.Grow(k.Departures[:0], len(points))[:len(points)]
	for row, p := range points {
		if err := k.flow.Locate(&k.basis, p); err != nil {
			return AtPoint(row, err)
		}
		k.Departures[row] = k.basis.Times(k.numbers)
	}
	return nil
}

func (k *flowKernel) Pull(rows, cols []int32, weight *linalg.Matrix) {
	if len(k.ByDeparture) == 0 {
		// The caller may reuse its list of points before the next flush.
		k.ByDeparture, k.pulledAt = append(k.ByDeparture, make([]form.Point, len(k.points))...), append(k.pulledAt[:0], k.points...)
	}
	k.Carried.Pull(rows, cols, weight)
}

// flush chains the derivatives at the points to the flow's numbers.
func (k *flowKernel) flush() {
	if k.pending == nil {
		k.pending = make([]float64, len(k.numbers))
	}
	for row, by := range k.ByDeparture {
		if by != (form.Point{}) {
			_ = k.flow.Locate(&k.basis, k.pulledAt[row]) // which has passed before
			k.basis.Pull(by, k.pending)
		}
	}
	k.ByDeparture = k.ByDeparture[:0]
}

func (k *flowKernel) Drain(gradient []float64) {
	k.flush()
	k.Lags.Drain(gradient[:k.split])
	for i, sum := range k.pending {
		gradient[k.split+i], k.pending[i] = gradient[k.split+i]+sum, 0
	}
}
