package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// The layout of a file is judged by this much of its start.
const (
	headRows  = 400
	headBytes = 1 << 20
)

var (
	errEmpty  = fault.BadFile.Errorf("the file is empty: it needs a header and a row for each observation")
	errBinary = fault.BadFile.Errorf("this is not a text table: save the data as CSV")
	errNoRows = fault.BadFile.Errorf("the file has no rows of numbers: under its header it needs a row for each observation, " +
		"with commas, semicolons, tabs or spaces between the place, the time and the value")
	errTooLong = fault.TooLarge.Errorf("the file has more than 2 million rows, which is the limit: " +
		"take a shorter period or a smaller region")
)

// headRow is a row near the start of the file.
type headRow struct {
	Row
	start  scanner // ready to read this row
	data   int     // how many cells hold numbers or times
	isData bool
}

func openDelimited(text string, familiar func(string) bool, least int) (*Table, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errEmpty
	}
	if strings.Count(text[:min(len(text), 1024)], "\x00") > 4 {
		return nil, errBinary
	}
	lines := strings.Count(text, "\n")
	if lines == 0 {
		lines = strings.Count(text, "\r")
	}
	if lines > MaxRows+headRows {
		return nil, errTooLong
	}
	head, err := bestHead(text, least)
	if err != nil {
		return nil, err
	}
	layout := findLayout(head, familiar)
	layout.start.text = text
	return &Table{
		Columns:    layout.columns(),
		HeaderLine: layout.line,
		RowBound:   lines + 1,
		semicolons: layout.start.delimiter == ';',
		each:       layout.each,
	}, nil
}

// bestHead splits the start of the text by the delimiter that lays bare the most numbers and times.
func bestHead(text string, least int) ([]headRow, error) {
	var best []headRow
	bestScore, failure := 0, errNoRows
	for _, delimiter := range []byte("\t;,| ") {
		head, err := readHead(scanner{text: text[:min(len(text), headBytes)], delimiter: delimiter}, least)
		if err != nil {
			failure = err
		}
		score := 0
		for _, row := range head {
			if row.isData {
				score += row.data
			}
		}
		if delimiter == ' ' {
			score = score * 2 / 3 // spaces also part a date from its hour, and words from each other
		}
		if score > bestScore {
			best, bestScore = head, score
		}
	}
	if best == nil {
		return nil, failure
	}
	return best, nil
}

func readHead(s scanner, least int) ([]headRow, error) {
	var head []headRow
	for !s.done() && len(head) < headRows {
		start := s
		row, err := s.next()
		if err != nil {
			return head, err
		}
		if filled(row.Cells) == 0 {
			continue
		}
		row.Cells = slices.Clone(row.Cells)
		data := count(row.Cells, func(cell string) bool { return isNumber(cell) || isStamp(cell) || isAngle(cell) })
		head = append(head, headRow{row, start, data, data >= least && !strings.HasPrefix(row.Cells[0], "#")})
	}
	return head, nil
}

// layout says where the parts of a table are.
type layout struct {
	names, units []string
	line         int     // of the names
	start        scanner // ready to read the first row of data
}

func findLayout(head []headRow, familiar func(string) bool) layout {
	width := usualWidth(head)
	first := slices.IndexFunc(head, func(r headRow) bool { return r.isData && len(r.Cells) == width })
	header := findHeader(head[:first], width, familiar)
	if header < 0 && first+1 < len(head) && headsWideTable(head[first].Cells, head[first+1].Cells, familiar) {
		header, first = first, first+1
		head[header].isData = false
	}
	if header < 0 {
		return layout{names: make([]string, usedWidth(head[first:])), start: head[first].start}
	}
	l := layout{names: uncommented(head[header].Cells, width), line: head[header].Line}
	if len(l.names) == width-1 && usedWidth(head[first:]) == width && head[header].start.delimiter != ',' {
		l.names = append([]string{""}, l.names...) // R's write.table gives its row names no heading
	}
	for len(l.names) > usedWidth(head[first:]) && l.names[len(l.names)-1] == "" {
		l.names = l.names[:len(l.names)-1]
	}
	body := header + 1
	for ; body < first && head[body].data == 0; body++ {
		if l.units == nil && len(head[body].Cells) >= len(l.names) {
			l.units = uncommented(head[body].Cells, width)
		}
	}
	l.start = head[body].start
	return l
}

// usualWidth is the commonest number of cells in a row of data.
func usualWidth(head []headRow) int {
	counts, usual := map[int]int{}, 0
	for _, row := range head {
		if row.isData {
			width := len(row.Cells)
			if counts[width]++; counts[width] > counts[usual] {
				usual = width
			}
		}
	}
	return usual
}

// usedWidth is the width of the rows less the empty cells that all of them end with.
func usedWidth(rows []headRow) int {
	used := 0
	for _, row := range rows {
		for i, cell := range row.Cells {
			if cell != "" && row.isData {
				used = max(used, i+1)
			}
		}
	}
	return used
}

// findHeader picks the header among the rows above the data, or returns −1.
func findHeader(above []headRow, width int, familiar func(string) bool) int {
	best, bestScore := -1, 0
	for i, row := range above {
		cells := uncommented(row.Cells, width)
		known := count(cells, familiar)
		fits := len(cells) >= width-1 && len(cells) <= width+1 && 2*filled(cells) > width
		if 2*row.data >= len(cells) || !fits && known < 3 {
			continue
		}
		score := 4*known + filled(cells)
		if fits {
			score += 1 << 20
		}
		if score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// headsWideTable recognises a header made mostly of numbers or dates, by a familiar name over a number or a date,
// or over a name in the first column.
func headsWideTable(cells, below []string, familiar func(string) bool) bool {
	if len(cells) != len(below) {
		return false
	}
	for i, cell := range cells {
		switch kind := KindOf(below[i]); {
		case familiar(cell) && (kind == Number || kind == Time || i == 0 && !familiar(below[0])):
			return true
		case i == 0 && cell == "" && kind == Time:
			return true
		}
	}
	return false
}

// uncommented removes the # with which some programs start a header.
func uncommented(cells []string, width int) []string {
	if cells[0] == "#" && len(cells) > max(width, 1) {
		return cells[1:]
	}
	return append([]string{strings.TrimLeft(cells[0], "# ")}, cells[1:]...)
}

func (l layout) columns() []Column {
	columns := make([]Column, len(l.names))
	taken := map[string]bool{}
	for i, name := range l.names {
		column := Column{Name: name, Unit: unitInBrackets(name), Unnamed: name == ""}
		if column.Unnamed {
			column.Name = fmt.Sprintf("column %d", i+1)
		}
		for taken[column.Name] {
			column.Name += fmt.Sprintf(" #%d", i+1)
		}
		taken[column.Name] = true
		if i < len(l.units) && l.units[i] != "" {
			column.Unit = strings.Trim(l.units[i], "()[]")
		}
		columns[i] = column
	}
	return columns
}

func unitInBrackets(name string) string {
	open := strings.LastIndexAny(name, "([")
	if open < 1 || !strings.ContainsAny(name[len(name)-1:], ")]") {
		return ""
	}
	return strings.TrimSpace(name[open+1 : len(name)-1])
}

// each visits the rows of data, passing over empty rows, comments, notes and repeats of the header.
func (l layout) each(visit func(Row) error) error {
	s, width, rows := l.start, len(l.names), 0
	s.cells = nil
	for !s.done() {
		row, err := s.next()
		if err != nil {
			return err
		}
		if l.isAside(row.Cells) {
			continue
		}
		if len(row.Cells) < width || filled(row.Cells[width:]) > 0 {
			return fault.BadFile.Errorf("row %d has %d cells where the header has %d: look for a missing or stray separator, "+
				"and put quotation marks around any cell that holds one", row.Line, len(row.Cells), width)
		}
		if rows++; rows > MaxRows {
			return errTooLong
		}
		row.Cells = row.Cells[:width]
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}

func (l layout) isAside(cells []string) bool {
	first := cells[0]
	switch {
	case first == "":
		return filled(cells) == 0 || slices.Equal(cells, l.names)
	case first[0] == '#':
		return len(cells) != len(l.names) || len(first) == 1 || first[1] == ' '
	case isDigit(first[len(first)-1]) && isDigit(first[0]):
		return false
	}
	return len(cells) == 1 && !isNumber(first) || slices.Equal(cells, l.names)
}

func filled(cells []string) int {
	return count(cells, func(cell string) bool { return cell != "" })
}

func count(cells []string, matches func(string) bool) int {
	n := 0
	for _, cell := range cells {
		if matches(cell) {
			n++
		}
	}
	return n
}
