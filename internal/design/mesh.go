package design

import (
	"math"
	"slices"
)

// Mesh places sites in two dimensions on a lattice of columns and rows, which may be curved in the plane.
type Mesh struct {
	Columns int `json:"columns"` // they follow one another roughly eastward
	Rows    int `json:"rows"`    // they follow one another roughly northward
	Holes   int `json:"holes"`   // the number of nodes that have no site
	// Whether the lattice is also regular in the plane. One of longitudes and latitudes is not, once it is projected.
	Regular bool `json:"regular"`

	Column []int `json:"column"` // of each site
	Row    []int `json:"row"`    // of each site
}

// Mesh returns the lattice of the sites, or nil if they lie on none. Like a [Grid], it must have a site at a quarter
// of its nodes or more. The function degrees gives the longitudes and latitudes of some places, or nil if they have none.
func (d *Design) Mesh(degrees func(x, y []float64) (longitudes, latitudes []float64)) *Mesh {
	if d.Dim != 2 {
		return nil
	}
	x, y := make([]float64, len(d.Sites)), make([]float64, len(d.Sites))
	for i, site := range d.Sites {
		x[i], y[i] = site.X, site.Y
	}
	if m := newMesh(lines(x), lines(y)); m != nil {
		grid := d.Grid()
		m.Regular = grid != nil && slices.Equal(grid.Shape, []int{m.Columns, m.Rows})
		return m
	}
	if longitudes, latitudes := degrees(x, y); longitudes != nil {
		centre, _ := degrees([]float64{0}, []float64{0})
		for i, longitude := range longitudes { // so that the date line cuts nothing
			longitudes[i] = math.Remainder(longitude-centre[0], 360)
		}
		if m := newMesh(lines(longitudes), lines(latitudes)); m != nil {
			return m
		}
	}
	return newMesh(walk(x, y))
}

// newMesh returns nil if either list is, or if they make no lattice.
func newMesh(column, row []int) *Mesh {
	if column == nil || row == nil {
		return nil
	}
	count := func(places []int) int {
		least := slices.Min(places)
		for i := range places {
			places[i] -= least
		}
		return slices.Max(places) + 1
	}
	m := &Mesh{Columns: count(column), Rows: count(row), Column: column, Row: row}
	if max(m.Columns, m.Rows) < 3 || float64(m.Columns)*float64(m.Rows) > 4*float64(len(column)) {
		return nil
	}
	taken := make([]bool, m.Columns*m.Rows)
	for i := range column {
		node := &taken[row[i]*m.Columns+column[i]]
		if *node {
			return nil
		}
		*node = true
	}
	m.Holes = len(taken) - len(column)
	return m
}

// lines numbers some coordinates by the lines on which they lie, or returns nil unless those are about evenly
// spaced. That allows for rounding, for lines with no site, and for the latitudes of a Gaussian grid.
func lines(values []float64) []int {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	span := distinct[len(distinct)-1] - distinct[0]
	step := span
	for i, v := range distinct[1:] {
		if gap := v - distinct[i]; gap > 1e-7*span {
			step = min(step, gap)
		}
	}
	numbers := make([]int, len(distinct))
	for i, v := range distinct[1:] {
		steps := (v - distinct[i]) / step
		if whole := math.Round(steps); math.Abs(steps-whole) > 0.05*max(whole, 1) {
			return nil
		}
		numbers[i+1] = numbers[i] + int(math.Round(steps))
	}
	places := make([]int, len(values))
	for i, v := range values {
		k, _ := slices.BinarySearch(distinct, v)
		places[i] = numbers[k]
	}
	return places
}
