package unpack

import "strings"

// grid collects the cells that are not empty, row by row and from left to right.
type grid struct {
	text   []byte
	cells  []gridCell
	rows   []gridRow
	filled []int // the number of cells in each column
}

type gridCell struct{ column, end int32 } // its text ends there

type gridRow struct{ line, end int } // its cells end there

var quoting = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ")

func (g *grid) put(column int, cell string) {
	switch {
	case !strings.ContainsFunc(cell, func(r rune) bool { return r <= ',' && r != '+' || r == ';' || r == '|' }):
		g.text = append(g.text, cell...)
	case strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r == '"' }):
		cell = quoting.Replace(cell)
		fallthrough
	default:
		g.text = append(append(append(g.text, '"'), cell...), '"')
	}
	g.cells = append(g.cells, gridCell{int32(column), int32(len(g.text))})
	if column >= len(g.filled) {
		g.filled = append(g.filled, make([]int, column+1-len(g.filled))...)
	}
	g.filled[column]++
}

// hasCells speaks of the row that is being written.
func (g *grid) hasCells() bool {
	return len(g.cells) > 0 && (len(g.rows) == 0 || g.rows[len(g.rows)-1].end < len(g.cells))
}

func (g *grid) endRow(line int) {
	if g.hasCells() {
		g.rows = append(g.rows, gridRow{line, len(g.cells)})
	}
}

// positions says where each column goes, or gives −1. Stray cells to the right of the table are left out,
// and wide gaps are closed, so that a far cell does not widen every row.
func (g *grid) positions() (positions []int, width int) {
	const widestGap, fewRows = 16, 2
	last := len(g.filled) - 1
	for len(g.rows) > fewRows && last > 0 && g.filled[last] <= 1 {
		last--
	}
	gap := 0
	for column, cells := range g.filled {
		if gap++; cells > 0 {
			gap = 0
		}
		if positions = append(positions, -1); column <= last && gap <= widestGap {
			positions[column] = width
			width++
		}
	}
	return positions, width
}

// csv pads the rows to one width. Each lands on the line of its number, so that messages name the right row.
func (g *grid) csv(room int) ([]byte, error) {
	if len(g.rows) == 0 {
		return nil, nil
	}
	positions, width := g.positions()
	size := len(g.text) + g.rows[len(g.rows)-1].line + len(g.rows)*width
	if size > room {
		return nil, errTooLarge
	}
	text, commas := make([]byte, 0, size), strings.Repeat(",", width)
	previous, from := gridRow{line: 1}, int32(0)
	for _, row := range g.rows {
		for range row.line - previous.line {
			text = append(text, '\n')
		}
		at := 0
		for _, cell := range g.cells[previous.end:row.end] {
			if position := positions[cell.column]; position >= at {
				text, at = append(append(text, commas[at:position]...), g.text[from:cell.end]...), position
			}
			from = cell.end
		}
		text, previous = append(text, commas[at+1:]...), row
	}
	return text, nil
}
