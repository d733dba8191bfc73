package neighbors

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// A stencil is a block whose members are named by where they lie from its tile. It is found once, among
// imagined readings with no gap and no edge, and then laid over the data, less the members that fall on nothing.

// Repeats reports whether a design is full enough for stencils: it fills a grid, or is a panel with few gaps.
func Repeats(d *design.Design) bool {
	cells := d.Cells()
	return cells != nil && 10*len(d.Points) >= 9*len(cells) || FillsGrid(d)
}

// FillsGrid reports whether a design has readings at most steps of a regular grid, and at 40% of all its nodes and steps.
// In a sparser one, too much of a stencil would fall on nothing.
func FillsGrid(d *design.Design) bool {
	if d.Tick == nil || d.Grid() == nil || d.Cells() == nil {
		return false
	}
	steps, nodes := float64(slices.Max(d.Tick))+1, float64(len(d.Sites)+d.Grid().Holes)
	return float64(len(d.Times)) >= 0.75*steps && float64(len(d.Points)) >= 0.4*nodes*steps
}

// depth returns how many earlier steps a stencil may draw on.
func (t Tiling) depth(d *design.Design) int {
	return min(int(slices.Max(d.Tick)), 4+t.Given/len(d.Sites))
}

// lay appends the block that a stencil makes, if any of its tile is present. The function at finds a member's row, or −1.
func lay(blocks []Block, given, own []int32, at func(member int32) int32) []Block {
	present := func(members []int32) (rows []int32) {
		for _, member := range members {
			if row := at(member); row >= 0 {
				rows = append(rows, row)
			}
		}
		return rows
	}
	if own = present(own); own == nil {
		return blocks
	}
	return append(blocks, Trailing(present(given), own))
}

// planPanel gives each tile of sites one stencil for all times.
func (t Tiling) planPanel(ctx context.Context, d *design.Design) (blocks []Block, err error) {
	cells, sites, lags := d.Cells(), len(d.Sites), t.depth(d)
	ofSites := cutTiles(d.Sites, Measure{Stretch: t.Measures[0].Stretch}, t.Size)
	var points []form.Point
	var tiles [][]int32
	for step := range lags + 1 {
		for _, site := range d.Sites {
			site.T = d.Times[0] + float64(step)*d.Lattice
			points = append(points, site)
		}
		for _, tile := range ofSites {
			tile = slices.Clone(tile)
			for i := range tile {
				tile[i] += int32(step * sites)
			}
			tiles = append(tiles, tile)
		}
	}
	s, met := t.newSearch(points, tiles), 0
	for k := len(tiles) - len(ofSites); k < len(tiles) && ctx.Err() == nil; k++ {
		given := sync.OnceValue(func() []int32 { return s.given(k) })
		for start := -lags * sites; start+lags*sites < len(cells); start += sites {
			if met++; !InSample(met-1, t.Share) {
				continue
			}
			blocks = lay(blocks, given(), tiles[k], func(member int32) int32 {
				if cell := start + int(member); cell >= 0 {
					return cells[cell]
				}
				return -1
			})
		}
	}
	return blocks, ctx.Err()
}

// cell is a place on a grid, or a move across it: along each axis of space, and then in time.
type cell [4]int

// each visits the cells from 0 up to, and not including, c, with the first axis changing fastest.
func (c cell) each(visit func(cell)) {
	for i := range c[0] * c[1] * c[2] * c[3] {
		visit(cell{i % c[0], i / c[0] % c[1], i / (c[0] * c[1]) % c[2], i / (c[0] * c[1] * c[2])})
	}
}

// planGrid gives all the tiles of a grid one stencil.
func (t Tiling) planGrid(d *design.Design, grid *design.Grid) (blocks []Block) {
	shape := cell{1, 1, 1, int(slices.Max(d.Tick)) + 1}
	copy(shape[:], grid.Shape)
	index := func(c cell) int { return c[0] + shape[0]*(c[1]+shape[1]*(c[2]+shape[2]*c[3])) }
	rows := slices.Repeat([]int32{-1}, shape[0]*shape[1]*shape[2]*shape[3])
	for row, p := range d.Points {
		at := grid.Node(p)
		rows[index(cell{at[0], at[1], at[2], int(d.Tick[row])})] = int32(row)
	}
	side, across := tileShape(grid, t.Size)
	across[3] = shape[3]
	moves, given, own := t.gridStencil(d, grid, side, across)
	met := 0
	across.each(func(tile cell) {
		if met++; !InSample(met-1, t.Share) {
			return
		}
		blocks = lay(blocks, given, own, func(member int32) int32 {
			at := moves[member]
			for axis := range at {
				if at[axis] += tile[axis] * side[axis]; at[axis] < 0 || at[axis] >= shape[axis] {
					return -1
				}
			}
			return rows[index(at)]
		})
	})
	return blocks
}

// tileShape returns the sides of a tile of at most size nodes, as near to square as may be, and the tiles along each axis.
func tileShape(grid *design.Grid, size int) (side, across cell) {
	side, across = cell{1, 1, 1, 1}, cell{1, 1, 1, 1}
	for ; size > 1; size /= 2 {
		shortest, least := -1, math.Inf(1)
		for axis, spacing := range grid.Spacing {
			if length := float64(side[axis]) * spacing; side[axis] < grid.Shape[axis] && length < 0.99*least {
				shortest, least = axis, length
			}
		}
		if shortest >= 0 {
			side[shortest] *= 2
		}
	}
	for axis, nodes := range grid.Shape {
		across[axis] = (nodes + side[axis] - 1) / side[axis]
	}
	return side, across
}

// gridStencil returns some moves from the corner of a tile, and which of them the tile is given and which are its own.
// It imagines the tiles around the one from which each measure's velocity brings the field.
func (t Tiling) gridStencil(d *design.Design, grid *design.Grid, side, across cell) (moves []cell, given, own []int32) {
	var points []form.Point
	var tiles [][]int32
	add := func(tile cell) {
		var rows []int32
		side.each(func(move cell) {
			h := make([]float64, d.Dim)
			for axis := range move {
				if move[axis] += tile[axis] * side[axis]; axis < d.Dim {
					h[axis] = float64(move[axis]) * grid.Spacing[axis]
				}
			}
			rows, moves, points = append(rows, int32(len(moves))), append(moves, move), append(points, form.Lag(h, float64(move[3])*d.Lattice))
		})
		tiles = append(tiles, rows)
	}
	reach, met := []int{16, 4, 2}[d.Dim-1], map[cell]bool{}
	for lag := t.depth(d); lag >= 0; lag-- {
		for _, m := range t.Measures {
			low, span := cell{3: -lag}, cell{1, 1, 1, 1}
			for axis, v := range form.Lag(m.Velocity, 0).Space(d.Dim) {
				limit := float64(across[axis] - 1)
				centre := int(max(-limit, min(math.Round(-v*float64(lag)*d.Lattice/grid.Spacing[axis]/float64(side[axis])), limit)))
				low[axis] = max(centre-reach, 1-across[axis])
				span[axis] = min(centre+reach, across[axis]-1) - low[axis] + 1
			}
			span.each(func(tile cell) {
				for axis := range tile {
					tile[axis] += low[axis]
				}
				if earlier := slices.Compare([]int{tile[3], tile[2], tile[1], tile[0]}, []int{0, 0, 0, 0}) < 0; earlier && !met[tile] {
					met[tile] = true
					add(tile)
				}
			})
		}
	}
	add(cell{})
	last := len(tiles) - 1
	return moves, t.newSearch(points, tiles).given(last), tiles[last]
}
