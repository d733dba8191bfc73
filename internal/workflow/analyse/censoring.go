package analyse

import (
	"math"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/base/report"
)

// heap is the readings at the least value, such as dry days or those below a limit of detection.
type heap struct {
	value, share float64
	limit        float64 // between them and the other readings
	standsOut    bool    // from the repeats that rounding gives to any value
}

// leastHeap is the share of the readings from which a heap is worth the slower likelihood of censored data.
const leastHeap = 0.05

// findHeap puts the limit half a step of rounding below the next value. So where the values go 0, 0.2, 0.4 it is 0.1,
// and where they go 0, 0.10, 0.11 because the instrument sees nothing fainter, it is 0.095.
func findHeap(values []float64) (h heap, found bool) {
	sorted := slices.Sorted(slices.Values(values))
	slack := 1e-9 * (sorted[len(sorted)-1] - sorted[0]) // what packing or a sum leaves of a 0
	after := func(i int) int {
		next, _ := slices.BinarySearch(sorted, math.Nextafter(sorted[i]+slack, math.Inf(1)))
		return next
	}
	count := after(0)
	if count == len(sorted) {
		return h, false
	}
	h.value, h.share = sorted[count/2], float64(count)/float64(len(sorted))
	next, beyond := sorted[count], after(count)
	step := next - sorted[count-1]
	if beyond < len(sorted) {
		step = min(step, sorted[beyond]-next)
	}
	h.limit = roundedWithin(next-step/2, step/4)
	// Rounded values pile up toward the middle of their distribution, so their least is rarer than the next.
	const fewest = 10
	h.standsOut = h.share >= leastHeap && count >= fewest && count >= 2*(beyond-count)
	return h, true
}

// roundedWithin returns the number with the fewest digits that is within some reach of a value.
func roundedWithin(value, reach float64) float64 {
	for digits := 1; ; digits++ {
		if rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64); math.Abs(rounded-value) <= reach {
			return rounded
		}
	}
}

// chooseCensoring takes the limit that the data's own recipe had, if any, since that is a fact about the instrument.
func (c *chooser) chooseCensoring(earlier *float64) {
	h, found := findHeap(c.set.Data.Value)
	switch c.heap = h; {
	case c.Censoring == none || c.set.Data.CountCensored() > 0:
	case earlier != nil:
		c.options.CensorAt = earlier
	case found && (h.standsOut || c.Censoring == censor):
		c.options.CensorAt = &h.limit
	}
}

// isCensored reports whether some readings are censored, by the recipe or by the data's own marks.
func (c *chooser) isCensored() bool {
	return c.options.CensorAt != nil || c.set.Data.CountCensored() > 0
}

// isOneStorm reports whether censored data are so short that any slope in them is the passing weather itself.
func (c *chooser) isOneStorm() bool { return c.isCensored() && len(c.design.Times) < fewestForLevel }

// censoringChoices is empty unless there is something to censor.
func (c *chooser) censoringChoices() []Choice {
	limit := c.options.CensorAt
	if limit == nil && c.Censoring == "" || c.set.Data.CountCensored() > 0 {
		return nil
	}
	isGiven := c.Censoring != "" || *limit != c.heap.limit || !c.heap.standsOut
	return []Choice{newChoice(report.TopicCensoring, censoringOf(c.options), isGiven,
		report.CensoringReason(c.heap.value, c.heap.share, c.heap.limit), censor, none)}
}
