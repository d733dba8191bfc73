package likelihood

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// Layout is the places and times of a data set, with the structure that methods exploit.
type Layout struct {
	Dim    int
	Points []form.Point
	Size   form.Point   // of the box around the points
	Sites  []form.Point // the distinct places
	SiteOf []int32      // each point's index in Sites
	Times  []float64    // the distinct times, in order

	// Where all times lie on a lattice, step is its spacing and tick each point's place on it.
	step float64
	tick []int32
	// panel lists the rows by time and then site, if the layout is a complete panel.
	// Otherwise notPanel says why not.
	panel    []int32
	notPanel string

	finders map[neighbors.Ordering]*neighbors.Finder
	// The last ordering that a plan used, and what it was made from.
	lastOrder    *neighbors.Finder
	lastOrdering neighbors.Ordering
	lastMeasure  neighbors.Measure
}

// NewLayout finds the structure of at least one point.
func NewLayout(points []form.Point, dim int) *Layout {
	low, high := neighbors.Bounds(points)
	l := &Layout{Dim: dim, Points: points, Size: high.Sub(low), SiteOf: make([]int32, len(points))}
	known := map[form.Point]int32{}
	for i, p := range points {
		if i == 0 || p.T != points[i-1].T {
			l.Times = append(l.Times, p.T)
		}
		p.T = 0
		site, ok := known[p]
		if !ok {
			site = int32(len(l.Sites))
			known[p], l.Sites = site, append(l.Sites, p)
		}
		l.SiteOf[i] = site
	}
	slices.Sort(l.Times)
	l.Times = slices.Compact(l.Times)
	l.findLattice()
	l.notPanel = l.findPanel()
	return l
}

// Extent is the longest side of the region.
func (l *Layout) Extent() float64 { return max(l.Size.X, l.Size.Y, l.Size.Z) }

func (l *Layout) findLattice() {
	first, last, step := l.Times[0], l.Times[len(l.Times)-1], 1.0
	if len(l.Times) > 1 {
		step = last - first
		for i, t := range l.Times[1:] {
			step = min(step, t-l.Times[i])
		}
		if l.Size.T/step > 1e8 {
			return
		}
		step = l.Size.T / math.Round(l.Size.T/step)
	}
	rounding := 1e-10*step + 2e-15*max(math.Abs(first), math.Abs(last))
	for _, t := range l.Times {
		if math.Abs(t-first-step*math.Round((t-first)/step)) > min(rounding, step/1000) {
			return
		}
	}
	l.step, l.tick = step, make([]int32, len(l.Points))
	for i, p := range l.Points {
		l.tick[i] = int32((p.T-first)/step + 0.5)
	}
}

func (l *Layout) findPanel() (whyNot string) {
	sites, times := len(l.Sites), len(l.Times)
	switch {
	case l.tick == nil || int(slices.Max(l.tick)) != times-1:
		return "the times are not evenly spaced"
	case sites*times != len(l.Points):
		return fmt.Sprintf("%d sites at %d times would make %d readings and there are %d", sites, times, sites*times, len(l.Points))
	}
	panel := slices.Repeat([]int32{-1}, len(l.Points))
	for row := range l.Points {
		cell := &panel[int(l.tick[row])*sites+int(l.SiteOf[row])]
		if *cell >= 0 {
			return fmt.Sprintf("rows %d and %d are at the same place and time", *cell+1, row+1)
		}
		*cell = int32(row)
	}
	l.panel = panel
	return ""
}

// siteLags returns the lags (site i − site j, k steps), indexed by (k·P + i)·P + j for k up to last.
func (l *Layout) siteLags(last int) []form.Point {
	lags := make([]form.Point, 0, (last+1)*len(l.Sites)*len(l.Sites))
	for k := range last + 1 {
		for _, a := range l.Sites {
			a.T = float64(k) * l.step
			for _, b := range l.Sites {
				lags = append(lags, a.Sub(b))
			}
		}
	}
	return lags
}

// finder returns a search structure that is kept for trying out measures.
func (l *Layout) finder(ordering neighbors.Ordering, measure neighbors.Measure) *neighbors.Finder {
	if ordering == neighbors.Maximin {
		ordering = neighbors.Shuffled
	}
	if l.finders[ordering] == nil {
		l.finders = map[neighbors.Ordering]*neighbors.Finder{ordering: neighbors.NewFinder(l.Points, ordering, measure)}
	}
	return l.finders[ordering]
}

// ordered returns the points in order, which serves a plan of any number of neighbours.
func (l *Layout) ordered(ordering neighbors.Ordering, measure neighbors.Measure) *neighbors.Finder {
	if ordering != l.lastOrdering || !reflect.DeepEqual(measure, l.lastMeasure) {
		l.lastOrder = nil // so that the old one can be collected meanwhile
		l.lastOrder, l.lastOrdering, l.lastMeasure = neighbors.NewFinder(l.Points, ordering, measure), ordering, measure
	}
	return l.lastOrder.Fresh()
}

// Revisits reports whether any site has more than one reading.
func (l *Layout) Revisits() bool { return len(l.Sites) < len(l.Points) }

// IsPanel reports whether every site has one reading at each of evenly spaced times.
func (l *Layout) IsPanel() bool { return l.panel != nil }

// spanOf returns the number of steps between the first and last of some rows.
func (l *Layout) spanOf(rows []int32) int {
	first, last := l.tick[rows[0]], l.tick[rows[0]]
	for _, row := range rows {
		first, last = min(first, l.tick[row]), max(last, l.tick[row])
	}
	return int(last - first)
}
