package dataset

import (
	"math"
	"slices"
)

// places groups observations by their coordinates.
type places struct {
	of     []int32 // each observation's place
	first  []int32 // each place's first observation
	counts []int32
}

func findPlaces(d Data) places {
	p := places{of: make([]int32, d.Len())}
	columns := [][]float64{d.X, d.Y, d.Z}[:d.Dim()]
	index := map[[3]uint64]int32{}
	var key [3]uint64
	var place int32
	for i := range p.of {
		previous := key
		for axis, column := range columns {
			key[axis] = math.Float64bits(column[i] + 0) // adding 0 turns −0 into 0
		}
		if i == 0 || key != previous {
			var known bool
			if place, known = index[key]; !known {
				place = int32(len(p.first))
				index[key] = place
				p.first, p.counts = append(p.first, int32(i)), append(p.counts, 0)
			}
		}
		p.of[i] = place
		p.counts[place]++
	}
	return p
}

// shown returns the first observation of each place that goes on the map.
func (p places) shown() []int32 {
	if len(p.first) <= mostSites {
		return p.first
	}
	shown := make([]int32, mostSites)
	for i := range shown {
		shown[i] = p.first[int64(i)*int64(len(p.first))/mostSites]
	}
	return shown
}

// duplicates counts the observations beyond the first at one place and time.
func (p places) duplicates(times []float64) int {
	next := make([]int32, len(p.counts))
	for place := 1; place < len(next); place++ {
		next[place] = next[place-1] + p.counts[place-1]
	}
	byPlace := make([]float64, len(times))
	for i, place := range p.of {
		byPlace[next[place]] = times[i]
		next[place]++
	}
	duplicates := len(times)
	for place, end := range next {
		duplicates -= len(distinct(byPlace[end-p.counts[place] : end]))
	}
	return duplicates
}

// distinct sorts the numbers in place and returns them without repeats.
func distinct(numbers []float64) []float64 {
	numbers = slices.Compact(numbers)
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
