package diagnose

import (
	"cmp"
	"fmt"
	"strings"
)

// duration writes a number of steps in the data's unit of time.
func (r *Record) duration(steps int) string {
	number := fmt.Sprintf("%.4g", float64(steps)*r.step)
	if float64(steps)*r.step >= 1000 {
		number = fmt.Sprintf("%.0f", float64(steps)*r.step)
	}
	words := number + " " + cmp.Or(r.units.Time, "time unit")
	if number != "1" {
		words += "s"
	}
	return words
}

func decimal(value float64, places int) string {
	return strings.Replace(fmt.Sprintf("%.*f", places, value), "-", "−", 1)
}

func pInWords(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return fmt.Sprintf("p = %.2g", p)
}
