package likelihood

import (
	"math"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// gridLags numbers the lags between the nodes of a regular grid at regular times, holes or not. Along each
// axis there is room for every offset within a block, of either sign, so the number of a lag is the difference of two codes.
type gridLags struct {
	design *design.Design
	site   []int // each site's code, to which a time step adds tick
	tick   int
	centre int // the number of the lag 0; that of its opposite is as far to the other side

	used []int        // the numbers, less the centre, of the lags that the plan holds, without their opposites
	lags []form.Point // the same lags
}

// gridTabulator returns nil unless the sites form a grid on which the blocks' entries repeat several times over.
func gridTabulator(d *design.Design, blocks []neighbors.Block, entries int) tabulator {
	const largest, repeats = 1 << 22, 4
	if d.Tick == nil {
		return nil
	}
	grid := d.Grid()
	if grid == nil {
		return nil
	}
	nodes := make([][3]int, len(d.Sites))
	for i, site := range d.Sites {
		nodes[i] = grid.Node(site)
	}
	shape := make([]int, d.Dim+1) // the most nodes, and then steps, that a block spans
	for _, b := range blocks {
		for axis := range d.Dim {
			low, high := math.MaxInt, 0
			for _, row := range b.Members {
				at := nodes[d.SiteOf[row]][axis]
				low, high = min(low, at), max(high, at)
			}
			shape[axis] = max(shape[axis], high-low+1)
		}
		shape[d.Dim] = max(shape[d.Dim], d.SpanOf(b.Members)+1)
	}
	strides, size := make([]int, len(shape)), 1
	for axis, count := range shape {
		if strides[axis] = size; float64(size)*float64(2*count-1) > largest {
			return nil
		}
		size *= 2*count - 1
	}
	g := &gridLags{design: d, site: make([]int, len(d.Sites)), tick: strides[d.Dim], centre: size / 2}
	for i, node := range nodes {
		for axis, at := range node[:d.Dim] {
			g.site[i] += strides[axis] * at
		}
	}
	if g.findUsed(blocks); len(g.used)*repeats > entries {
		return nil
	}
	for _, number := range g.used {
		lag := make([]float64, len(shape))
		for axis, count := range shape {
			lag[axis] = float64((g.centre+number)/strides[axis]%(2*count-1) - count + 1)
			if axis < d.Dim {
				lag[axis] *= grid.Spacing[axis]
			}
		}
		g.lags = append(g.lags, form.Lag(lag[:d.Dim], lag[d.Dim]*d.Lattice))
	}
	return g.tabulate
}

func (g *gridLags) findUsed(blocks []neighbors.Block) {
	met := make([]bool, 2*g.centre+1)
	var row, column []int
	for _, b := range blocks {
		row, column = row[:0], column[:0]
		g.codes(b.Members, &row, &column)
		for i, r := range row {
			for _, c := range column[i:] {
				met[r+c] = true
			}
		}
	}
	for number := range g.centre + 1 {
		if met[g.centre+number] || met[g.centre-number] {
			g.used = append(g.used, number)
		}
	}
}

func (g *gridLags) codes(rows []int32, row, column *[]int) bool {
	for _, r := range rows {
		code := g.site[g.design.SiteOf[r]] + g.tick*int(g.design.Tick[r])
		*row, *column = append(*row, g.centre+code), append(*column, -code)
	}
	return true
}

// gridIndex is the lags of a grid under one model.
type gridIndex struct {
	*gridLags
	kernel  *covariance.Table
	weights []float64
}

func (g *gridLags) tabulate(kernel *covariance.Kernel) (*lagTable, error) {
	list, stationary := kernel.LagList(g.lags)
	if !stationary {
		return nil, nil
	}
	index := &gridIndex{g, list, make([]float64, len(g.used))}
	t := &lagTable{lagIndex: index, value: make([]float64, 2*g.centre+1)}
	list.Add(index.weights)
	for i, number := range g.used {
		t.value[g.centre+number], t.value[g.centre-number] = index.weights[i], index.weights[i]
	}
	return t, nil
}

func (x *gridIndex) flush(adjoint []float64) {
	for i, number := range x.used {
		forward, backward := &adjoint[x.centre+number], &adjoint[x.centre-number]
		x.weights[i], *forward = *forward, 0
		x.weights[i], *backward = x.weights[i]+*backward, 0
	}
	x.kernel.Pull(x.weights)
}
