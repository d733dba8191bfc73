package table

import (
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Asides counts the lines among the rows that were passed over, though they may have been meant as data.
type Asides struct {
	Count, First int  // First is a line's number
	HaveNumbers  bool // whether any has numbers, as a row behind a # may
}

// Asides is known once all the rows have been visited.
func (t *Table) Asides() (all Asides) {
	for _, l := range t.layouts {
		if all.Count == 0 {
			all.First = l.asides.First
		}
		all.Count, all.HaveNumbers = all.Count+l.asides.Count, all.HaveNumbers || l.asides.HaveNumbers
	}
	return all
}

// EachWithNotes is [Table.Each] for the table of one file that may repeat the lines above its header, as for
// one station after another. Such lines, and comments, go to note.
func (t *Table) EachWithNotes(visit func(Row) error, note func(line string)) error {
	return t.layouts[0].each(visit, note)
}

// each visits the rows of data, passing over empty rows, comments, notes and repeats of the header.
func (l *layout) each(visit func(Row) error, note func(line string)) error {
	s, width, rows := l.start, len(l.names), 0
	var asides Asides
	labels := firstWords(l.above)
	s.cells = nil
	for !s.done() {
		if s.text[s.at] == '\n' {
			s.endLine()
			continue
		}
		from := s.at
		row, err := s.next()
		if err != nil {
			return err
		}
		if l.isAside(row.Cells, s.quoted) || (note != nil || len(row.Cells) != width) && isLabelled(row.Cells, labels, width) {
			if note == nil {
				l.countAside(&asides, row)
			} else {
				note(s.text[from:min(s.at, len(s.text))])
			}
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
	l.asides = asides
	return nil
}

func (l *layout) isAside(cells []string, quoted bool) bool {
	first := cells[0]
	switch {
	case first == "":
		return filled(cells) == 0 || l.isHeading(cells)
	case first[0] == '#' && (!quoted || filled(cells) == 1):
		return len(cells) != len(l.names) || len(first) == 1 || first[1] == ' ' || l.isHeading(uncommented(cells, len(l.names)))
	case isDigit(first[len(first)-1]) && isDigit(first[0]):
		return false
	}
	return len(cells) == 1 && !isNumber(first) || l.isHeading(cells)
}

func (l *layout) isHeading(cells []string) bool {
	return slices.Equal(cells, l.names) || slices.Equal(cells, l.units)
}

func (l *layout) countAside(asides *Asides, row Row) {
	isComment, data := strings.HasPrefix(row.Cells[0], "#"), count(row.Cells, isDatum)
	isRow := data > 0 && (!isComment || len(row.Cells) >= len(l.names) && 2*data >= len(l.names)-1)
	if !l.isHeading(row.Cells) && (isRow || !isComment && filled(row.Cells) > 0) {
		if asides.Count++; asides.Count == 1 {
			asides.First = row.Line
		}
		asides.HaveNumbers = asides.HaveNumbers || isRow
	}
}

func firstWords(text string) (words []string) {
	for line := range strings.Lines(text) {
		if word, _ := leadingWord(strings.TrimLeft(line, `#" `)); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// isLabelled reports whether a row begins as a line above the header does, and is unlike a row of data.
func isLabelled(cells, labels []string, width int) bool {
	word, _ := leadingWord(cells[0])
	return slices.Contains(labels, word) && (len(cells) != width || count(cells, isDatum) < 2 && !slices.ContainsFunc(cells, isStamp))
}
