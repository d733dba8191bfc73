package design

import (
	"math"
	"slices"
)

const (
	// lateness is the share of a step over which the stamps of one round of readings may spread.
	lateness = 0.1
	// onTime is the share of the readings that must keep to that. The rest stay where they are.
	onTime = 0.95
)

// Beat is the evenly spaced times at which a record was meant to be read.
type Beat struct {
	Origin, Step float64
	slack        float64 // how far a stamp may miss it
}

// Nearest returns the time on the beat that a stamp stands for, and false if it is too far from any.
func (b Beat) Nearest(t float64) (float64, bool) {
	due := b.Origin + b.Step*math.Round((t-b.Origin)/b.Step)
	return due, math.Abs(t-due) <= b.slack
}

// UsualWait returns the usual wait between two readings of a station, or between two snapshots of several places.
// It is 0 for readings that come one after another, which keep no beat.
func (p Places) UsualWait(times []float64) float64 {
	if waits := siteWaits(p.Of, len(p.First), func(row int) float64 { return times[row] }); len(waits) >= len(p.First) {
		return usual(waits)
	}
	if distinct := DistinctTimes(times); len(times) >= snapshot*len(distinct) {
		return usual(appendWaits(nil, distinct))
	}
	return 0
}

// IsEven reports whether some distinct times in order are so plainly regular that no beat need be looked for:
// they lie on a lattice of whole steps, and fill most of it.
func IsEven(times []float64, inSeconds bool) bool {
	lattice := latticeOf(times)
	return lattice > 0 && !creeps(lattice, inSeconds) && times[len(times)-1]-times[0] < 2*lattice*float64(len(times))
}

// creeps reports whether an exact step is a few milliseconds off, as sums in a spreadsheet are.
func creeps(step float64, inSeconds bool) bool {
	return inSeconds && step > 10 && math.Abs(step-math.Round(step)) > 1e-6
}

// FindBeat looks for a beat of about the given step under some stamps that miss it a little, as late and creeping ones do.
// It prefers a round step and origin, in seconds since 1970 if inSeconds is set. It returns false for times
// that keep a beat exactly, and for those that keep none.
func FindBeat(times []float64, step float64, inSeconds bool) (Beat, bool) {
	distinct := DistinctTimes(times)
	if len(distinct) < 3 || !(step > 0) || (distinct[len(distinct)-1]-distinct[0])/step > 1e8 {
		return Beat{}, false
	}
	if lattice := latticeOf(distinct); lattice > 2*lateness*step && !creeps(lattice, inSeconds) {
		return Beat{}, false
	}
	r := countRounds(distinct, step)
	if r.ticks[len(r.ticks)-1] < 2 {
		return Beat{}, false
	}
	step = r.fitStep(step)
	low, high := r.band(step)
	for _, round := range roundSteps(step, inSeconds) {
		if from, to := r.band(round); round > 0 && to-from <= max(2*(high-low), lateness*step/5) && to-from <= lateness*step {
			step, low, high = round, from, to
			break
		}
	}
	slack, whole := lateness*step, 1.0
	if inSeconds {
		slack, whole = min(slack, day.Seconds()), day.Seconds() // yearly surveys that are weeks apart see other seasons
	}
	// Whole days that miss a step such as half a month were meant as they are, and so were plain numbers that count the days of months.
	if isWhole(distinct, whole) && (math.Mod(step, whole) != 0 || !inSeconds && step >= 28 && step <= 31) {
		return Beat{}, false
	}
	// A few irregular times can lie near a beat by chance, but not within a hair of it.
	if !(high-low <= slack) || len(distinct) < 8 && high-low > 1e-4*step {
		return Beat{}, false
	}
	return Beat{origin(times, (low+high)/2, high-low, step, inSeconds), step, slack}, true
}

// isWhole reports whether some times lie whole numbers of a unit apart.
func isWhole(times []float64, unit float64) bool {
	return !slices.ContainsFunc(times, func(t float64) bool { return math.Mod(t-times[0], unit) != 0 })
}

// rounds is some distinct times in order, each with the number of steps since the first.
type rounds struct{ times, ticks []float64 }

// countRounds counts each wait from the last time that kept the beat, so that neither a creep nor a stray stamp puts it out.
func countRounds(times []float64, step float64) rounds {
	r, last, strays := rounds{times, make([]float64, len(times))}, 0, 0
	for i, t := range times {
		steps := (t - times[last]) / step
		if r.ticks[i] = r.ticks[last] + math.Round(steps); math.Abs(steps-math.Round(steps)) <= lateness || strays >= 3 && steps > 3 {
			last, strays = i, 0
		} else {
			strays++
		}
	}
	return r
}

// fitStep returns the median slope between times that are half the record apart.
func (r rounds) fitStep(guess float64) float64 {
	var slopes []float64
	for i, j := 0, len(r.times)/2; j < len(r.times); i, j = i+1, j+1 {
		if r.ticks[j] > r.ticks[i] {
			slopes = append(slopes, (r.times[j]-r.times[i])/(r.ticks[j]-r.ticks[i]))
		}
	}
	if slices.Sort(slopes); len(slopes) == 0 {
		return guess
	}
	return slopes[len(slopes)/2]
}

// band returns the narrowest range of origins that holds those of nearly all the times, for a beat with this step.
func (r rounds) band(step float64) (low, high float64) {
	origins := make([]float64, len(r.times))
	for i, t := range r.times {
		origins[i] = t - step*r.ticks[i]
	}
	slices.Sort(origins)
	within := int(math.Ceil(onTime * float64(len(origins))))
	low, high = origins[0], origins[within-1]
	for i, last := range origins[within-1:] {
		if last-origins[i] < high-low {
			low, high = origins[i], last
		}
	}
	return low, high
}

// clockUnits are a day, an hour, a minute and a second.
var clockUnits = []float64{86400, 3600, 60, 1}

// roundSteps lists round numbers near a step, the roundest first.
func roundSteps(step float64, inSeconds bool) (steps []float64) {
	units := slices.Clone(clockUnits)
	if !inSeconds {
		units = nil
	}
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, unit := range append(units, power, power/10) {
		steps = append(steps, unit*math.Round(step/unit))
	}
	return append(steps, 1/max(1, math.Round(1/step))) // as a 24th of a day, or a 12th of a year
}

// origin returns the origin that most stamps keep exactly, or else a round one near their band, or else their median.
func origin(times []float64, middle, width, step float64, inSeconds bool) float64 {
	offsets := make([]float64, min(len(times), 10001))
	for i := range offsets {
		offsets[i] = math.Remainder(times[int64(i)*int64(len(times))/int64(len(offsets))]-middle, step)
	}
	slices.Sort(offsets)
	median := offsets[len(offsets)/2]
	from, _ := slices.BinarySearch(offsets, median-1e-9*step)
	to, _ := slices.BinarySearch(offsets, median+1e-9*step)
	reach := min(width/2+max(width, step/100), lateness*step-width/2)
	if 2*(to-from) > len(offsets) {
		middle, reach = middle+median, 1e-6*step
		median = 0
	}
	units := []float64{step}
	if inSeconds {
		units = append(units, clockUnits...)
	}
	for _, unit := range units {
		if round := unit * math.Round(middle/unit); unit <= step && math.Abs(round-middle) <= reach {
			return round
		}
	}
	return middle + median
}
