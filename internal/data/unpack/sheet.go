package unpack

import (
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/table"
)

// mostColumns is Excel's own limit.
const mostColumns = 16384

var errDisordered = damaged(fault.BadFile.Errorf("a cell is out of place or refers to nothing"))

// csv converts one sheet. Each row lands on the line of its number, so that messages name the right row.
func (b *workbook) csv(xml string) ([]byte, error) {
	g, merged := grid{}, mergedCells(xml)
	var cell tag
	var value richText
	line, column := 0, -1
	for t := range tags(xml) {
		switch value.add(t); t.name {
		case "row":
			next, err := strconv.Atoi(t.get("r"))
			if err != nil {
				next = line + 1
			}
			if next <= line || next > table.MaxRows+1 {
				return nil, errDisordered
			}
			line, column = next, -1
		case "c":
			previous := column
			if cell, value, column = t, (richText{}), columnOf(t.get("r"), column+1); column <= previous || column >= mostColumns {
				return nil, errDisordered
			}
		case "v":
			value.WriteString(cellString(unescape(t.text)))
		case "/c":
			text, ok := b.cellText(cell, value.String())
			if !ok || column < 0 {
				return nil, errDisordered
			}
			if text != "" {
				merged.fillTo(&g, line, column)
				g.put(column, text)
				merged.begin(line, column, text)
			}
		case "/row":
			if g.hasCells() {
				merged.fillTo(&g, line, mostColumns)
			}
			g.endRow(line)
		}
		if len(g.text)+8*len(g.cells) > b.room {
			return nil, errTooLarge
		}
	}
	text, err := g.csv(b.room)
	b.room -= len(text)
	return text, err
}

// merges spreads the text of a merged range, which the file gives for its first cell alone, down its rows.
// Only a number is spread across too: a title or a date that is merged across would pass for a header.
type merges struct {
	ends map[[2]int][2]int // the last line and column, by the first
	open []mergedColumn    // in order of column
	next int               // the first of those that the row has not reached
	line int
}

type mergedColumn struct {
	column, lastLine int
	text             string
}

func mergedCells(xml string) *merges {
	m := &merges{ends: map[[2]int][2]int{}}
	place := func(reference string) [2]int {
		line, _ := strconv.Atoi(strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
		return [2]int{line, min(columnOf(reference, 0), mostColumns-1)}
	}
	for t := range tags(xml[max(0, strings.LastIndex(xml, "sheetData>")):]) {
		if first, last, ok := strings.Cut(t.get("ref"), ":"); ok && t.name == "mergeCell" {
			m.ends[place(first)] = place(last)
		}
	}
	return m
}

func (m *merges) begin(line, column int, text string) {
	if len(m.ends) == 0 {
		return
	}
	end, isMerged := m.ends[[2]int{line, column}]
	if !isMerged {
		return
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		end[1] = column
	}
	if m.next < len(m.open) {
		end[1] = min(end[1], m.open[m.next].column-1)
	}
	var columns []mergedColumn
	for c := column; c <= end[1]; c++ {
		columns = append(columns, mergedColumn{c, end[0], text})
	}
	if len(columns) > 0 {
		m.open = slices.Insert(m.open, m.next, columns...)
		m.next++
	}
}

// fillTo puts the merged cells of a row that lie before a column. A range ends at a cell that has its own text.
func (m *merges) fillTo(g *grid, line, column int) {
	if line != m.line {
		m.open = slices.DeleteFunc(m.open, func(c mergedColumn) bool { return c.lastLine < line })
		m.line, m.next = line, 0
	}
	for ; m.next < len(m.open) && m.open[m.next].column < column; m.next++ {
		g.put(m.open[m.next].column, m.open[m.next].text)
	}
	if m.next < len(m.open) && m.open[m.next].column == column {
		m.open = slices.Delete(m.open, m.next, m.next+1)
	}
}

// columnOf turns C7 into 2. A cell that has no reference is the next one.
func columnOf(reference string, next int) int {
	letters := strings.TrimRight(reference, "0123456789")
	if letters == "" {
		return next
	}
	column := 0
	for _, letter := range []byte(letters) {
		column = min(26*column+int(letter-'A')+1, mostColumns+1)
	}
	return max(column-1, 0)
}

func (b *workbook) cellText(cell tag, value string) (text string, ok bool) {
	switch kind := cell.get("t"); {
	case value == "":
	case kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.strings) {
			return "", false
		}
		return b.strings[i], true
	case kind == "" || kind == "n":
		if i, _ := strconv.Atoi(cell.get("s")); i >= 0 && i < len(b.styles) && b.styles[i] != plainNumber {
			return b.dateText(value, b.styles[i]), true
		}
		// Excel writes 17 digits, as in 34.144350000000003.
		if number, err := strconv.ParseFloat(value, 64); err == nil && len(value) > 15 {
			return strconv.FormatFloat(number, 'g', -1, 64), true
		}
	}
	return value, true
}
