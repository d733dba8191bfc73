// Package design describes where and when a data set was observed. Each property is decided
// here once, and fitting, prediction, diagnostics and the page all read it.
package design

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Design is the places and times of a data set, with the structure that methods exploit.
type Design struct {
	Dim    int
	Points []form.Point
	Size   form.Point   // of the box around the points
	Sites  []form.Point // the distinct places
	SiteOf []int32      // each point's index in Sites
	Times  []float64    // the distinct times, in order

	// Where all times lie on a lattice, Lattice is its spacing and Tick each point's place on it.
	Lattice float64
	Tick    []int32
	// Panel lists the rows by time and then site, if the design is a complete panel.
	// Otherwise NotPanel says why not.
	Panel    []int32
	NotPanel string

	// What a likelihood does not need is worked out when it is first asked for.
	timingOnce sync.Once
	timing     timing
	gridOnce   sync.Once
	grid       *Grid
}

// New finds the structure of at least one point.
func New(points []form.Point, dim int) *Design {
	low, high := Bounds(points)
	places := FindPlaces(len(points), func(i int) form.Point { return points[i] })
	d := &Design{Dim: dim, Points: points, Size: high.Sub(low), Sites: make([]form.Point, len(places.First)), SiteOf: places.Of}
	for site, row := range places.First {
		d.Sites[site] = points[row]
		d.Sites[site].T = 0
	}
	for i, p := range points {
		if i == 0 || p.T != points[i-1].T {
			d.Times = append(d.Times, p.T)
		}
	}
	slices.Sort(d.Times)
	d.Times = slices.Compact(d.Times)
	if d.Lattice = latticeOf(d.Times); d.Lattice != 0 {
		d.Tick = make([]int32, len(points))
		for i, p := range points {
			d.Tick[i] = int32((p.T-low.T)/d.Lattice + 0.5)
		}
	}
	d.NotPanel = d.findPanel()
	return d
}

// Extent is the longest side of the region.
func (d *Design) Extent() float64 { return max(d.Size.X, d.Size.Y, d.Size.Z) }

// latticeOf returns the spacing of a lattice that holds some distinct, increasing numbers to
// within rounding, and 0 if there is none. A single number has the spacing 1.
func latticeOf(values []float64) float64 {
	first, last, step := values[0], values[len(values)-1], 1.0
	if span := last - first; len(values) > 1 {
		step = span
		for i, v := range values[1:] {
			step = min(step, v-values[i])
		}
		if span/step > 1e8 {
			return 0
		}
		step = span / math.Round(span/step)
	}
	rounding := 1e-10*step + 2e-15*max(math.Abs(first), math.Abs(last))
	for _, v := range values {
		if math.Abs(v-first-step*math.Round((v-first)/step)) > min(rounding, step/1000) {
			return 0
		}
	}
	return step
}

func (d *Design) findPanel() (whyNot string) {
	sites, times := len(d.Sites), len(d.Times)
	switch {
	case d.Tick == nil || int(slices.Max(d.Tick)) != times-1:
		return "the times are not evenly spaced"
	case sites*times != len(d.Points):
		return fmt.Sprintf("%d sites at %d times would make %d readings and there are %d", sites, times, sites*times, len(d.Points))
	}
	panel := slices.Repeat([]int32{-1}, len(d.Points))
	for row := range d.Points {
		cell := &panel[int(d.Tick[row])*sites+int(d.SiteOf[row])]
		if *cell >= 0 {
			return fmt.Sprintf("rows %d and %d are at the same place and time", *cell+1, row+1)
		}
		*cell = int32(row)
	}
	d.Panel = panel
	return ""
}

// Revisits reports whether any site has more than one reading.
func (d *Design) Revisits() bool { return len(d.Sites) < len(d.Points) }

// IsPanel reports whether every site has one reading at each of evenly spaced times.
func (d *Design) IsPanel() bool { return d.Panel != nil }

// SpanOf returns the number of steps between the first and last of some rows.
func (d *Design) SpanOf(rows []int32) int {
	first, last := d.Tick[rows[0]], d.Tick[rows[0]]
	for _, row := range rows {
		first, last = min(first, d.Tick[row]), max(last, d.Tick[row])
	}
	return int(last - first)
}

// Bounds returns the corners of the box around the points.
func Bounds(points []form.Point) (low, high form.Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low = form.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z), T: min(low.T, p.T)}
		high = form.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z), T: max(high.T, p.T)}
	}
	return low, high
}
