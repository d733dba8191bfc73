// Package numeral writes numbers for sentences, as the page does: 72,314 and −0.25.
package numeral

import (
	"strconv"
	"strings"
)

// Count writes a whole number.
func Count(n int) string { return Decimal(float64(n), 0) }

// Decimal writes a number to some decimal places.
func Decimal(value float64, places int) string {
	digits, negative := strings.CutPrefix(strconv.FormatFloat(value, 'f', places, 64), "-")
	for i := len(digits) - len(strings.TrimLeft(digits, "0123456789")) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if negative && strings.Trim(digits, "0.") != "" {
		return "−" + digits
	}
	return digits
}

// Significant writes a size to three digits, without an exponent where it can.
func Significant(size float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(size, 'e', 2, 64), 64)
	if rounded >= 1000 && rounded < 1e6 {
		return Decimal(rounded, 0)
	}
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}
