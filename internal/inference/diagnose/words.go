package diagnose

import (
	"cmp"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// duration writes a number of steps in the data's unit of time.
func (r *Record) duration(steps int) string {
	number := fmt.Sprintf("%.4g", float64(steps)*r.step)
	if float64(steps)*r.step >= 1000 {
		number = numeral.Decimal(float64(steps)*r.step, 0)
	}
	words := number + " " + cmp.Or(r.units.Time, "time unit")
	if number != "1" {
		words += "s"
	}
	return words
}

func pInWords(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return fmt.Sprintf("p = %.2g", p)
}
