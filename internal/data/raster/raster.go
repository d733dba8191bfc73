// Package raster holds named layers on a grid and a list of times: a map of predictions, a field of velocities,
// or a covariate such as the terrain. Package rasterfile reads and writes them.
package raster

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Raster is some layers of values on one grid, at one or more times.
type Raster struct {
	X wire.Floats `json:"x"` // the centres of the columns, ascending; across the date line, longitudes run on past 180
	Y wire.Floats `json:"y"` // the centres of the rows, ascending
	T wire.Floats `json:"t"` // the times, ascending
	// Where `length` is "degree", x and y are longitude and latitude. `time` and `timeOrigin` say what t counts.
	Units  dataset.Units `json:"units"`
	EPSG   int           `json:"epsg,omitempty"` // the code of the projection of x and y, where a GeoTIFF gave one
	Title  string        `json:"title,omitempty"`
	Layers []Layer       `json:"layers"`

	Method     any    `json:"method,omitempty" ts:"Method"` // how a map was conditioned on the data
	MethodText string `json:"methodText,omitempty"`
	report.Remarks
}

// Layer is one quantity.
type Layer struct {
	Name        string   `json:"name"` // of letters, digits and _ . + -
	Title       string   `json:"title,omitempty"`
	Unit        string   `json:"unit,omitempty"`
	Threshold   *float64 `json:"threshold,omitempty"`   // in a layer of chances, the value to be passed
	Probability *float64 `json:"probability,omitempty"` // in a layer of quantiles
	// The value at time k, row j and column i is at (k·rows + j)·columns + i. It is NaN where there is none.
	Values wire.Floats `json:"values"`
}

// InDegrees reports whether x and y are longitude and latitude.
func (r Raster) InDegrees() bool { return r.Units.Length == "degree" }

// Cells returns the number of values in a layer.
func (r Raster) Cells() int { return len(r.X) * len(r.Y) * len(r.T) }

// Validate checks a raster that came in a request, under the given name.
func (r Raster) Validate(name string) error {
	for i, axis := range [][]float64{r.X, r.Y, r.T} {
		ascends := len(axis) > 0
		for k, v := range axis {
			ascends = ascends && !math.IsNaN(0*v) && (k == 0 || v > axis[k-1])
		}
		if !ascends {
			return fault.BadOption.Errorf("%s.%c must hold one or more numbers, in ascending order", name, "xyt"[i])
		}
	}
	if len(r.Layers) == 0 {
		return fault.BadOption.Errorf("%s has no layers", name)
	}
	cells := float64(len(r.X)) * float64(len(r.Y)) * float64(len(r.T))
	for i, layer := range r.Layers {
		if float64(len(layer.Values)) != cells {
			return fault.BadOption.Errorf("%s.layers[%d] has %d values, but x, y and t make %.0f cells", name, i, len(layer.Values), cells)
		}
		if slices.ContainsFunc(layer.Values, func(v float64) bool { return math.IsInf(v, 0) }) {
			return fault.BadOption.Errorf("%s.layers[%d] holds an infinite value: use NaN where there is none", name, i)
		}
	}
	return nil
}
