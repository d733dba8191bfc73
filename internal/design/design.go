// Package design describes where and when a data set was observed. Each property is decided
// here once, and fitting, prediction, diagnostics and the page all read it.
package design

import (
	"fmt"
	"math"
	"slices"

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
}

// New finds the structure of at least one point.
func New(points []form.Point, dim int) *Design {
	low, high := Bounds(points)
	d := &Design{Dim: dim, Points: points, Size: high.Sub(low), SiteOf: make([]int32, len(points))}
	known := map[form.Point]int32{}
	for i, p := range points {
		if i == 0 || p.T != points[i-1].T {
			d.Times = append(d.Times, p.T)
		}
		p.T = 0
		site, ok := known[p]
		if !ok {
			site = int32(len(d.Sites))
			known[p], d.Sites = site, append(d.Sites, p)
		}
		d.SiteOf[i] = site
	}
	slices.Sort(d.Times)
	d.Times = slices.Compact(d.Times)
	d.findLattice()
	d.NotPanel = d.findPanel()
	return d
}

// Extent is the longest side of the region.
func (d *Design) Extent() float64 { return max(d.Size.X, d.Size.Y, d.Size.Z) }

func (d *Design) findLattice() {
	first, last, step := d.Times[0], d.Times[len(d.Times)-1], 1.0
	if len(d.Times) > 1 {
		step = last - first
		for i, t := range d.Times[1:] {
			step = min(step, t-d.Times[i])
		}
		if d.Size.T/step > 1e8 {
			return
		}
		step = d.Size.T / math.Round(d.Size.T/step)
	}
	rounding := 1e-10*step + 2e-15*max(math.Abs(first), math.Abs(last))
	for _, t := range d.Times {
		if math.Abs(t-first-step*math.Round((t-first)/step)) > min(rounding, step/1000) {
			return
		}
	}
	d.Lattice, d.Tick = step, make([]int32, len(d.Points))
	for i, p := range d.Points {
		d.Tick[i] = int32((p.T-first)/step + 0.5)
	}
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
