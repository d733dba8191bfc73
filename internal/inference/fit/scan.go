package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// driftScan is what the lagged cross-products say about the velocity.
type driftScan struct {
	lag   float64     // the time lag that was examined
	peaks [][]float64 // velocities at which the correlation peaks, highest first
	leans [][]float64 // a slow and a fast velocity toward the side where it is higher
}

// correlogram holds the mean product of observations about one lag apart, binned by
// their displacement on a cube of cells centred on 0.
type correlogram struct {
	dim, reach   int // cells on each side of the centre
	cell         float64
	sums, counts []float64
}

func scanDrift(data *likelihood.Data, typical objective.Scales, step float64) driftScan {
	scan := driftScan{lag: max(step, typical.Duration)}
	c := correlogram{dim: data.Dim, reach: []int{60, 30, 10}[data.Dim-1], cell: min(typical.Length, data.Extent()/8)}
	c.sums = make([]float64, int(math.Pow(float64(2*c.reach+1), float64(c.dim))))
	c.counts = make([]float64, len(c.sums))
	c.addPairs(data, scan.lag)
	c.smooth(c.sums)
	c.smooth(c.counts)
	velocity := func(cells []float64) []float64 { return floats.ScaleTo(cells, c.cell/scan.lag, cells) }

	// Cells with few pairs are shrunk toward no correlation.
	score, prior := make([]float64, len(c.sums)), 5+floats.Max(c.counts)/10
	for i := range score {
		score[i] = c.sums[i] / (c.counts[i] + prior)
	}
	lean := make([]float64, c.dim)
	for i, v := range score {
		if offset, opposite := c.offset(i), score[len(score)-1-i]; v > 0 && i != len(score)/2 {
			floats.AddScaled(lean, (v-opposite)*v/floats.Norm(offset, 2), offset)
		}
	}
	top := floats.Max(score)
	for range 2 {
		i := floats.MaxIdx(score)
		if score[i] <= top/2 {
			break
		}
		peak := c.offset(i)
		c.flood(score, i)
		if i != len(score)/2 {
			scan.peaks = append(scan.peaks, velocity(peak))
		}
	}
	if size := floats.Norm(lean, 2); size > 0 {
		for _, cells := range []float64{0.5, 3} {
			scan.leans = append(scan.leans, velocity(floats.ScaleTo(make([]float64, c.dim), cells/size, lean)))
		}
	}
	return scan
}

// addPairs bins a fixed number of pairs, spread evenly over those that are about lag apart.
func (c *correlogram) addPairs(data *likelihood.Data, lag float64) {
	const budget, mostAnchors = 1_500_000, 20_000
	points, values := data.Points, data.Columns[0]
	mean := floats.Sum(values) / float64(len(values))
	rows := make([]int, len(points))
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(points[i].T, points[j].T) })
	after := func(t float64) int { return sort.Search(len(rows), func(k int) bool { return points[rows[k]].T > t }) }
	anchors := min(len(rows), mostAnchors)
	for a := range anchors {
		i := rows[a*len(rows)/anchors]
		later := rows[after(points[i].T+0.55*lag):after(points[i].T+1.55*lag)]
		stride := len(later)*anchors/budget + 1
		for k := a % stride; k < len(later); k += stride {
			e := points[later[k]].Sub(points[i])
			scale, index := lag/(e.T*c.cell), 0
			for _, h := range []float64{e.X, e.Y, e.Z}[:c.dim] {
				cell := math.Floor(h*scale + 0.4999)
				if !(math.Abs(cell) <= float64(c.reach)) {
					index = -1
					break
				}
				index = index*(2*c.reach+1) + int(cell) + c.reach
			}
			if index >= 0 {
				c.sums[index] += (values[i] - mean) * (values[later[k]] - mean)
				c.counts[index]++
			}
		}
	}
}

// offset returns a cell's displacement from the centre, in cells.
func (c *correlogram) offset(index int) []float64 {
	offset := make([]float64, c.dim)
	for k := c.dim - 1; k >= 0; k-- {
		offset[k], index = float64(index%(2*c.reach+1)-c.reach), index/(2*c.reach+1)
	}
	return offset
}

// eachNeighbour visits the cells that share a face with one.
func (c *correlogram) eachNeighbour(index int, visit func(neighbour int)) {
	side := 2*c.reach + 1
	for stride := 1; stride < len(c.sums); stride *= side {
		if index/stride%side > 0 {
			visit(index - stride)
		}
		if index/stride%side < side-1 {
			visit(index + stride)
		}
	}
}

// smooth spreads each cell's content over about one cell in every direction.
func (c *correlogram) smooth(cells []float64) {
	for range c.dim + 1 {
		before := slices.Clone(cells)
		for i := range cells {
			c.eachNeighbour(i, func(j int) { cells[i] += before[j] / 2 })
		}
	}
	floats.Scale(math.Pow(1+float64(c.dim), -float64(c.dim)), cells)
}

// flood clears a peak: every cell that can be reached from it by going down.
func (c *correlogram) flood(score []float64, index int) {
	height := score[index]
	score[index] = 0
	c.eachNeighbour(index, func(j int) {
		if score[j] > 0 && score[j] <= height {
			c.flood(score, j)
		}
	})
}
