package design

import "slices"

// Cells lists the rows by time step and then site, like Panel, but with −1 where a reading is missing. It is nil
// unless the times lie on a lattice, no two readings share a cell, and at least a quarter of the cells are filled.
func (d *Design) Cells() []int32 {
	if d.Panel != nil || d.Tick == nil {
		return d.Panel
	}
	count := (float64(slices.Max(d.Tick)) + 1) * float64(len(d.Sites))
	if count > 4*float64(len(d.Points)) {
		return nil
	}
	cells := slices.Repeat([]int32{-1}, int(count))
	for row := range d.Points {
		cell := &cells[int(d.Tick[row])*len(d.Sites)+int(d.SiteOf[row])]
		if *cell >= 0 {
			return nil
		}
		*cell = int32(row)
	}
	return cells
}
