package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Numbers reads the cells of one column as numbers. The first cell with a point or a comma makes it
// look through the column for a cell that shows which of the two is the decimal mark.
type Numbers struct {
	table    *Table
	column   int
	decimal  byte // 0 until it is known
	fallback byte // for a column that does not tell

	Flagged bool // whether the cells so far were read as a number, a comma and a flag of quality
}

// Numbers returns a reader for a column. The decimal mark is ".", "," or "" to find it out.
// It was chosen for the main table, so in another it only settles a doubt.
func (t *Table) Numbers(column int, decimal string) *Numbers {
	n := &Numbers{table: t, column: column}
	if decimal != "" && t.Context == "" {
		n.decimal = decimal[0]
	} else if decimal != "" {
		n.fallback = decimal[0]
	}
	return n
}

// Plain is the quick part of Read, for a short decimal.
func (n *Numbers) Plain(row Row) (float64, bool) { return parseShort(row.Cells[n.column], n.decimal) }

// Read returns the finite number in the row's cell.
func (n *Numbers) Read(row Row) (float64, error) {
	if value, ok := n.Plain(row); ok {
		return value, nil
	}
	cell := row.Cells[n.column]
	if n.decimal == 0 && strings.Contains(cell, ",") && n.table.holdsFlags(n.column) {
		n.decimal, n.Flagged = '.', true
	}
	if n.Flagged {
		cell, _, _ = strings.Cut(cell, ",")
	}
	if n.decimal == 0 && strings.ContainsAny(cell, ".,．，") && isNumber(cell) {
		if err := n.findDecimalMark(row); err != nil {
			return 0, err
		}
	}
	if value, ok := parseNumber(cell, n.decimal); ok {
		return value, nil
	}
	if isNumber(cell) {
		return 0, n.table.CellError(row, n.column,
			fmt.Sprintf("does not use the column's decimal mark, %q: write all its numbers one way", string(n.decimal)))
	}
	if endsInFlags(cell) {
		return 0, n.table.CellError(row, n.column, "is not a finite number, but a number with flags or a unit after it: give the number a column of its own")
	}
	complaint := n.table.CellError(row, n.column, "is not a finite number: correct it or, if it means that there is none, list it in the option ")
	return 0, &fault.OptionError{Code: BadCell, Before: complaint.Error(), Option: "missing"}
}

func (n *Numbers) findDecimalMark(first Row) error {
	cell := first.Cells[n.column]
	err := n.table.Each(func(row Row) error {
		if n.decimal = decimalMarkOf(row.Cells[n.column]); n.decimal != 0 {
			return Stop
		}
		return nil
	})
	if err != nil || n.decimal != 0 {
		return err
	}
	// Every cell is like 1.234 or 1,234. The other columns may tell.
	marks := n.table.decimalMarksInSample()
	switch {
	case strings.ContainsAny(cell, ".．") && !marks[','] && (marks['.'] || !n.table.semicolons):
		n.decimal = '.'
	case strings.Contains(cell, ",") && marks[','] && !marks['.']:
		n.decimal = ','
	case n.fallback != 0:
		n.decimal = n.fallback
	default:
		return &Question{
			Option: "decimal",
			Text: fmt.Sprintf("In row %d, column %q, the mark in %q could set off decimals or thousands.",
				first.Line, n.table.Columns[n.column].Name, cell),
			Choices: []Choice{{Value: ".", Label: "The decimal mark is a point"}, {Value: ",", Label: "The decimal mark is a comma"}},
		}
	}
	return nil
}

func (t *Table) decimalMarksInSample() map[byte]bool {
	marks := map[byte]bool{}
	for _, row := range t.Sample {
		for _, cell := range row.Cells {
			marks[decimalMarkOf(cell)] = true
		}
	}
	return marks
}

// decimalMarkOf returns the only decimal mark under which the cell is a number, or else 0.
func decimalMarkOf(cell string) byte {
	_, withPoint := parseNumber(cell, '.')
	_, withComma := parseNumber(cell, ',')
	switch {
	case withPoint == withComma:
		return 0
	case withPoint:
		return '.'
	}
	return ','
}

func isNumber(cell string) bool {
	_, ok := parseNumber(cell, '.')
	if !ok {
		_, ok = parseNumber(cell, ',')
	}
	return ok
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseShort reads a plain decimal of up to 15 digits. The digits and the power of ten are both
// exact, so their quotient is correctly rounded.
func parseShort(cell string, decimal byte) (float64, bool) {
	sign := 1.0
	if cell != "" && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	var whole int64
	digits, decimals := len(cell), -1
	for i := range len(cell) {
		switch c := cell[i]; {
		case isDigit(c):
			whole = 10*whole + int64(c-'0')
		case c == decimal && decimal != 0 && decimals < 0:
			digits, decimals = digits-1, len(cell)-1-i
		default:
			return 0, false
		}
	}
	if digits == 0 || digits >= len(powersOfTen) {
		return 0, false
	}
	return sign * float64(whole) / powersOfTen[max(decimals, 0)], true
}

// plainRune maps the minus signs, spaces, apostrophes and full-width digits of typeset numbers to plain ones.
func plainRune(r rune) rune {
	switch {
	case r == '−', r == '–':
		return '-'
	case strings.ContainsRune("\u00a0\u202f\u2009'’", r):
		return ' '
	case r >= '＋' && r <= '９':
		return r - '０' + '0'
	}
	return r
}

// parseNumber reads a finite number that may have an exponent, and thousands set off in threes.
func parseNumber(cell string, decimal byte) (float64, bool) {
	if value, ok := parseShort(cell, decimal); ok {
		return value, true
	}
	const longest = 400
	if len(cell) > longest {
		return 0, false
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return r > '~' || r == '\'' }) {
		cell = strings.Map(plainRune, cell)
	}
	if cell == "" || !isDigit(cell[len(cell)-1]) && cell[len(cell)-1] != decimal {
		return 0, false
	}
	thousands := ","
	if decimal == ',' {
		thousands = "."
	}
	if strings.ContainsFunc(cell, isForeignToNumbers) {
		return 0, false
	}
	whole, fraction, hasMark := strings.Cut(cell, string(decimal))
	if strings.Contains(fraction, thousands) {
		return 0, false
	}
	if separator := strings.IndexAny(whole, thousands+" "); separator >= 0 {
		groups := strings.Split(whole, whole[separator:separator+1])
		if !inThrees(groups) {
			return 0, false
		}
		cell = strings.Join(groups, "")
		if hasMark {
			cell += "." + fraction
		}
	} else if decimal == ',' {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil
}

func isForeignToNumbers(r rune) bool {
	return (r < '0' || r > '9') && !strings.ContainsRune("+-.,eE ", r)
}

func inThrees(groups []string) bool {
	first := strings.TrimLeft(groups[0], "+-")
	if len(first) == 0 || len(first) > 3 || first[0] == '0' || !allDigits(first) {
		return false
	}
	return count(groups[1:], func(group string) bool { return len(group) != 3 || !allDigits(group) }) == 0
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
