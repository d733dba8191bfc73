package likelihood

import (
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// stationIndex has an entry for each pair of sites at each lag from −span to span steps.
type stationIndex struct {
	design *design.Design
	lags   *covariance.Table
	span   int
	reach  int // the longest lag that was met since the last flush, or −1
}

// newStationTable refuses a model that changes with time.
func newStationTable(d *design.Design, kernel *covariance.Kernel, span int) (*lagTable, error) {
	lags, err := kernel.SiteLags(d.Sites, d.Lattice, span)
	if err != nil {
		return nil, err
	}
	index, pairs := &stationIndex{design: d, lags: lags, span: span, reach: -1}, len(d.Sites)*len(d.Sites)
	t := &lagTable{lagIndex: index, value: make([]float64, (2*span+1)*pairs)}
	lags.Add(t.value[span*pairs:])
	index.eachMirror(span, func(forward, backward int) { t.value[backward] = t.value[forward] })
	return t, nil
}

// stationTabulator returns nil unless a table that is small beside so many entries covers some block.
func stationTabulator(d *design.Design, blocks []neighbors.Block, entries int) tabulator {
	const largest = 1 << 19
	limit, span := min(entries/4, largest)/(len(d.Sites)*len(d.Sites)), -1
	for i := 0; d.Tick != nil && i < len(blocks); i++ {
		if s := d.SpanOf(blocks[i].Members); s < limit {
			span = max(span, s)
		}
	}
	if span < 0 {
		return nil
	}
	return func(kernel *covariance.Kernel) (*lagTable, error) {
		if !kernel.IsTimeInvariant() {
			return nil, nil
		}
		return newStationTable(d, kernel, span)
	}
}

// eachMirror visits the entries at lags 1 to last with their twins: K(h, u) = K(−h, −u).
func (x *stationIndex) eachMirror(last int, visit func(forward, backward int)) {
	sites := len(x.design.Sites)
	for k := 1; k <= last; k++ {
		for i := range sites {
			for j := range sites {
				visit(((x.span+k)*sites+i)*sites+j, ((x.span-k)*sites+j)*sites+i)
			}
		}
	}
}

func (x *stationIndex) codes(rows []int32, row, column *[]int) bool {
	span, sites := x.design.SpanOf(rows), len(x.design.Sites)
	if span > x.span {
		return false
	}
	for _, r := range rows {
		tick, site := int(x.design.Tick[r]), int(x.design.SiteOf[r])
		*row, *column = append(*row, ((tick+x.span)*sites+site)*sites), append(*column, site-tick*sites*sites)
	}
	x.reach = max(x.reach, span)
	return true
}

func (x *stationIndex) flush(adjoint []float64) {
	x.eachMirror(x.reach, func(forward, backward int) {
		adjoint[forward] += adjoint[backward]
		adjoint[backward] = 0
	})
	if pairs := len(x.design.Sites) * len(x.design.Sites); x.reach >= 0 {
		weights := adjoint[x.span*pairs:][:(x.reach+1)*pairs]
		x.lags.Pull(weights)
		clear(weights)
	}
	x.reach = -1
}
