package unpack

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/table"
)

// mostColumns is Excel's own limit.
const mostColumns = 16384

var errDisordered = damaged(fault.BadFile.Errorf("a cell is out of place or refers to nothing"))

// grid collects CSV whose rows are not yet equally long.
type grid struct {
	text []byte
	rows []gridRow
	row  gridRow // the one being written
}

type gridRow struct{ line, width, end int }

func (g *grid) put(column int, cell string) {
	for ; g.row.width <= column; g.row.width++ {
		if g.row.width > 0 {
			g.text = append(g.text, ',')
		}
	}
	if strings.ContainsAny(cell, ",;|\" \t\r\n") {
		cell = `"` + quoting.Replace(cell) + `"`
	}
	g.text = append(g.text, cell...)
}

var quoting = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ")

// csv converts one sheet. Each row lands on the line of its number, so that messages name the right row.
func (b *workbook) csv(xml string) ([]byte, error) {
	var g grid
	var cell tag
	var value richText
	column := -1
	for t := range tags(xml) {
		switch value.add(t); t.name {
		case "row":
			line, err := strconv.Atoi(t.get("r"))
			if err != nil {
				line = g.row.line + 1
			}
			if line <= g.row.line || line > table.MaxRows+1 {
				return nil, errDisordered
			}
			g.row, column = gridRow{line: line}, -1
		case "c":
			cell, value, column = t, richText{}, columnOf(t.get("r"), column+1)
		case "v":
			value.WriteString(unescape(t.text))
		case "/c":
			text, ok := b.cellText(cell, value.String())
			if !ok || column < g.row.width || column >= mostColumns {
				return nil, errDisordered
			}
			if text != "" {
				g.put(column, text)
			}
			if len(g.text) > b.room {
				return nil, errTooLarge
			}
		case "/row":
			if g.row.width > 0 {
				g.row.end = len(g.text)
				g.rows, g.row.width = append(g.rows, g.row), 0
			}
		}
	}
	return b.squared(g)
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
	return column - 1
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

// squared pads the rows to one width.
func (b *workbook) squared(g grid) ([]byte, error) {
	width := 0
	for _, row := range g.rows {
		width = max(width, row.width)
	}
	size := len(g.text) + g.row.line + len(g.rows)
	for _, row := range g.rows {
		size += width - row.width
	}
	if b.room -= size; b.room < 0 {
		return nil, errTooLarge
	}
	text, commas := make([]byte, 0, size), bytes.Repeat([]byte(","), width)
	previous := gridRow{line: 1}
	for _, row := range g.rows {
		for range row.line - previous.line {
			text = append(text, '\n')
		}
		text = append(append(text, g.text[previous.end:row.end]...), commas[row.width:]...)
		previous = row
	}
	return text, nil
}
