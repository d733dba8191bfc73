package likelihood

import (
	"reflect"
	"sync"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// Layout is a design with the search structures that plans on it reuse.
type Layout struct {
	*design.Design

	cells func() []int32 // [design.Design.Cells], found once
	// stepped returns the layout that a window works on. That is this one, unless its times are only nearly even.
	stepped func() *Layout

	censored []bool // see [Layout.Censor]; nil if no reading is

	finders map[neighbors.Ordering]*neighbors.Finder
	// The last ordering that a plan used, and what it was made from.
	lastOrder    *neighbors.Finder
	lastOrdering neighbors.Ordering
	lastMeasure  neighbors.Measure
}

// NewLayout returns the layout of at least one point.
func NewLayout(points []form.Point, dim int) *Layout {
	return layoutOf(design.New(points, dim))
}

func layoutOf(d *design.Design) *Layout {
	l := &Layout{Design: d, cells: sync.OnceValue(d.Cells)}
	l.stepped = sync.OnceValue(func() *Layout {
		if l.cells() == nil && d.HasStations() {
			if even := d.Evened(); even != nil && even.Cells() != nil {
				return layoutOf(even)
			}
		}
		return l
	})
	return l
}

// steps returns the number of time steps from the first reading to the last, for a panel with or without gaps.
func (l *Layout) steps() int { return max(len(l.Times), len(l.cells())/len(l.Sites)) }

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
