package table

import "strings"

// holdsFlags reports whether a column has a number, a comma and a flag of quality in each cell, as in "+0123,1" or "12.3,A".
// A decimal comma looks the same, but nobody pads such numbers with zeros in a table whose other numbers have points.
func (t *Table) holdsFlags(column int) bool {
	isPadded := false
	isPair := t.Mostly(column, func(cell string) bool {
		number, flag, _ := strings.Cut(cell, ",")
		_, ok := parseNumber(number, '.')
		digits := strings.TrimLeft(number, "+-")
		isPadded = isPadded || len(digits) > 2 && digits[0] == '0' || ok && !isNumber(cell)
		return ok && len(flag) >= 1 && len(flag) <= 2 && !strings.Contains(flag, ",")
	})
	return isPair && isPadded && (!t.semicolons || t.decimalMarksInSample()['.'])
}

// MayHoldFlags reports whether a column's decimal commas could as well set off a flag, as so few digits follow them.
func (t *Table) MayHoldFlags(column int) bool {
	const fewestCells = 10
	flags, cells := "", 0
	for cell := range t.Cells(column) {
		_, flag, _ := strings.Cut(cell, ",")
		if cells++; len(flag) != 1 {
			return false
		}
		if !strings.Contains(flags, flag) {
			flags += flag
		}
	}
	return cells >= fewestCells && len(flags) <= min(5, 3+cells/20) && strings.Trim(flags, "05") != "" && t.decimalMarksInSample()['.']
}

// endsInFlags recognises a cell such as "12.3 A", "7*" or "200,1,N,0030,1".
func endsInFlags(cell string) bool {
	end := strings.IndexFunc(cell, func(r rune) bool { return !strings.ContainsRune("0123456789+-.", r) })
	return end > 0 && isNumber(cell[:end])
}
