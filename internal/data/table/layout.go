package table

import (
	"fmt"
	"slices"
	"strings"
)

// layout says where the parts of a table are.
type layout struct {
	names, units []string
	line         int     // of the names
	above        string  // the text before them
	start        scanner // ready to read the first row of data
	asides       Asides  // of the latest visit to all the rows
}

// findLayout also counts the rows of any smaller table above the main one.
func findLayout(text string, head []headRow, familiar func(string) bool) (l *layout, rowsAbove int) {
	main, rowsAbove := mainTable(head, familiar)
	head = head[main:]
	width := usualWidth(head)
	first := slices.IndexFunc(head, func(r headRow) bool { return r.isData && len(r.Cells) == width })
	header := findHeader(head[:first], width, familiar)
	if header < 0 && first+1 < len(head) && headsWideTable(head[first].Cells, head[first+1].Cells, familiar) {
		header, first = first, first+1
		head[header].isData = false
	}
	if header < 0 {
		l = &layout{names: make([]string, usedWidth(head[first:])), above: text[:head[first].start.at], start: head[first].start}
		l.start.text = text
		l.fixColumns(head[first:], "")
		return l, rowsAbove
	}
	l = &layout{names: uncommented(head[header].Cells, width), line: head[header].Line, above: text[:head[header].start.at]}
	body := header + 1
	for body < first && head[body].data == 0 && !lacksValues(head[body].Cells, width) {
		body++
	}
	l.start = head[body].start
	l.start.text = text
	headerLine, _ := cutLine(text[len(l.above):])
	isShort := len(l.names) == width-1 && usedWidth(head[first:]) == width && l.start.delimiter != ','
	hasRowNumbers := isShort && head[first].Cells[0] == "1"
	if isFixed := !hasRowNumbers && l.fixColumns(head[body:], headerLine); isShort && !isFixed {
		l.names = append([]string{""}, l.names...) // R's write.table gives its row names no heading
	}
	for len(l.names) > usedWidth(head[first:]) && l.names[len(l.names)-1] == "" {
		l.names = l.names[:len(l.names)-1]
	}
	for _, row := range head[header+1 : body] {
		if l.units == nil && len(row.Cells) >= len(l.names) && strings.Trim(strings.Join(row.Cells, ""), "-=") != "" {
			l.units = uncommented(row.Cells, width)
		}
	}
	return l, rowsAbove
}

// lacksValues tells a row of data that has no numbers from a row of units.
func lacksValues(cells []string, width int) bool {
	isWord := func(cell string) bool {
		return IsMissing(cell) && strings.ContainsAny(cell, "AaLl") // NA, NaN or null, and no dash, which may be a unit's
	}
	return len(cells) == width && (cells[0] != "" && cells[0][0] != '#' && filled(cells) == 1 || 2*count(cells, isWord) >= width)
}

// mainTable finds where the main table starts if a smaller one stands above it, such as a list of the stations.
func mainTable(head []headRow, familiar func(string) bool) (start, rowsAbove int) {
	hasStamp := func(r headRow) bool { return r.isData && slices.ContainsFunc(r.Cells, isStamp) }
	for i, row := range head {
		if row.isData {
			rowsAbove++
		}
		if rowsAbove == 0 || row.data > 0 || !slices.ContainsFunc(row.Cells, familiar) {
			continue
		}
		below := head[i+1:]
		width := usualWidth(below)
		names := uncommented(row.Cells, width)
		repeats := slices.ContainsFunc(head[:i], func(earlier headRow) bool {
			return 2*count(row.Cells, func(name string) bool { return name != "" && slices.Contains(earlier.Cells, name) }) > filled(row.Cells)
		})
		const fewRows = 5
		isSmaller := rowsAbove <= min(fewRows, len(below)) || !slices.ContainsFunc(head[:i], hasStamp) && (rowsAbove < len(below) || slices.ContainsFunc(below, hasStamp))
		if len(names) == width && 2*filled(names) > width && !repeats && isSmaller {
			return i, rowsAbove
		}
	}
	return 0, 0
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
		if 2*row.data >= len(cells) || !fits && known < 3 || row.isData && known < 2 {
			continue
		}
		if best >= 0 && best == i-1 && len(above[best].Cells) >= len(row.Cells) && count(cells, isUnit) > 1+count(above[best].Cells, isUnit) {
			continue
		}
		score := 4*known + filled(cells)
		if fits {
			score += 1 << 20
		}
		// Lines such as "Station,Birr" are followed by others such as "Latitude,53.1", and only then by the header.
		isLater := fits && known > 0 && best >= 0 && (score == bestScore && best < i-1 ||
			slices.ContainsFunc(above[best+1:i], func(r headRow) bool { return r.data > 0 }))
		if score > bestScore || isLater {
			best, bestScore = i, score
		}
	}
	return best
}

// isUnit knows enough units to tell a row of them from the names above it.
func isUnit(cell string) bool {
	cell = strings.ToLower(strings.Trim(cell, "#()[]"))
	return len(cell) <= len("µg/m³") && strings.ContainsAny(cell, "/%°") || strings.HasPrefix(cell, "deg") ||
		cell != "" && strings.Contains(" m km cm ft mi nmi s sec min mn hr dy mo yr utc hpa pa mb k kt kts ppm ppb ", " "+cell+" ")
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

func (l *layout) columns() []Column {
	columns := make([]Column, len(l.names))
	for i, name := range l.names {
		columns[i] = Column{Name: name, Unit: unitInBrackets(name), Unnamed: name == ""}
		if name == "" {
			columns[i].Name = fmt.Sprintf("column %d", i+1)
		}
		if i < len(l.units) && l.units[i] != "" && l.units[i] != name {
			columns[i].Unit = strings.Trim(l.units[i], "()[]")
		}
	}
	return withUniqueNames(columns)
}

func withUniqueNames(columns []Column) []Column {
	taken := map[string]bool{}
	for i := range columns {
		for taken[columns[i].Name] {
			columns[i].Name += fmt.Sprintf(" #%d", i+1)
		}
		taken[columns[i].Name] = true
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

// RowsOverHeader splits the lines of [Table.Above] as the rows are split.
func (t *Table) RowsOverHeader() (rows []Row) {
	head, _ := readHead(scanner{text: t.Above, delimiter: t.layouts[0].start.delimiter}, 1)
	for _, row := range head {
		rows = append(rows, row.Row)
	}
	return rows
}
