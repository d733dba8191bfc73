package predict

import (
	"math"
	"math/bits"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// lagCache remembers covariances by their lag, where the same lags recur from block to block: between the nodes of
// a grid, or between stations at regular times. The cost of kriging then hardly depends on the family.
//
// Each point has one code as a row and one as a column, and a pair is known by their difference.
// A pair has a single slot, in which it replaces any other.
type lagCache struct {
	grid    *design.Grid       // or else
	sites   map[form.Point]int // the number of each
	step    float64            // of time
	strides [4]int             // between the slots of lags that differ by one along each axis of space, and then in time
	size    int                // of the slots, a power of 2

	slots         []lagSlot
	rows, columns []lagCode // of the kernel's points; valid for those that are on the lattice
	missing       []int32
	found         linalg.Matrix
}

type lagSlot struct {
	key        int64
	covariance float64
}

type lagCode struct {
	key   int64
	slot  int
	valid bool
}

const (
	farthestNode = 1 << 13 // so that four differences of coordinates fit a key
	mostSlots    = 1 << 19
	usualSteps   = 32 // that the lags of a block span
	fewestVisits = 10 // to a station, on average
)

// newLagCache returns nil if the lags of a design do not recur under a model.
func newLagCache(d *design.Design, model *covariance.Model) *lagCache {
	if d.Tick == nil || !model.IsTimeInvariant() {
		return nil
	}
	c, shape := &lagCache{step: d.Lattice}, [3]int{len(d.Sites), len(d.Sites), 1}
	if _, varies := model.Stationary(); varies == nil {
		c.grid = d.Grid()
	}
	switch {
	case c.grid != nil:
		shape = [3]int{1, 1, 1}
		for axis, count := range c.grid.Shape {
			shape[axis] = 2*count - 1
		}
	case len(d.Points) >= fewestVisits*len(d.Sites):
		c.sites = make(map[form.Point]int, len(d.Sites))
		for i, site := range d.Sites {
			c.sites[site] = i
		}
	default:
		return nil
	}
	c.strides = [4]int{1, shape[0], shape[0] * shape[1], shape[0]*shape[1]*shape[2] | 1}
	c.size = min(1<<bits.Len(uint(c.strides[3]*usualSteps)), mostSlots)
	return c
}

// locate codes the kernel's points, whose times count from one of the data's.
func (c *lagCache) locate(points []form.Point) {
	c.rows, c.columns = c.rows[:0], c.columns[:0]
	for _, p := range points {
		row := [4]float64{3: p.T / c.step}
		p.T = 0
		for axis := 0; c.grid != nil && axis < len(c.grid.Shape); axis++ {
			row[axis] = ([3]float64{p.X, p.Y, p.Z}[axis] - c.grid.Origin[axis]) / c.grid.Spacing[axis]
		}
		column := row
		if site, known := c.sites[p]; known {
			row[1], column[0] = float64(site), -float64(site)
		} else if c.grid == nil {
			row[0], column[0] = math.NaN(), math.NaN()
		}
		c.rows, c.columns = append(c.rows, c.code(row)), append(c.columns, c.code(column))
	}
}

func (c *lagCache) code(coordinates [4]float64) (code lagCode) {
	for axis, x := range coordinates {
		whole := math.RoundToEven(x)
		if !(math.Abs(x-whole) < 1e-10 && math.Abs(whole) < farthestNode) {
			return lagCode{}
		}
		code.key, code.slot = code.key<<15+int64(whole), code.slot+int(whole)*c.strides[axis]
	}
	code.valid = true
	return code
}

// block is the kernel's Block, for rows and columns that are each consecutive, and a matrix of zeros.
func (c *lagCache) block(kernel *covariance.Kernel, rows, cols []int32, out *linalg.Matrix) {
	if c.slots == nil {
		c.slots = make([]lagSlot, c.size)
	}
	const filled = 1 << 62 // which no key of an empty slot has
	slots, mask := c.slots, c.size-1
	for i, row := range rows {
		others, entries := cols, out.Row(i)
		if cols == nil {
			others, entries = rows[i:], entries[i:]
		}
		from, codes := c.rows[row], c.columns[others[0]:][:len(others)]
		c.missing = c.missing[:0]
		for j := range codes {
			to := &codes[j]
			if s := &slots[(from.slot-to.slot)&mask]; s.key == filled+from.key-to.key && from.valid && to.valid {
				entries[j] = s.covariance
			} else {
				c.missing = append(c.missing, others[j])
			}
		}
		if len(c.missing) == 0 {
			continue
		}
		c.found.Reset(1, len(c.missing))
		kernel.Block(rows[i:i+1], c.missing, &c.found)
		for k, covariance := range c.found.Row(0) {
			j := c.missing[k] - others[0]
			if entries[j] = covariance; from.valid && codes[j].valid {
				slots[(from.slot-codes[j].slot)&mask] = lagSlot{filled + from.key - codes[j].key, covariance}
			}
		}
	}
}

// covers reports whether any of some points is on the lattice.
func (c *lagCache) covers(rows []int32) bool {
	for i := 0; c != nil && i < len(rows); i++ {
		if c.rows[rows[i]].valid {
			return true
		}
	}
	return false
}
