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
