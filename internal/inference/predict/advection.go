package predict

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// advection is the plain nowcast of a grid: the last image moves on at the one velocity that best carries
// the image before it onto it. It owes nothing to the model.
type advection struct {
	*Kriger
	width, height int
	across, up    []int              // the column and the row of each site
	velocities    map[int][2]float64 // in cells for each unit of time, by the step of the last image
}

// advection returns nil unless the sites form a grid on a line, or a lattice in the plane.
func (k *Kriger) advection(units dataset.Units) *advection {
	const fewestCells = 16
	if len(k.data.Sites) < fewestCells {
		return nil
	}
	a := &advection{Kriger: k, velocities: map[int][2]float64{}}
	if mesh := k.data.Mesh(units.Degrees); mesh != nil {
		a.width, a.height, a.across, a.up = mesh.Columns, mesh.Rows, mesh.Column, mesh.Row
		return a
	}
	grid := k.data.Grid()
	if grid == nil || k.data.Dim > 1 {
		return nil
	}
	a.width, a.height, a.up = grid.Shape[0], 1, make([]int, len(k.data.Sites))
	for _, site := range k.data.Sites {
		a.across = append(a.across, grid.Node(site)[0])
	}
	return a
}

// image returns the data's row in each cell at a time step, or −1.
func (a *advection) image(step int) []int32 {
	cells := slices.Repeat([]int32{-1}, a.width*a.height)
	for _, row := range a.row[a.starts[step]:a.starts[step+1]] {
		site := a.siteOf(row)
		cells[a.up[site]*a.width+a.across[site]] = row
	}
	return cells
}

// copied returns, for each row of a split, the row of the last image that lies upstream. Beyond the grid that
// is the edge, and in a hole the row that persistence takes.
func (a *advection) copied(s split, persistence []int32) []int32 {
	rows := slices.Clone(persistence)
	for t, slots := range a.tasks(s) {
		next, _ := slices.BinarySearch(a.starts, t.before)
		image, lead := a.image(next-1), t.at[0].T-a.data.Times[next-1]
		v, known := a.velocities[next-1]
		if !known && next > 1 {
			shift, wait := a.motion(a.image(next-2), image), a.data.Times[next-1]-a.data.Times[next-2]
			v = [2]float64{shift[0] / wait, shift[1] / wait}
			a.velocities[next-1] = v
		}
		upstream := func(cell, cells int, speed float64) int {
			return int(math.Round(min(max(float64(cell)-speed*lead, 0), float64(cells-1))))
		}
		for _, slot := range slots {
			site := a.siteOf(s.rows[slot])
			if row := image[upstream(a.up[site], a.height, v[1])*a.width+upstream(a.across[site], a.width, v[0])]; row >= 0 {
				rows[slot] = row
			}
		}
	}
	return rows
}

// motion returns the shift, in cells, at which two images correlate best. It searches up to a quarter of the grid
// from coarse to fine, and ends with a parabola through the best shift and those beside it.
func (a *advection) motion(before, after []int32) (shift [2]float64) {
	var best [2]int
	greatest := a.correlation(before, after, best)
	for stride, reach := max(a.width/32, a.height/32, 1), [2]int{a.width / 4, a.height / 4}; stride > 0; stride, reach = stride/2, [2]int{stride, stride} {
		centre := best
		for y := -reach[1] / stride; y <= reach[1]/stride; y++ {
			for x := -reach[0] / stride; x <= reach[0]/stride; x++ {
				by := [2]int{centre[0] + x*stride, centre[1] + y*stride}
				if r := a.correlation(before, after, by); r > greatest {
					best, greatest = by, r
				}
			}
		}
	}
	for axis := range shift {
		low, high := best, best
		low[axis], high[axis], shift[axis] = best[axis]-1, best[axis]+1, float64(best[axis])
		if below, above := a.correlation(before, after, low), a.correlation(before, after, high); max(below, above) < greatest {
			shift[axis] += (above - below) / (2 * (2*greatest - below - above))
		}
	}
	return shift
}

// correlation compares two images where they overlap, at about 1,000 cells. It is 0 if either is flat there.
func (a *advection) correlation(before, after []int32, by [2]int) float64 {
	stride := max(int(math.Sqrt(float64(a.width*a.height)/1000)), 1)
	var n, sumU, sumV, uu, vv, uv float64
	var origin *float64 // which keeps the digits of values far from 0
	for y := max(by[1], 0); y < a.height+min(by[1], 0); y += stride {
		for x := max(by[0], 0); x < a.width+min(by[0], 0); x += stride {
			from, to := before[(y-by[1])*a.width+x-by[0]], after[y*a.width+x]
			if from < 0 || to < 0 {
				continue
			}
			if origin == nil {
				origin = &a.values[from]
			}
			u, v := a.values[from]-*origin, a.values[to]-*origin
			n, sumU, sumV, uu, vv, uv = n+1, sumU+u, sumV+v, uu+u*u, vv+v*v, uv+u*v
		}
	}
	if spreadU, spreadV := n*uu-sumU*sumU, n*vv-sumV*sumV; spreadU > 1e-9*n*uu && spreadV > 1e-9*n*vv {
		return (n*uv - sumU*sumV) / math.Sqrt(spreadU) / math.Sqrt(spreadV)
	}
	return 0
}
