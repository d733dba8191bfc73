package screen

import (
	"math"
	"slices"
)

// Heap is a value that a large share of the readings have exactly: 0, or the least, as at a limit of detection.
type Heap struct {
	Value float64 // in the original units
	Share float64
}

const leastHeap = 0.1

// findHeap takes the values in their original units. Rounded values all repeat,
// so a heap must also hold twice as many as the next value on either side.
func findHeap(values []float64) *Heap {
	if len(values) < 20 {
		return nil
	}
	sizes := make([]float64, len(values))
	for i, v := range values {
		sizes[i] = math.Abs(v)
	}
	slack := rounding * nth(sizes, len(sizes)*99/100) // a recipe that was undone leaves rounding errors
	count := func(at float64) (n int) {
		for _, v := range values {
			if math.Abs(v-at) <= slack {
				n++
			}
		}
		return n
	}
	for _, at := range []float64{0, slices.Min(values)} {
		n := count(at)
		share := float64(n) / float64(len(values))
		if share < leastHeap || n == len(values) {
			continue
		}
		below, above := math.Inf(-1), math.Inf(1)
		for _, v := range values {
			if v < at-slack {
				below = max(below, v)
			} else if v > at+slack {
				above = min(above, v)
			}
		}
		if n >= 2*max(count(below), count(above)) {
			return &Heap{at, share}
		}
	}
	return nil
}
