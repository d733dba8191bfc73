package design

import (
	"math"
	"math/cmplx"
)

// walk finds the columns and rows of a lattice that is turned or gently curved, as that of another map projection
// is. From each site it looks for the next where the last steps point. It returns nil unless it reaches every site.
func walk(x, y []float64) (column, row []int) {
	const longestJump = 6 // in nodes, across a hole
	sites := make([]complex128, len(x))
	for i := range sites {
		sites[i] = complex(x[i]-x[0], y[i]-y[0])
	}
	type visit struct {
		site  int
		steps [2]complex128 // to the next column, and to the next row
	}
	start := visit{site: len(sites) / 2}
	if start.steps = axesAt(sites, start.site); start.steps[1] == 0 {
		return nil, nil
	}
	find := siteFinder(sites, min(cmplx.Abs(start.steps[0]), cmplx.Abs(start.steps[1]))/4)
	places, reached := [2][]int{make([]int, len(sites)), make([]int, len(sites))}, make([]bool, len(sites))
	reached[start.site] = true
	queue := []visit{start}
	for k := 0; k < len(queue); k++ {
		for way := range 4 {
			from, axis, sign := queue[k], way/2, 1-2*(way%2)
			for jump := sign; jump*sign <= longestJump; jump += sign {
				next := visit{find(sites[from.site] + complex(float64(jump), 0)*from.steps[axis]), from.steps}
				if next.site < 0 {
					continue
				}
				if !reached[next.site] {
					next.steps[axis] = (sites[next.site] - sites[from.site]) / complex(float64(jump), 0)
					next.steps[1-axis] *= next.steps[axis] / from.steps[axis] // which turns and grows with it
					places[axis][next.site], places[1-axis][next.site] = places[axis][from.site]+jump, places[1-axis][from.site]
					reached[next.site], queue = true, append(queue, next)
				}
				break
			}
		}
	}
	if len(queue) < len(sites) {
		return nil, nil
	}
	return places[0], places[1]
}

// axesAt returns the shortest step from a site to another and the shortest that is square to it, the more eastward
// first and the other to its left. The second is 0 if there is no such pair.
func axesAt(sites []complex128, site int) (steps [2]complex128) {
	shortest := func(allowed func(step complex128) bool) (best complex128) {
		for _, other := range sites {
			if step := other - sites[site]; step != 0 && allowed(step) && (best == 0 || cmplx.Abs(step) < cmplx.Abs(best)) {
				best = step
			}
		}
		return best
	}
	a := shortest(func(complex128) bool { return true })
	b := shortest(func(step complex128) bool { return math.Abs(real(step/a)) < 0.2*math.Abs(imag(step/a)) })
	if b == 0 {
		return steps
	}
	if math.Abs(real(a)*imag(b)) < math.Abs(real(b)*imag(a)) {
		a, b = b, a
	}
	if real(a) < 0 {
		a = -a
	}
	if imag(b/a) < 0 {
		b = -b
	}
	return [2]complex128{a, b}
}

// siteFinder returns a function that gives a site within some distance of a place, or −1.
func siteFinder(sites []complex128, within float64) func(place complex128) int {
	square := func(place complex128) uint64 {
		return uint64(int64(math.Floor(real(place)/(2*within))))<<32 + uint64(int64(math.Floor(imag(place)/(2*within))))
	}
	index := make(map[uint64]int, len(sites))
	for i, site := range sites {
		index[square(site)] = i
	}
	return func(place complex128) int {
		for _, corner := range [4]complex128{1 + 1i, 1 - 1i, -1 + 1i, -1 - 1i} {
			if i, ok := index[square(place+corner*complex(within, 0))]; ok && cmplx.Abs(sites[i]-place) < within {
				return i
			}
		}
		return -1
	}
}
