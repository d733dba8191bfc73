package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// timing is what the readings of each site, in order of time, say about the design.
type timing struct {
	visits int // the distinct pairs of a site and a time
	step   float64
}

// HasStations reports whether the data are series at fixed places: on average a site is read
// at two times or more, the fewest that pair a site with its own past. One site can be a station.
func (d *Design) HasStations() bool {
	return len(d.Points) >= 2*len(d.Sites) && d.timed().visits >= 2*len(d.Sites)
}

// snapshot is how many readings at one time, on average, make enough pairs to show a pattern.
const snapshot = 8

// IsContinuous reports whether the readings come one after another, as along a satellite's
// track, and neither from stations nor in snapshots of several places at once.
func (d *Design) IsContinuous() bool {
	return len(d.Times) > 1 && len(d.Points) < snapshot*len(d.Times) && !d.HasStations()
}

// Step returns the usual wait between two readings of a station, so that stations which report
// at different minutes of the hour still step by an hour. Without stations it is the usual wait
// between two times of the record. It is 0 if there is only one time.
func (d *Design) Step() float64 { return d.timed().step }

// Frame returns the length of time whose readings count as simultaneous, in a diagnostic or on
// a map. It is the step, unless the record is continuous and a step holds hardly a reading.
// Then it is a round length that makes about √n/2 frames of the n readings, but from 10 to 200,
// so that the frames and the readings in each grow together.
func (d *Design) Frame() float64 {
	if !d.IsContinuous() {
		return d.Step()
	}
	length := d.Size.T / max(10, min(math.Sqrt(float64(len(d.Points)))/2, 200))
	power := math.Pow(10, math.Floor(math.Log10(length)))
	for _, digit := range []float64{5, 2} {
		if digit*power <= length {
			return digit * power
		}
	}
	return power
}

// Completeness returns the share that the data hold of a reading at every site and every step.
func (d *Design) Completeness() float64 {
	if len(d.Times) == 1 {
		return 1
	}
	steps := math.Round(d.Size.T/d.Step()) + 1
	return min(1, float64(d.timed().visits)/(steps*float64(len(d.Sites))))
}

func (d *Design) timed() timing {
	d.timingOnce.Do(func() {
		if d.IsPanel() && len(d.Times) > 1 {
			d.timing = timing{len(d.Points), d.Lattice}
			return
		}
		waits := siteWaits(d.SiteOf, len(d.Sites), func(row int) float64 { return d.Points[row].T })
		if d.timing.visits = len(d.Sites) + len(waits); d.timing.visits < 2*len(d.Sites) {
			waits = appendWaits(nil, d.Times)
		}
		d.timing.step = usual(waits)
		// A multiple of the lattice is free of the rounding in a difference of two large times.
		if multiple := d.Lattice * math.Round(d.timing.step/d.Lattice); math.Abs(multiple-d.timing.step) < 1e-6*d.Lattice {
			d.timing.step = multiple
		}
	})
	return d.timing
}

// siteWaits lists the waits between the successive times of each site, given the site and the time of each row.
func siteWaits(siteOf []int32, sites int, time func(row int) float64) (waits []float64) {
	next := make([]int32, sites+1) // where each site's next time goes
	for _, site := range siteOf {
		next[site+1]++
	}
	for site := range sites {
		next[site+1] += next[site]
	}
	times := make([]float64, len(siteOf))
	for row, site := range siteOf {
		times[next[site]] = time(row)
		next[site]++
	}
	start := int32(0)
	waits = make([]float64, 0, len(siteOf)-sites)
	for _, end := range next[:sites] {
		slices.Sort(times[start:end])
		waits, start = appendWaits(waits, times[start:end]), end
	}
	return waits
}

// appendWaits appends the differences between sorted times, leaving out repeats.
func appendWaits(waits, times []float64) []float64 {
	for i, t := range times[1:] {
		if t > times[i] {
			waits = append(waits, t-times[i])
		}
	}
	return waits
}

// usual returns the mean of the waits within a fifth of the median, or 0 if there are none.
// The median ignores breaks in the record, and the mean makes months come out at 30.4 days,
// so that a count of steps does not creep away from the readings.
func usual(waits []float64) float64 {
	if len(waits) == 0 {
		return 0
	}
	slices.Sort(waits)
	median := waits[(len(waits)-1)/2]
	low, _ := slices.BinarySearch(waits, 0.8*median)
	high, _ := slices.BinarySearch(waits, 1.2*median)
	if high <= low || waits[low] == waits[high-1] {
		return median
	}
	return floats.Sum(waits[low:high]) / float64(high-low)
}
