package table

import (
	"slices"
	"strings"
)

// field is a run of positions at which some line has a letter.
type field struct {
	from, to  int
	isNumbers bool // whether every line has a number there
}

// fixColumns cuts the lines at fixed positions, if spaces part the cells of the first rows unevenly and they are aligned.
// It reports whether it did.
func (l *layout) fixColumns(rows []headRow, header string) bool {
	if l.start.delimiter != ' ' || !slices.ContainsFunc(rows, func(r headRow) bool { return r.isData && len(r.Cells) != len(l.names) }) {
		return false
	}
	var lines []string
	for text := l.start.text[l.start.at:]; text != ""; {
		var line string
		if line, text = cutLine(text); strings.ContainsAny(line, "\t\"") {
			return false
		} else if strings.ContainsAny(line, "0123456789") && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	fields, names := fieldsOf(lines), l.names
	if header == "" {
		names = make([]string, len(fields))
	} else if joined := joinText(slices.Clone(fields), len(names)); len(joined) == len(names) {
		fields = joined
	} else { // the names have spaces in them too, or some column is empty
		header = strings.Replace(header, "#", " ", 1)
		withHeader := fieldsOf(append(lines, header))
		if !slices.ContainsFunc(rows, func(r headRow) bool { return r.isData && r.data < len(withHeader) }) || len(withHeader) < max(len(joinText(fields, 0)), 3) {
			return false
		}
		fields = withHeader
		names = (&scanner{text: header, cuts: cutsOf(fields)}).cutLine()
	}
	if len(fields) < 2 || slices.Contains(names, "") && header != "" {
		return false
	}
	l.names, l.start.cuts = names, cutsOf(fields)
	return true
}

func cutLine(text string) (line, rest string) {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end], text[end+1:]
	}
	return text, ""
}

func fieldsOf(lines []string) (fields []field) {
	var used []bool
	for _, line := range lines {
		at := 0
		for _, r := range line {
			if at == len(used) {
				used = append(used, false)
			}
			used[at] = used[at] || r != ' '
			at++
		}
	}
	for at, isUsed := range used {
		if last := len(fields) - 1; isUsed && last >= 0 && fields[last].to == at {
			fields[last].to++
		} else if isUsed {
			fields = append(fields, field{at, at + 1, true})
		}
	}
	for _, line := range lines[:min(len(lines), headRows)] {
		for i, cell := range (&scanner{text: line, cuts: cutsOf(fields)}).cutLine() {
			fields[i].isNumbers = fields[i].isNumbers && isNumber(cell)
		}
	}
	return fields
}

// joinText joins neighbouring fields of text that one space parts, as it does the words of a name, until there are so many fields.
func joinText(fields []field, want int) []field {
	for i := 1; i < len(fields) && len(fields) > want; i++ {
		if left, right := &fields[i-1], fields[i]; !left.isNumbers && !right.isNumbers && right.from == left.to+1 {
			left.to, fields = right.to, slices.Delete(fields, i, i+1)
			i--
		}
	}
	return fields
}

func cutsOf(fields []field) (cuts []int) {
	for _, f := range fields[min(1, len(fields)):] {
		cuts = append(cuts, f.from)
	}
	return cuts
}

// cutLine returns the cells of the next line of a table of fixed columns.
func (s *scanner) cutLine() []string {
	line, _ := cutLine(s.text[s.at:])
	s.cells = s.cells[:0]
	start, position := 0, 0
	for at := range line {
		if len(s.cells) < len(s.cuts) && position == s.cuts[len(s.cells)] {
			s.cells, start = append(s.cells, trim(line[start:at])), at
		}
		position++
	}
	for s.cells = append(s.cells, trim(line[start:])); len(s.cells) <= len(s.cuts); {
		s.cells = append(s.cells, "")
	}
	s.at += len(line)
	s.endLine()
	return s.cells
}
