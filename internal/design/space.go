package design

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// SiteGap returns the usual distance from a site to the nearest other, and 0 for a single site.
// It is the median over a few sites spread through the list, which is enough for a scale and
// keeps the cost linear.
func (d *Design) SiteGap() float64 {
	if len(d.Sites) == 1 {
		return 0
	}
	gaps := make([]float64, min(len(d.Sites), 15))
	for i := range gaps {
		from, least := d.Sites[i*len(d.Sites)/len(gaps)], math.Inf(1)
		for _, site := range d.Sites {
			if e := site.Sub(from); site != from {
				least = min(least, e.X*e.X+e.Y*e.Y+e.Z*e.Z)
			}
		}
		gaps[i] = math.Sqrt(least)
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// Grid is a regular grid along the axes, on whose nodes all the sites lie.
type Grid struct {
	Origin  []float64 `json:"origin"`  // the least coordinate along each axis
	Spacing []float64 `json:"spacing"` // the distance between nodes along each axis
	Shape   []int     `json:"shape"`   // the number of nodes along each axis
	Holes   int       `json:"holes"`   // the number of nodes that have no site
}

// Grid returns the grid of the sites, or nil if they lie on none. Any coordinates that were
// rounded lie on some fine grid, and so do any two sites. So a grid must have three nodes along
// some axis, and a site at a quarter of its nodes or more.
func (d *Design) Grid() *Grid {
	d.gridOnce.Do(func() { d.grid = d.findGrid() })
	return d.grid
}

func (d *Design) findGrid() *Grid {
	g, nodes, values := new(Grid), 1.0, make([]float64, len(d.Sites))
	for axis := range d.Dim {
		for i, site := range d.Sites {
			values[i] = site.Space(3)[axis]
		}
		slices.Sort(values)
		distinct := slices.Compact(values)
		spacing := latticeOf(distinct)
		count := math.Round((distinct[len(distinct)-1]-distinct[0])/spacing) + 1
		if nodes *= count; spacing == 0 || nodes > 4*float64(len(d.Sites)) {
			return nil
		}
		g.Origin, g.Spacing, g.Shape = append(g.Origin, distinct[0]), append(g.Spacing, spacing), append(g.Shape, int(count))
	}
	if g.Holes = int(nodes) - len(d.Sites); slices.Max(g.Shape) < 3 {
		return nil
	}
	return g
}

// Node returns the place along each axis of the node at a site.
func (g *Grid) Node(site form.Point) (at [3]int) {
	for axis, spacing := range g.Spacing {
		at[axis] = int(math.Round(([3]float64{site.X, site.Y, site.Z}[axis] - g.Origin[axis]) / spacing))
	}
	return at
}
