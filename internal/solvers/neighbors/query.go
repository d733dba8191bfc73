package neighbors

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Query finds the neighbours of any point among a list of points, which it calls rows.
// It is not safe for concurrent use.
type Query struct {
	search
	finder  *Finder
	sources []source
	hidden  []int32
	found   []int32
}

// NewQuery returns a query for count neighbours by the first measure, and for their
// shares of count by the others.
func NewQuery(points []form.Point, measures []Measure, count int) *Query {
	f := NewFinder(points, Given, measures[0])
	return &Query{finder: f, sources: f.sources(measures, count), found: make([]int32, count)}
}

// Near appends the neighbours of p among the rows below before, nearest first for each
// measure. A row that several measures pick appears several times.
func (q *Query) Near(out []int32, p form.Point, before int) []int32 {
	hidden, _ := slices.BinarySearch(q.hidden, int32(before))
	for _, s := range q.sources {
		room := q.found[:0:min(s.count, before-hidden)]
		q.follow(&s, &p)
		out = append(out, q.nearest(s.tree, q.finder.locate(s.Measure, p), s.weight, int32(before), room)...)
	}
	return out
}

// Hide keeps some rows, given in increasing order, out of all answers until the next call.
func (q *Query) Hide(rows []int32) {
	for _, s := range q.sources {
		for _, row := range q.hidden {
			s.tree.items[s.position[row]].at = q.finder.locate(s.Measure, q.finder.points[row])
		}
		for _, row := range rows {
			s.tree.items[s.position[row]].at[0] = math.Inf(1)
		}
	}
	q.hidden = rows
}

// Arrange returns the positions of the points in an order that keeps near ones together.
func (q *Query) Arrange(points []form.Point) []int32 {
	items, order := q.finder.items(q.sources[0].Measure, points), make([]int32, len(points))
	arrange(items)
	for i := range items {
		order[i] = items[i].row
	}
	return order
}

func arrange(items []item) {
	if middle := len(items) / 2; middle > 1 {
		selectNth(items, middle, new(branch).bound(items))
		arrange(items[:middle])
		arrange(items[middle:])
	}
}
