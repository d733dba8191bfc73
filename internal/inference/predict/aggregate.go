package predict

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/wire"
)

// Band is the distribution of some quantities over the members of an ensemble. Each array has an entry for each quantity.
type Band struct {
	Mean       wire.Floats   `json:"mean"`
	SD         wire.Floats   `json:"sd"`
	Median     wire.Floats   `json:"median"`
	Lower      wire.Floats   `json:"lower"`
	Upper      wire.Floats   `json:"upper"`
	Exceedance []wire.Floats `json:"exceedance,omitempty"` // for each threshold, the share of the members above it
}

// Add appends the quantity whose values in two or more members are given, and leaves those sorted.
func (b *Band) Add(values []float64, level float64, thresholds []float64) {
	slices.Sort(values)
	n := float64(len(values))
	var mean, squares float64
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		squares += (v - mean) * (v - mean)
	}
	b.Mean, b.SD = append(b.Mean, mean), append(b.SD, math.Sqrt(squares/(n-1)))
	b.Median = append(b.Median, quantile(values, 0.5))
	b.Lower, b.Upper = append(b.Lower, quantile(values, (1-level)/2)), append(b.Upper, quantile(values, (1+level)/2))
	if b.Exceedance == nil {
		b.Exceedance = make([]wire.Floats, len(thresholds))
	}
	for k, threshold := range thresholds {
		b.Exceedance[k] = append(b.Exceedance[k], 1-float64(countAtMost(values, threshold))/n)
	}
}

// quantile interpolates in some sorted values. A further draw is below the kth of n with the probability k/(n + 1).
func quantile(sorted []float64, probability float64) float64 {
	last := len(sorted) - 1
	place := min(max(probability*float64(last+2)-1, 0), float64(last))
	k := int(place)
	return sorted[k] + (place-float64(k))*(sorted[min(k+1, last)]-sorted[k])
}

func countAtMost(sorted []float64, y float64) int {
	count, _ := slices.BinarySearch(sorted, math.Nextafter(y, math.Inf(1)))
	return count
}

// MembersFor returns the fewest members between whose extremes a further draw lies with some probability.
func MembersFor(level float64) int { return int(math.Ceil(min(2/(1-level)-1-1e-9, 1e9))) }
