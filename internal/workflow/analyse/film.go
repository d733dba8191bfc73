package analyse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// filmOf returns the lattice of data that are a series of images, and otherwise nil.
func filmOf(d *design.Design, units dataset.Units) *design.Mesh {
	const fewestCells = 200
	if len(d.Sites) < fewestCells || len(d.Times) < 2 {
		return nil
	}
	return d.Mesh(units.Degrees)
}

// The bend of a lattice is the scatter of its sites about a regular grid, over their own scatter, along the worse axis.
// Distances are out by about that share. A search needs only the basin, whereas estimates must be well within their errors.
const bendInSearch, bendInFit = 0.15, 0.02

// straightened moves some rows of a film onto the regular grid that is nearest to its lattice, since the likelihood of such a grid
// is many times quicker. A lattice of longitudes and latitudes is nearly one. It returns nil if the lattice is regular already, or is bent or turned too far.
func straightened(d *design.Design, mesh *design.Mesh, rows []int32, mostBend float64) []form.Point {
	if mesh == nil || mesh.Regular {
		return nil
	}
	points := dataset.Pick(d.Points, rows)
	for axis, lines := range [][]int{mesh.Column, mesh.Row} {
		coordinate := func(p *form.Point) *float64 { return []*float64{&p.X, &p.Y}[axis] }
		places, numbers := make([]float64, len(rows)), make([]float64, len(rows))
		for i, row := range rows {
			places[i], numbers[i] = *coordinate(&points[i]), float64(lines[d.SiteOf[row]])
		}
		centre := floats.Sum(places) / float64(len(rows))
		floats.AddConst(-centre, places)
		floats.AddConst(-floats.Sum(numbers)/float64(len(rows)), numbers)
		floats.Scale(floats.Dot(places, numbers)/floats.Dot(numbers, numbers), numbers)
		if !(floats.Distance(places, numbers, 2) < mostBend*floats.Norm(places, 2)) {
			return nil
		}
		for i := range points {
			*coordinate(&points[i]) = centre + numbers[i]
		}
	}
	return points
}

// patch narrows some rows of large images to a square of cells. Of a few squares, it takes the one whose values vary most,
// so that it does not fall where it is dry.
func patch(d *design.Design, values []float64, rows []int32) (best []int32) {
	const cells, across = 4096, 4
	if len(d.Sites) < 2*cells || d.Dim < 2 {
		return rows
	}
	if rows == nil {
		rows = node.Rows(len(d.Points))
	}
	low, _ := design.Bounds(d.Sites)
	most, reaches := -1.0, make([]float64, len(d.Sites))
	for k := range across * across {
		x, y := low.X+d.Size.X*float64(1+k%across)/(across+1), low.Y+d.Size.Y*float64(1+k/across)/(across+1)
		for site, p := range d.Sites {
			reaches[site] = max(math.Abs(p.X-x), math.Abs(p.Y-y))
		}
		reach := slices.Sorted(slices.Values(reaches))[cells-1]
		inside := slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return reaches[d.SiteOf[row]] > reach })
		if len(inside) == 0 {
			continue
		}
		own := dataset.Pick(values, inside)
		floats.AddConst(-floats.Sum(own)/float64(len(own)), own)
		if squares := floats.Dot(own, own); squares > most {
			best, most = inside, squares
		}
	}
	return best
}
