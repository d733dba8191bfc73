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
	s.readings = r.scratch()
	if !(s.centreSites() > 1e-24*r.variance) {
		return nil
	}
	order := inOrder(s.readings)
	// Subtracting the means breaks ties in the last bits, in a way that depends on the order of the rows.
	slack := 1e-12*math.Sqrt(r.variance) + 1e-14*math.Abs(r.centre)
	for low, high := 0, 0; low < len(order); low = high {
		for high++; high < len(order) && order[high].value-order[high-1].value <= slack; {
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

type ranked struct {
	value float64
	at    int
}

// inOrder lists the readings by value. It deals them into many bins first, which leaves little for the sorts to do.
func inOrder(readings []reading) []ranked {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range readings {
		low, high = min(low, x.value), max(high, x.value)
	}
	ends := make([]int32, len(readings)+2)
	bin := func(x reading) int { return int((x.value - low) / (high - low) * float64(len(readings))) }
	for _, x := range readings {
		ends[bin(x)+1]++
	}
	for k := 1; k < len(ends); k++ {
		ends[k] += ends[k-1]
	}
	order := make([]ranked, len(readings))
	for i, x := range readings {
		k := bin(x)
		order[ends[k]] = ranked{x.value, i}
		ends[k]++
	}
	start := int32(0)
	for _, end := range ends {
		if end-start > 1 {
			slices.SortFunc(order[start:end], func(a, b ranked) int { return cmp.Compare(a.value, b.value) })
		}
		start = end
	}
	return order
}

func normalQuantile(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) }

// groups tells the stations apart if their series are long enough to have means of their own, and otherwise pools them.
func (r *Record) groups() (group func(reading) int32, count int) {
	if len(r.readings) >= fewestSteps*len(r.design.Sites) {
		return func(x reading) int32 { return x.site }, len(r.design.Sites)
	}
	return func(reading) int32 { return 0 }, 1
}

// centreSites subtracts each station's mean, or the overall one if the series are short, and returns the variance.
func (r *Record) centreSites() (variance float64) {
	group, count := r.groups()
	means := make([]mean, count)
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

// standardised returns the values by row, each station's at mean 0 and variance 1 if the series are long enough.
// So the mean product of two stations' values is their correlation.
func (r *Record) standardised() []float64 {
	group, count := r.groups()
	means, squares, values := make([]mean, count), make([]mean, count), make([]float64, len(r.readings))
	for _, x := range r.readings {
		means[group(x)].add(x.value)
	}
	for _, x := range r.readings {
		values[x.row] = x.value - means[group(x)].value()
		squares[group(x)].add(values[x.row] * values[x.row])
	}
	for _, x := range r.readings {
		if variance := squares[group(x)].value(); variance > 1e-24*r.variance {
			values[x.row] /= math.Sqrt(variance)
		} else {
			values[x.row] = 0
		}
	}
	return values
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
