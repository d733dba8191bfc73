package dataset

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits + " " + noun + "s"
}

func listed(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func share(explained float64) string {
	if explained < 0.01 {
		return "which held under 1% of the variance"
	}
	return fmt.Sprintf("which held %.0f%% of the variance", 100*explained)
}

func spread(values []float64) string {
	return "from " + rounded(slices.Min(values)) + " to " + rounded(slices.Max(values))
}

// rounded keeps three digits, or all those before the point.
func rounded(v float64) string {
	text := fmt.Sprintf("%.3g", v)
	if size := math.Abs(v); size >= 100 && size < 1e9 {
		text = fmt.Sprintf("%.0f", v)
	}
	return strings.ReplaceAll(text, "-", "−")
}
