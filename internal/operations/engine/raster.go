package engine

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// raster is a plane of points through space and time: origin + i·across + j·up, for i
// below width and j below height. Each vector ends with its time.
type raster struct {
	Origin Floats `json:"origin"`
	Across Floats `json:"across"`
	Up     Floats `json:"up"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
}

const maxRasterSide = 4096

// dim checks the raster and returns its dimension of space.
func (r raster) dim() (int, error) {
	n := len(r.Origin)
	switch {
	case n < 2 || n > 4 || len(r.Across) != n || len(r.Up) != n:
		return 0, fault.BadOption.Errorf("origin, across and up must each hold the same one to three distances and then a time")
	case r.Width < 1 || r.Height < 1 || max(r.Width, r.Height) > maxRasterSide:
		return 0, fault.BadOption.Errorf("width and height are %d and %d, but each must be from 1 to %d", r.Width, r.Height, maxRasterSide)
	}
	return n - 1, nil
}

// row sets points to the raster's row j.
func (r raster) row(j int, points []form.Point) {
	o, a, up := pointOf(r.Origin), pointOf(r.Across), pointOf(r.Up)
	o = form.Point{X: o.X + float64(j)*up.X, Y: o.Y + float64(j)*up.Y, Z: o.Z + float64(j)*up.Z, T: o.T + float64(j)*up.T}
	for i := range points {
		s := float64(i)
		points[i] = form.Point{X: o.X + s*a.X, Y: o.Y + s*a.Y, Z: o.Z + s*a.Z, T: o.T + s*a.T}
	}
}

// pointOf reads one to three distances and then a time.
func pointOf(v Floats) form.Point { return form.Lag(v[:len(v)-1], v[len(v)-1]) }
