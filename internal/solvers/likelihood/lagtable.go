package likelihood

import (
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// lagTable holds a model's covariance for each pair of sites at each lag from −span to
// span steps, so that filling a block of stations at regular times is only copying.
type lagTable struct {
	design *design.Design
	lags   *covariance.SiteLags
	span   int

	value, adjoint []float64
	reach          int   // the longest lag that has an adjoint, or −1
	row, column    []int // an entry's index is the sum of its row's and its column's
}

func newLagTable(d *design.Design, lags *covariance.SiteLags, span int) *lagTable {
	pairs := len(d.Sites) * len(d.Sites)
	t := &lagTable{design: d, lags: lags, span: span, reach: -1, value: make([]float64, (2*span+1)*pairs)}
	lags.Add(t.value[span*pairs:])
	t.eachMirror(t.span, func(forward, backward int) { t.value[backward] = t.value[forward] })
	return t
}

// eachMirror visits the entries at lags 1 to last with their twins: K(h, u) = K(−h, −u).
func (t *lagTable) eachMirror(last int, visit func(forward, backward int)) {
	sites := len(t.design.Sites)
	for k := 1; k <= last; k++ {
		for i := range sites {
			for j := range sites {
				visit(((t.span+k)*sites+i)*sites+j, ((t.span-k)*sites+j)*sites+i)
			}
		}
	}
}

// locate prepares for a block, and reports whether the table covers it.
func (t *lagTable) locate(rows []int32) bool {
	if t == nil || t.design.SpanOf(rows) > t.span {
		return false
	}
	sites := len(t.design.Sites)
	t.row, t.column = t.row[:0], t.column[:0]
	for _, row := range rows {
		tick, site := int(t.design.Tick[row]), int(t.design.SiteOf[row])
		t.row = append(t.row, ((tick+t.span)*sites+site)*sites)
		t.column = append(t.column, site-tick*sites*sites)
	}
	return true
}

// matrix is the kernel's Block for the located block.
func (t *lagTable) matrix(a *linalg.Matrix) {
	value := t.value
	for i, row := range t.row {
		columns := t.column[i:]
		out := a.Data[i*a.Stride+i:][:len(columns)]
		for j, column := range columns {
			out[j] = value[row+column]
		}
	}
}

// pull is the kernel's Pull for the located block, deferred until flush.
func (t *lagTable) pull(rows []int32, weight *linalg.Matrix) {
	if t.adjoint == nil {
		t.adjoint = make([]float64, len(t.value))
	}
	t.reach = max(t.reach, t.design.SpanOf(rows))
	adjoint := t.adjoint
	for i, row := range t.row {
		columns := t.column[i:]
		weights := weight.Data[i*weight.Stride+i:][:len(columns)]
		for j, column := range columns {
			adjoint[row+column] += weights[j]
		}
	}
}

// flush passes the accumulated weights to the kernel, one for each distinct lag.
func (t *lagTable) flush() {
	if t.reach < 0 {
		return
	}
	t.eachMirror(t.reach, func(forward, backward int) {
		t.adjoint[forward] += t.adjoint[backward]
		t.adjoint[backward] = 0
	})
	pairs := len(t.design.Sites) * len(t.design.Sites)
	weights := t.adjoint[t.span*pairs:][:(t.reach+1)*pairs]
	t.lags.Pull(weights)
	clear(weights)
	t.reach = -1
}
