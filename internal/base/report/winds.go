package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// MixtureName names a mixture by its law of sizes and its number of winds, as in "Gamma mixture of 2 winds".
func MixtureName(law string, winds int) string {
	if winds == 1 {
		return law + " mixture"
	}
	return fmt.Sprintf("%s mixture of %d winds", law, winds)
}

// WindText puts a wind's share of the variance before the text of its drift.
func WindText(share float64, drift string) string {
	return numeral.Decimal(100*share, 0) + "%: " + drift
}

// WindsBacking adds the winds of a mixture, each in the words of [WindText], to what backs a verdict on their mean.
func WindsBacking(backing string, winds []string) string {
	return fmt.Sprintf("%s This is the mean of %d winds (%s).", backing, len(winds), strings.Join(winds, "; "))
}
