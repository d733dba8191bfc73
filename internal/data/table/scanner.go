package table

import (
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// scanner splits delimited text into rows without copying it. encoding/csv allocates for each row,
// and has no notion of a run of blanks as a delimiter.
type scanner struct {
	text      string
	delimiter byte // a space stands for any run of spaces and tabs
	at        int
	line      int // lines passed so far
	cells     []string
	quoted    bool  // whether the last row began with a quotation mark
	cuts      []int // the positions at which all cells but the first begin, in a table of fixed columns
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

// next returns the next row, whose cells last until the call after.
func (s *scanner) next() (Row, error) {
	row := Row{Line: s.line + 1}
	s.cells = s.cells[:0]
	comment := s.peek() == '#' // its quotes need not pair up
	if s.cuts != nil && !comment {
		row.Cells = s.cutLine()
		return row, nil
	}
	s.quoted = s.peek() == '"'
	for {
		s.skipBlanks()
		if s.peek() == '"' && !comment {
			cell, closed := s.quotedCell()
			if !closed {
				return row, fault.BadFile.Errorf("row %d has a quotation mark that is never closed: close it or remove it", row.Line)
			}
			s.cells = append(s.cells, cell)
		} else {
			s.cells = append(s.cells, s.plainCell())
		}
		if s.delimiter == ' ' {
			s.skipBlanks()
		}
		if c := s.peek(); c == '\n' || c == '\r' {
			break
		}
		if s.delimiter != ' ' {
			s.at++
		}
	}
	s.endLine()
	row.Cells = s.cells
	return row, nil
}

// peek returns the next byte; the end of the text reads as the end of a line.
func (s *scanner) peek() byte {
	if s.done() {
		return '\n'
	}
	return s.text[s.at]
}

func (s *scanner) skipBlanks() {
	for c := s.peek(); c == ' ' || c == '\t' && s.delimiter != '\t'; c = s.peek() {
		s.at++
	}
}

func (s *scanner) endLine() {
	if strings.HasPrefix(s.text[s.at:], "\r\n") {
		s.at++
	}
	s.at++
	s.line++
}

func (s *scanner) plainCell() string {
	text, delimiter, start := s.text, s.delimiter, s.at
	end := start
	for ; end < len(text); end++ {
		c := text[end]
		if c == delimiter || c <= '\r' && (c == '\n' || c == '\r' || c == '\t' && delimiter == ' ') {
			break
		}
	}
	s.at = end
	return trim(text[start:end])
}

// quotedCell reads from an opening quotation mark to the end of the cell.
// A doubled mark stands for one. A cell cannot run over many lines: a stray mark would swallow rows.
func (s *scanner) quotedCell() (cell string, closed bool) {
	const mostLines = 20
	start, lines, doubled := s.at+1, 0, false
	for i := start; i < len(s.text) && lines <= mostLines; i++ {
		switch {
		case s.text[i] == '\n':
			lines++
		case s.text[i] != '"':
		case i+1 < len(s.text) && s.text[i+1] == '"':
			i, doubled = i+1, true
		default:
			cell, s.at = s.text[start:i], i+1
			s.line += lines
			if doubled {
				cell = strings.ReplaceAll(cell, `""`, `"`)
			}
			rest := s.plainCell()
			return trim(cell + rest), rest == "" || lines == 0
		}
	}
	return "", false
}

func trim(cell string) string {
	if cell != "" && cell[0]-'!' < 94 && cell[len(cell)-1]-'!' < 94 {
		return cell // it starts and ends with visible ASCII
	}
	return strings.TrimSpace(strings.Trim(cell, "\ufeff\x1a"))
}
