package diagnose

import (
	"cmp"
	"math"
	"slices"
)

// scores returns the record with each value replaced by the normal quantile of its rank, at variance 1.
// That keeps a symmetric field symmetric, and keeps a few wild readings from deciding a test.
// Stations with a long enough series lose their own means. It returns nil if nothing is left.
func (r *Record) scores() *Record {
	s := *r
	s.readings = slices.Clone(r.readings)
	if s.centreSites() < 1e-24*r.variance {
		return nil
	}
	type ranked struct {
		value float64
		at    int
	}
	order := make([]ranked, len(s.readings))
	for i, x := range s.readings {
		order[i] = ranked{x.value, i}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Compare(a.value, b.value) })
	for low, high := 0, 0; low < len(order); low = high {
		for high < len(order) && order[high].value == order[low].value {
			high++
		}
		score := normalQuantile(float64(low+high) / float64(2*len(order)))
		for _, tied := range order[low:high] {
			s.readings[tied.at].value = score
		}
	}
	size := math.Sqrt(s.centreSites())
	for i := range s.readings {
		s.readings[i].value /= size
	}
	return &s
}

func normalQuantile(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) }

// centreSites subtracts each station's mean, or the overall one if the series are short, and returns the variance.
func (r *Record) centreSites() (variance float64) {
	group, means := func(reading) int32 { return 0 }, make([]mean, 1)
	if len(r.readings) >= fewestSteps*len(r.design.Sites) {
		group, means = func(x reading) int32 { return x.site }, make([]mean, len(r.design.Sites))
	}
	for _, x := range r.readings {
		means[group(x)].add(x.value)
	}
	for i := range r.readings {
		x := &r.readings[i]
		x.value -= means[group(*x)].value()
		variance += x.value * x.value
	}
	return variance / float64(len(r.readings))
}

// momentum returns the correlation between a station's change over a lag and its change one step later,
// or 0 if that is negative or unknown. The test's series has about the same autocorrelation, but this
// draws on every station, so it is known well even from a short record.
func (r *Record) momentum(lag int) float64 {
	if !r.design.HasStations() {
		return 0
	}
	// It follows from the variogram in time: (γ(lag + 1) + γ(lag − 1) − 2γ(1)) / 2γ(lag).
	gamma := func(steps int) float64 {
		var squares mean
		values, seen := make([]float64, len(r.design.Sites)), make([]int, len(r.design.Sites))
		for i, later := range r.shifted(steps) {
			if later < 0 {
				continue
			}
			for _, x := range r.readings[r.frames[i].start:r.frames[i].end] {
				values[x.site], seen[x.site] = x.value, i+1
			}
			for _, x := range r.readings[r.frames[later].start:r.frames[later].end] {
				if seen[x.site] == i+1 {
					squares.add((x.value - values[x.site]) * (x.value - values[x.site]))
				}
			}
		}
		return squares.value()
	}
	if correlation := (gamma(lag+1) + gamma(lag-1) - 2*gamma(1)) / (2 * gamma(lag)); correlation > 0 {
		return correlation
	}
	return 0
}
