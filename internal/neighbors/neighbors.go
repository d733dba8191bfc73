// Package neighbors builds the conditioning plan of a Vecchia approximation: it orders
// the observations, finds each one's nearest earlier neighbours, and groups those whose
// neighbours overlap (Guinness 2018). A plan depends on its inputs alone.
package neighbors

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/driftfield/driftfield/internal/form"
)

// Measure is the distance between points in (x − t·Velocity, t·TimeScale).
type Measure struct {
	Velocity  []float64 `json:"velocity,omitempty"`
	TimeScale float64   `json:"timeScale"`
	// Share is the fraction of the neighbours that this measure picks. The first
	// measure of a list has none: it fills the places that the others leave.
	Share float64 `json:"share,omitempty"`
}

// Block is a set of observations with one covariance matrix. Each response is
// conditioned on all the members before it.
type Block struct {
	Members   []int32 // rows of the data, in conditioning order
	Responses []int32 // increasing positions in Members
	Weight    float64 // of a block in a sample; 0 stands for 1
}

// Whole returns the block in which each of n rows is conditioned on all before it.
func Whole(n int) Block { return Block{Members: givenRows(n), Responses: givenRows(n)} }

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

// NewFinder orders the points. Only the maximin ordering depends on the measure.
func NewFinder(points []form.Point, ordering Ordering, measure Measure) *Finder {
	low, high := Bounds(points)
	size := high.Sub(low)
	unit := max(1e-200, cmp.Or(max(size.X, size.Y, size.Z), size.T*measure.TimeScale))
	f := &Finder{points: points, low: low, unit: unit, rank: make([]int32, len(points))}
	t := newTree(f.items(measure, points))
	switch ordering {
	case Maximin:
		f.order = maximinRows(t)
	case Time:
		f.order = sortedRows(len(points), func(row int32) float64 { return points[row].T })
	case Shuffled:
		f.order = shuffledRows(len(points))
	default:
		f.order = givenRows(len(points))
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

// Bounds returns the corners of the box around the points.
func Bounds(points []form.Point) (low, high form.Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low = form.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z), T: min(low.T, p.T)}
		high = form.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z), T: max(high.T, p.T)}
	}
	return low, high
}

// locate returns a point in a measure's coordinates. Rounding those to ten digits of the
// region's size settles ties alike whatever the units of the data.
func (f *Finder) locate(m Measure, p form.Point) vector {
	v, scale := form.Lag(m.Velocity, 0), 0x1p32/f.unit
	p = p.Sub(f.low)
	at := vector{p.X - p.T*v.X, p.Y - p.T*v.Y, p.Z - p.T*v.Z, p.T * m.TimeScale}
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
}

func (f *Finder) sources(measures []Measure, count int) []source {
	sources := make([]source, len(measures))
	for i, m := range measures {
		s := source{weight: 1, count: int(math.Round(m.Share * float64(count)))}
		if i == 0 {
			s.count = count
		}
		k := slices.IndexFunc(f.indexes, func(x index) bool {
			return slices.Equal(x.Velocity, m.Velocity) && m.TimeScale <= 9*x.TimeScale && x.TimeScale <= 9*m.TimeScale
		})
		if k < 0 {
			s.index = f.addIndex(m, newTree(f.items(m, f.points)))
		} else if s.index = f.indexes[k]; m.TimeScale > 0 {
			s.weight = float64(float32(math.Pow(m.TimeScale/s.TimeScale, 2)))
		}
		sources[i] = s
	}
	return sources
}

// gatherer merges the neighbours that several sources propose.
type gatherer struct {
	search
	sources        []source
	found, special []int32
}

func (g *gatherer) from(s source, rank int32, out []int32) []int32 {
	return g.nearest(s.tree, s.tree.items[s.position[rank]].at, s.weight, rank, out[:0:s.count])
}

// gather fills out with the ranks of the neighbours of a point that has enough before it.
func (g *gatherer) gather(rank int32, out []int32) {
	g.from(g.sources[0], rank, out)
	if len(g.sources) == 1 {
		return
	}
	g.special = g.special[:0]
	for _, s := range g.sources[1:] {
		g.found = g.from(s, rank, slices.Grow(g.found, s.count))
		for _, r := range g.found {
			if len(g.special) < len(out) && !slices.Contains(g.special, r) {
				g.special = append(g.special, r)
			}
		}
	}
	rest := slices.DeleteFunc(out, func(r int32) bool { return slices.Contains(g.special, r) })
	copy(out[min(len(rest), len(out)-len(g.special)):], g.special)
}

// Plan returns blocks in which every observation is a response once, given at least
// its count nearest earlier neighbours. Ungrouped, it is given exactly those.
func (f *Finder) Plan(ctx context.Context, measures []Measure, count int, grouped bool) ([]Block, error) {
	n := len(f.points)
	if count >= n-1 {
		return []Block{Whole(n)}, nil
	}
	sources := f.sources(measures, count)
	table := lists{count: count, ranks: make([]int32, n*count)}
	// Visiting the points in the tree's order keeps the search in cache.
	items := sources[0].tree.items
	var wait sync.WaitGroup
	for part := range slices.Chunk(items, n/runtime.GOMAXPROCS(0)+1) {
		wait.Go(func() {
			g := gatherer{sources: sources}
			for i := 0; i < len(part) && (i%256 != 0 || ctx.Err() == nil); i++ {
				if rank := part[i].rank; int(rank) > count {
					g.gather(rank, table.of(rank))
				}
			}
		})
	}
	wait.Wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return f.inRows(table.blocks(grouped)), nil
}

// Sample returns a block for each of about size observations, with that observation as
// its only response. The early ones, which alone see the large scales, are taken more
// often and weigh less; the weights average 1.
func (f *Finder) Sample(measures []Measure, count, size int) []Block {
	n := len(f.points)
	size = min(size, n)
	g := gatherer{sources: f.sources(measures, count)}
	blocks := make([]Block, size)
	start := func(i int) int { return i + int(float64(n-size)*math.Pow(float64(i)/float64(size), 2)+0.5) }
	for i := range blocks {
		from, to := start(i), start(i+1)
		rank := int32((from + to) / 2)
		members := givenRows(min(int(rank), count) + 1)
		last := len(members) - 1
		if int(rank) > count {
			g.gather(rank, members[:last])
		}
		members[last] = rank
		blocks[i] = Block{Members: members, Responses: []int32{int32(last)}, Weight: float64(to-from) * float64(size) / float64(n)}
	}
	return f.inRows(blocks)
}

// inRows turns the members of blocks from ranks into rows.
func (f *Finder) inRows(blocks []Block) []Block {
	for _, b := range blocks {
		for i, rank := range b.Members {
			b.Members[i] = f.order[rank]
		}
	}
	return blocks
}
