package report

import (
	"cmp"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// AnisotropyWords returns words such as "2.1 times as long from west to east as across".
func AnisotropyWords(ratio float64, direction string, dim int) string {
	across := "across"
	if dim == 3 {
		across = "along their shortest axis"
	}
	return fmt.Sprintf("%s times as long %s as %s", numeral.Significant(ratio), direction, across)
}

// AnisotropyText makes a sentence of those words, which are empty for round patterns.
func AnisotropyText(reason Reason, words string) string {
	words = cmp.Or(words, "round")
	switch reason {
	case ReasonUnidentified:
		return "These data cannot show whether patterns are stretched."
	case ReasonHeld:
		return "Patterns were held " + words + "."
	case ReasonWithinChance:
		return "Patterns are " + words + ", which is within chance of round."
	case ReasonNoError:
		return "Patterns are " + words + ", but that estimate has no standard error."
	}
	return "Patterns are " + words + "."
}

// AnisotropyOnALine says that a request for anisotropy has no effect in one dimension.
func AnisotropyOnALine() Notice {
	return note("no-anisotropy", nil, "Space has one dimension here, so patterns cannot be stretched and no anisotropy was fitted.")
}

// StretchedName is the name of an anisotropic term.
func StretchedName(family string) string { return family + " (stretched)" }
