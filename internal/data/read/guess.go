package read

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// guess fills the roles that the options left open, by the columns' names and kinds.
func (r *roles) guess(o Options) {
	r.guessPlace(o)
	r.guessMeasurement(o)
	// Most files use z for the value. It is a coordinate only in the layout x, y, z, value.
	if o.Z == nil && heading.Y.Has(r.name(r.y)) && (heading.Value.Has(r.name(r.value)) || o.PointsOnly && r.called("value") != none) {
		r.z = r.best(heading.Vocabulary{"z"}, table.Number)
	}
	if o.Site == nil {
		r.site = r.best(heading.Site, table.Text, table.Number)
	}
}

func (r *roles) guessMeasurement(o Options) {
	if len(r.time) == 0 && !o.Timeless {
		r.time = r.guessTime()
	}
	if r.value == none && (r.x != none || r.key != none) && !o.PointsOnly {
		r.value = r.guessValue()
	}
}

// best returns the free column of one of these kinds whose name best fits the vocabulary.
func (r *roles) best(names heading.Vocabulary, kinds ...table.Kind) int {
	best, bestRank := none, 0
	for _, i := range r.free(func(c table.Column) bool { return slices.Contains(kinds, c.Kind) }) {
		if rank := names.Rank(r.name(i)); rank >= 0 && (best == none || rank < bestRank) {
			best, bestRank = i, rank
		}
	}
	return best
}

// guessPlace prefers a whole pair of coordinates to half of one. A column of text may be chosen,
// so that its error can name the cell.
func (r *roles) guessPlace(o Options) {
	pairs := [][2]heading.Vocabulary{{heading.Longitude, heading.Latitude}, {heading.Easting, heading.Northing}, {heading.X, heading.Y}}
	if o.Coordinates == planar {
		slices.Reverse(pairs)
	}
	find := func(given int, names heading.Vocabulary) int {
		if given == none {
			return r.best(names, table.Number, table.Text)
		}
		if names.Has(r.name(given)) {
			return given
		}
		return none
	}
	for _, whole := range []bool{true, false} {
		if !whole && (r.x == none || r.y == none) && (o.Y == nil || *o.Y != "") {
			r.guessLoosePlace(o)
		}
		for _, pair := range pairs {
			x, y := find(r.x, pair[0]), find(r.y, pair[1])
			if whole && (x == none || y == none) {
				continue
			}
			if r.x == none {
				r.x = x
			}
			if r.y == none && o.Y == nil {
				r.y = y
			}
		}
	}
}

// guessLoosePlace finds a longitude and a latitude whose names have other words in them too.
func (r *roles) guessLoosePlace(o Options) {
	const mostColumns = 200 // beyond which the table is wide, and the pairs would be too many to try
	within := func(limit float64) (columns []int) {
		for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Number }) {
			numbers := r.table.Numbers(column, o.Decimal)
			if len(columns) < mostColumns && heading.HasDegreeWord(r.name(column)) && !slices.ContainsFunc(r.table.Sample, func(row table.Row) bool {
				n, err := numbers.Read(row)
				return err == nil && math.Abs(n) > limit && !isCodeLike(n)
			}) {
				columns = append(columns, column)
			}
		}
		return columns
	}
	xs, ys := []int{r.x}, []int{r.y}
	if r.x == none {
		xs = within(360)
	}
	if r.y == none {
		ys = within(90)
	}
	for _, x := range xs {
		for _, y := range ys {
			if x != y && heading.AreDegrees(r.name(x), r.name(y)) {
				r.x, r.y = x, y
				return
			}
		}
	}
}

func (r *roles) guessValue() int {
	named := r.free(func(c table.Column) bool {
		parts := heading.Words(c.Name)
		return c.Kind != table.Time && len(parts) > 0 && slices.Contains(heading.Value, parts[0])
	})
	for _, candidates := range [][]int{named, r.valueCandidates()} {
		if len(candidates) == 1 {
			return candidates[0]
		}
	}
	return none
}

// valueCandidates lists the columns that could be measurements.
func (r *roles) valueCandidates() []int {
	for _, kind := range []table.Kind{table.Number, table.Empty, table.Text} {
		if found := r.free(func(c table.Column) bool {
			return c.Kind == kind && !c.Unnamed && !c.IsKey && !c.IsFile && heading.IsMeasurement(c.Name)
		}); len(found) > 0 {
			return found
		}
	}
	return nil
}
