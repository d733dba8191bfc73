package screen

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/design"
)

const (
	// fewestReadings is the mean length of the sites' series from which each has a level of its own.
	fewestReadings = 8
	mostSteps      = 1 << 18
)

// record is the readings by station and by time step. Data without stations count as one station.
type record struct {
	*design.Design
	values   []float64 // after standardise, a wild reading is NaN
	stations [][]int32 // the rows of each, in order of time
	step     float64
	ticks    []int32 // each row's step
	steps    int
}

func newRecord(d *design.Design, values []float64) *record {
	r := &record{Design: d, values: values, step: cmp.Or(d.Frame(), 1), ticks: make([]int32, len(values))}
	r.step *= math.Floor(d.Size.T/r.step/mostSteps) + 1
	for i, p := range d.Points {
		if tick := (p.T-d.Times[0])/r.step + 0.5; tick <= mostSteps+1 {
			r.ticks[i] = int32(tick)
		}
	}
	r.steps = int(slices.Max(r.ticks)) + 1
	if len(values) >= fewestReadings*len(d.Sites) && d.HasStations() {
		r.stations = grouped(d.SiteOf, len(d.Sites))
	} else {
		r.stations = grouped(make([]int32, len(values)), 1)
	}
	for _, rows := range r.stations {
		slices.SortFunc(rows, func(a, b int32) int {
			if early, late := d.Points[a].T, d.Points[b].T; early != late {
				return cmp.Compare(early, late)
			}
			return cmp.Compare(values[a], values[b])
		})
	}
	return r
}

// grouped lists the rows of each group.
func grouped(groupOf []int32, count int) [][]int32 {
	sizes, groups, room := make([]int, count), make([][]int32, count), make([]int32, len(groupOf))
	for _, group := range groupOf {
		sizes[group]++
	}
	for group, size := range sizes {
		groups[group], room = room[:0:size], room[size:]
	}
	for row, group := range groupOf {
		groups[group] = append(groups[group], int32(row))
	}
	return groups
}

// standardise sets the wild readings aside, and gives the rest mean 0 and variance 1. It reports whether they vary.
func (r *record) standardise(wild []Outlier) bool {
	r.values = slices.Clone(r.values)
	for _, o := range wild {
		r.values[o.Row] = math.NaN()
	}
	count, mean, size, squares := float64(len(r.values)-len(wild)), 0.0, 0.0, 0.0
	for _, v := range r.values {
		if !math.IsNaN(v) {
			mean, size = mean+v/count, max(size, math.Abs(v))
		}
	}
	for i, v := range r.values {
		if r.values[i] = (v - mean) / size; !math.IsNaN(v) {
			squares += r.values[i] * r.values[i]
		}
	}
	deviation := math.Sqrt(squares / count)
	for i := range r.values {
		r.values[i] /= deviation
	}
	return deviation > rounding
}

// rounding is the share of a value that arithmetic may have changed.
const rounding = 1e-10

// median reorders the values.
func median(values []float64) float64 {
	half := len(values) / 2
	upper := nth(values, half)
	if len(values)%2 == 1 {
		return upper
	}
	return upper/2 + slices.Max(values[:half])/2
}

// nth moves the value of rank k to its place, with none greater before it and none less after it, and returns it.
// This is Hoare's selection, whose cost is linear where a sort would be most of a screening.
func nth(values []float64, k int) float64 {
	for low, high, random := 0, len(values)-1, uint32(1); low < high; {
		random = 1664525*random + 1013904223
		pivot, i, j := values[low+int(random>>8)%(high-low+1)], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j], i, j = values[j], values[i], i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return values[k]
}
