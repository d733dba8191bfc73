package likelihood

import (
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// lagTable holds a model's covariance for each pair of sites at each lag from −span to
// span steps, so that filling a block of stations at regular times is only copying.
type lagTable struct {
	layout    *Layout
	evaluator *covariance.Evaluator
	lags      []form.Point // as from siteLags
	span      int

	value, adjoint []float64
	reach          int   // the longest lag that has an adjoint, or −1
	row, column    []int // an entry's index is the sum of its row's and its column's
}

func newLagTable(layout *Layout, evaluator *covariance.Evaluator, lags []form.Point) *lagTable {
	pairs := len(layout.Sites) * len(layout.Sites)
	t := &lagTable{layout: layout, evaluator: evaluator, lags: lags, span: len(lags)/pairs - 1, reach: -1}
	t.value = make([]float64, (2*t.span+1)*pairs)
	evaluator.Lags(lags, t.value[t.span*pairs:])
	t.eachMirror(t.span, func(forward, backward int) { t.value[backward] = t.value[forward] })
	return t
}

// eachMirror visits the entries at lags 1 to last with their twins: K(h, u) = K(−h, −u).
func (t *lagTable) eachMirror(last int, visit func(forward, backward int)) {
	sites := len(t.layout.Sites)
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
	if t == nil || t.layout.SpanOf(rows) > t.span {
		return false
	}
	sites := len(t.layout.Sites)
	t.row, t.column = t.row[:0], t.column[:0]
	for _, row := range rows {
		tick, site := int(t.layout.Tick[row]), int(t.layout.SiteOf[row])
		t.row = append(t.row, ((tick+t.span)*sites+site)*sites)
		t.column = append(t.column, site-tick*sites*sites)
	}
	return true
}

// matrix is covariance.Evaluator.Matrix for the located block.
func (t *lagTable) matrix(a *linalg.Matrix) {
	value, nugget := t.value, t.evaluator.Nugget()
	for i, row := range t.row {
		columns := t.column[i:]
		out := a.Data[i*a.Stride+i:][:len(columns)]
		for j, column := range columns {
			out[j] = value[row+column]
		}
		out[0] += nugget
	}
}

// pull is covariance.Evaluator.PullMatrix for the located block, deferred until flush.
func (t *lagTable) pull(rows []int32, weight *linalg.Matrix) {
	if t.adjoint == nil {
		t.adjoint = make([]float64, len(t.value))
	}
	t.reach = max(t.reach, t.layout.SpanOf(rows))
	adjoint := t.adjoint
	for i, row := range t.row {
		columns := t.column[i:]
		weights := weight.Data[i*weight.Stride+i:][:len(columns)]
		for j, column := range columns {
			adjoint[row+column] += weights[j]
		}
		t.evaluator.PullNugget(weights[0])
	}
}

// flush passes the accumulated weights to the evaluator, one for each distinct lag.
func (t *lagTable) flush() {
	if t == nil || t.reach < 0 {
		return
	}
	t.eachMirror(t.reach, func(forward, backward int) {
		t.adjoint[forward] += t.adjoint[backward]
		t.adjoint[backward] = 0
	})
	pairs := len(t.layout.Sites) * len(t.layout.Sites)
	weights := t.adjoint[t.span*pairs:][:(t.reach+1)*pairs]
	t.evaluator.PullLags(t.lags[:len(weights)], weights)
	clear(weights)
	t.reach = -1
}
