package design

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Places groups observations by their coordinates, in order of appearance. It is the part of a [Design]
// that reading and preparing need, and it takes 4 bytes for each row where a list of points takes 32.
type Places struct {
	Of     []int32 // each observation's place
	First  []int32 // each place's first observation
	Counts []int32 // each place's number of observations
}

// FindPlaces groups n observations, whose times it ignores.
func FindPlaces(n int, point func(i int) form.Point) Places {
	p := Places{Of: make([]int32, n)}
	index := map[[3]uint64]int32{} // bits hash several times faster than floating-point numbers
	// Rows usually visit the places in one order again and again, so what followed a place last time is tried first.
	var keys [][3]uint64
	var follower []int32
	for i := range p.Of {
		at := point(i)
		key := [3]uint64{math.Float64bits(at.X + 0), math.Float64bits(at.Y + 0), math.Float64bits(at.Z + 0)} // adding 0 turns −0 into 0
		var place int32
		if i > 0 {
			place = follower[p.Of[i-1]]
		}
		if i == 0 || keys[place] != key {
			var known bool
			if place, known = index[key]; !known {
				place = int32(len(p.First))
				index[key] = place
				p.First, p.Counts = append(p.First, int32(i)), append(p.Counts, 0)
				keys, follower = append(keys, key), append(follower, place)
			}
			if i > 0 {
				follower[p.Of[i-1]] = place
			}
		}
		p.Of[i] = place
		p.Counts[place]++
	}
	return p
}

// Rows lists the observations of each place.
func (p Places) Rows() [][]int32 {
	lists, room := make([][]int32, len(p.Counts)), make([]int32, len(p.Of))
	for place, count := range p.Counts {
		lists[place], room = room[:0:count], room[count:]
	}
	for row, place := range p.Of {
		lists[place] = append(lists[place], int32(row))
	}
	return lists
}

// Duplicates counts the observations beyond the first at one place and time, given the time of each.
func (p Places) Duplicates(times []float64) int {
	next := make([]int32, len(p.Counts))
	for place := 1; place < len(next); place++ {
		next[place] = next[place-1] + p.Counts[place-1]
	}
	byPlace := make([]float64, len(times))
	for i, place := range p.Of {
		byPlace[next[place]] = times[i]
		next[place]++
	}
	duplicates := len(times)
	for place, end := range next {
		own := byPlace[end-p.Counts[place] : end]
		slices.Sort(own)
		duplicates -= len(slices.Compact(own))
	}
	return duplicates
}

// DistinctTimes returns the times of some observations in order, without repeats.
func DistinctTimes(times []float64) []float64 {
	distinct := slices.Compact(slices.Clone(times))
	slices.Sort(distinct)
	return slices.Compact(distinct)
}
