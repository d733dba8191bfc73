package table

import (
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
	l, rowsAbove := findLayout(text, head, familiar)
	t := &Table{
		Columns: l.columns(), HeaderLine: l.line, RowBound: lines + 1, Above: l.above, RowsAbove: rowsAbove,
		semicolons: l.start.delimiter == ';', layouts: []*layout{l},
		each: func(visit func(Row) error) error { return l.each(visit, nil) },
	}
	return t, t.takeSample()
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
		data := count(row.Cells, isDatum)
		for _, cell := range row.Cells {
			if isShape(cell) || len(row.Cells) > 1 && isPoint(cell) {
				data += max(2, strings.Count(cell, " ")) // its numbers, lest spaces seem to lay bare more
			}
		}
		head = append(head, headRow{row, start, data, data >= least && (s.quoted || !strings.HasPrefix(row.Cells[0], "#"))})
	}
	return head, nil
}

func isDatum(cell string) bool { return isNumber(cell) || isStamp(cell) || isAngle(cell) }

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
