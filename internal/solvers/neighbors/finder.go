package neighbors

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Finder searches one ordering of a set of points, by any measure.
type Finder struct {
	points      []form.Point
	low         form.Point
	unit        float64
	order, rank []int32
	indexes     []index
}

// index is a tree in the coordinates of a measure. It also serves nearby time scales.
type index struct {
	Measure
	tree     *tree
	position []int32 // of each rank among the tree's items
}

// newFrame returns a finder that has no order yet, and can only locate points.
func newFrame(points []form.Point, measure Measure) *Finder {
	low, high := design.Bounds(points)
	size := high.Sub(low)
	unit := max(1e-200, cmp.Or(max(size.X, size.Y, size.Z), size.T*measure.TimeScale))
	return &Finder{points: points, low: low, unit: unit, rank: make([]int32, len(points))}
}

// NewFinder orders the points. Only the maximin ordering depends on the measure.
func NewFinder(points []form.Point, ordering Ordering, measure Measure) *Finder {
	f := newFrame(points, measure)
	t := newTree(f.items(measure, points))
	switch ordering {
	case Maximin:
		f.order = maximinRows(t)
	case Time, Tiles:
		f.order = sortedRows(len(points), func(row int32) float64 { return points[row].T })
	case Shuffled:
		f.order = shuffledRows(len(points))
	default:
		f.order = node.Rows(len(points))
	}
	for rank, row := range f.order {
		f.rank[row] = int32(rank)
	}
	f.addIndex(measure, t)
	return f
}

// Fresh returns a finder of the same ordering whose searches leave this one as it is.
// The trees that a finder has built for earlier measures decide how it settles ties.
func (f Finder) Fresh() *Finder {
	f.indexes = slices.Clone(f.indexes)
	return &f
}

// locate returns a point in a measure's coordinates. Rounding those to ten digits of the
// region's size settles ties alike whatever the units of the data.
func (f *Finder) locate(m Measure, p form.Point) vector {
	v, scale := form.Lag(m.Velocity, 0), 0x1p32/f.unit
	p = p.Sub(f.low)
	at := vector{p.X - p.T*v.X, p.Y - p.T*v.Y, p.Z - p.T*v.Z, p.T * m.TimeScale}
	if dim := int(math.Sqrt(float64(len(m.Stretch)))); dim > 0 {
		round := form.Lag(linalg.Apply(m.Stretch, []float64{at[0], at[1], at[2]}[:dim]), 0)
		at[0], at[1], at[2] = round.X, round.Y, round.Z
	}
	for axis, x := range at {
		at[axis] = math.RoundToEven(max(-1e100, min(x*scale, 1e100)))
	}
	return at
}

// items returns some points in a measure's coordinates.
func (f *Finder) items(m Measure, points []form.Point) []item {
	items := make([]item, len(points))
	for i, p := range points {
		items[i] = item{at: f.locate(m, p), row: int32(i)}
	}
	return items
}

func (f *Finder) addIndex(m Measure, t *tree) index {
	t.setRanks(f.rank)
	position := make([]int32, len(t.items))
	for i := range t.items {
		position[t.items[i].rank] = int32(i)
	}
	const kept = 3
	f.indexes = append(f.indexes[max(0, len(f.indexes)-kept):], index{m, t, position})
	return f.indexes[len(f.indexes)-1]
}

// source is one measure's part in a search.
type source struct {
	index
	weight float64
	count  int
	slant  func(form.Point) vector // nil unless the measure has a flow
	points []form.Point
}

func (f *Finder) sources(measures []Measure, count int) []source {
	sources := make([]source, len(measures))
	for i, m := range measures {
		s := source{weight: 1, count: int(math.Round(m.Share * float64(count)))}
		if i == 0 {
			s.count = count
		}
		k := slices.IndexFunc(f.indexes, func(x index) bool {
			return slices.Equal(x.Velocity, m.Velocity) && slices.Equal(x.Stretch, m.Stretch) && m.TimeScale <= 9*x.TimeScale && x.TimeScale <= 9*m.TimeScale
		})
		if k < 0 {
			s.index = f.addIndex(m, newTree(f.items(m, f.points)))
		} else if s.index = f.indexes[k]; m.TimeScale > 0 {
			s.weight = float64(float32(math.Pow(m.TimeScale/s.TimeScale, 2)))
		}
		s.slant, s.points = slantOf(m, s.TimeScale), f.points
		sources[i] = s
	}
	return sources
}
