package diagnose

import (
	"cmp"
	"iter"
	"slices"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// piece is the rows of a box in space and time, followed by those of a margin around it, which serve only as neighbours.
type piece struct {
	rows []int32
	own  int
}

// pieces cuts a design into boxes of at most some rows. Each cut halves the longest side,
// where a time step counts as long as the gap between two sites.
func pieces(d *design.Design, most int) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		all := node.Rows(len(d.Points))
		if len(all) <= most {
			yield(piece{all, len(all)})
			return
		}
		pace := cmp.Or(d.SiteGap(), 1) / cmp.Or(d.Step(), 1)
		for stack := [][]int32{all}; len(stack) > 0; {
			rows := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			low, high := boxOf(d.Points, rows)
			if len(rows) <= most {
				if !yield(withMargin(d.Points, rows, low, high)) {
					return
				}
				continue
			}
			sides := []float64{high[0] - low[0], high[1] - low[1], high[2] - low[2], pace * (high[3] - low[3])}
			axis := slices.Index(sides, slices.Max(sides))
			slices.SortFunc(rows, func(a, b int32) int {
				return cmp.Compare(coordinates(d.Points[a])[axis], coordinates(d.Points[b])[axis])
			})
			stack = append(stack, rows[len(rows)/2:], rows[:len(rows)/2])
		}
	}
}

func coordinates(p form.Point) [4]float64 { return [4]float64{p.X, p.Y, p.Z, p.T} }

func boxOf(points []form.Point, rows []int32) (low, high [4]float64) {
	low, high = coordinates(points[rows[0]]), coordinates(points[rows[0]])
	for _, row := range rows {
		for axis, x := range coordinates(points[row]) {
			low[axis], high[axis] = min(low[axis], x), max(high[axis], x)
		}
	}
	return low, high
}

// withMargin adds the rows within a tenth of the box's size, but none that are later, and at most as many again.
func withMargin(points []form.Point, rows []int32, low, high [4]float64) piece {
	p, own := piece{slices.Clone(rows), len(rows)}, make([]bool, len(points))
	for _, row := range rows {
		own[row] = true
	}
	for row, point := range points {
		near := !own[row] && point.T <= high[3] && len(p.rows) < 2*p.own
		for axis, x := range coordinates(point) {
			margin := (high[axis] - low[axis]) / 10
			near = near && x >= low[axis]-margin && x <= high[axis]+margin
		}
		if near {
			p.rows = append(p.rows, int32(row))
		}
	}
	return p
}
