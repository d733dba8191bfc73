package neighbors

import (
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Tiling is what a plan of tiles is made from.
type Tiling struct {
	Measures    []Measure
	Size, Given int     // the most observations that a tile holds, and that it is given
	Share       float64 // of the tiles that get a block, spread evenly
}

// Plan returns a block for each tile of nearby observations. Its members are some earlier observations,
// the most telling first, and then the tile's own, which are its responses.
//
// Where the design repeats, so do the blocks: from step to step at fixed sites, and from place to place on a grid.
func (t Tiling) Plan(ctx context.Context, d *design.Design) ([]Block, error) {
	if !Repeats(d) || slices.ContainsFunc(t.Measures, func(m Measure) bool { return m.Flow != nil && !m.Flow.IsSteady() }) {
		return t.planScattered(ctx, d.Points)
	}
	if FillsGrid(d) && !slices.ContainsFunc(t.Measures, func(m Measure) bool { return m.Flow != nil }) {
		return t.planGrid(d, d.Grid()), ctx.Err()
	}
	return t.planPanel(ctx, d)
}

// InSample reports whether the ith of a list is in an even sample of some share. Steps of the golden ratio fall in with no period of the list.
func InSample(i int, share float64) bool {
	_, place := math.Modf(float64(i) * (math.Phi - 1))
	return place < share
}

// cutTiles returns the positions of some points in compact tiles of at most size, with near tiles together.
func cutTiles(points []form.Point, measure Measure, size int) (tiles [][]int32) {
	var cut func(items []item)
	cut = func(items []item) {
		if count := (len(items) + size - 1) / size; count > 1 {
			middle := len(items) * (count / 2) / count
			selectNth(items, middle, new(branch).bound(items))
			cut(items[:middle])
			cut(items[middle:])
			return
		}
		tile := make([]int32, len(items))
		for i := range items {
			tile[i] = items[i].row
		}
		tiles = append(tiles, tile)
	}
	cut(newFrame(points, measure).items(measure, points))
	return tiles
}

func (t Tiling) planScattered(ctx context.Context, points []form.Point) (blocks []Block, err error) {
	tiles := cutTiles(points, t.Measures[0], t.Size)
	s := t.newSearch(points, tiles)
	for i := 0; i < len(tiles) && ctx.Err() == nil; i++ {
		if InSample(i, t.Share) {
			blocks = append(blocks, Trailing(s.given(i), tiles[i]))
		}
	}
	return blocks, ctx.Err()
}

// Trailing returns the block in which some rows are given others.
func Trailing(given, own []int32) Block {
	b := Block{Members: slices.Concat(given, own), Responses: make([]int32, len(own))}
	for i := range own {
		b.Responses[i] = int32(len(given) + i)
	}
	return b
}

// tileSearch finds what each of a list of tiles is given, among the tiles before it.
type tileSearch struct {
	points  []form.Point
	tiles   [][]int32
	count   int
	sources []tileSource
	taken   []int32 // the last tile, counted from 1, that took each row
}

// tileSource proposes neighbours by one measure, among all the points or a few of each tile.
type tileSource struct {
	*Query
	share  float64
	rows   []int32 // that it searches, tile by tile
	starts []int   // of each tile in rows, and then the end

	found []int32 // for the current tile, and not yet used
	used  float64
}

// farShare of what a tile is given are single points of the tiles around it, which show it the larger scales.
const farShare = 0.15

func (t Tiling) newSearch(points []form.Point, tiles [][]int32) *tileSearch {
	measures, count := t.Measures, t.Given
	s := &tileSearch{points: points, tiles: tiles, count: count, taken: make([]int32, len(points))}
	add := func(m Measure, share float64, sparse bool) {
		source := tileSource{share: share, starts: []int{0}}
		var own []form.Point
		for _, tile := range tiles {
			if sparse {
				tile = tile[len(tile)*5/8:][:1] // on a grid, near its middle
			}
			for _, row := range tile {
				source.rows, own = append(source.rows, row), append(own, points[row])
			}
			source.starts = append(source.starts, len(own))
		}
		source.Query = NewQuery(own, []Measure{m}, int(share*float64(count))+1)
		s.sources = append(s.sources, source)
	}
	rest := 1.0
	for _, m := range measures[1:] {
		rest -= m.Share
	}
	add(measures[0], (1-farShare)*max(rest, 0.25), false)
	for _, m := range measures[1:] {
		add(m, (1-farShare)*m.Share, false)
	}
	add(measures[0], farShare, true)
	return s
}

// given returns the rows that a tile is given. Each source offers every point's nearest neighbour, then every
// point's second nearest and so on, and the sources take turns in proportion to their shares.
func (s *tileSearch) given(tile int) (rows []int32) {
	var near []int32
	for k := range s.sources {
		source := &s.sources[k]
		own := source.rows[source.starts[tile]:source.starts[tile+1]]
		near, source.found, source.used = near[:0], nil, 0
		for _, row := range own {
			near = source.Near(near, s.points[row], source.starts[tile])
		}
		each := len(near) / len(own)
		for i := range near {
			source.found = append(source.found, source.rows[near[i%len(own)*each+i/len(own)]])
		}
	}
	for len(rows) < s.count {
		var next *tileSource
		for k := range s.sources {
			if source := &s.sources[k]; len(source.found) > 0 && (next == nil || (source.used+0.5)*next.share < (next.used+0.5)*source.share) {
				next = source
			}
		}
		if next == nil {
			break
		}
		row := next.found[0]
		if next.found = next.found[1:]; s.taken[row] != int32(tile+1) {
			rows, s.taken[row] = append(rows, row), int32(tile+1)
			next.used++
		}
	}
	return rows
}
