package design

import (
	"math"
	"slices"
)

// Evened returns the design with its times moved onto even steps, or nil unless each is within a twelfth of a step
// of a place of its own. The dates of a monthly record are, although its months run from 28 to 31 days.
func (d *Design) Evened() *Design {
	if len(d.Times) < 3 {
		return nil
	}
	ticks := make([]float64, len(d.Times))
	for i, t := range d.Times[1:] {
		if ticks[i+1] = ticks[i] + math.Round((t-d.Times[i])/d.Step()); ticks[i+1] == ticks[i] {
			return nil
		}
	}
	step, low, high := d.Size.T/ticks[len(ticks)-1], 0.0, 0.0
	for i, t := range d.Times {
		late := (t-d.Times[0])/step - ticks[i]
		low, high = min(low, late), max(high, late)
	}
	if high-low > 2.0/12 {
		return nil
	}
	points := slices.Clone(d.Points)
	for i, p := range points {
		k, _ := slices.BinarySearch(d.Times, p.T)
		points[i].T = step * ticks[k]
	}
	return New(points, d.Dim)
}
