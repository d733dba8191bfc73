package rasterfile

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/raster"
)

// Options says which part of a file to read as a raster.
type Options struct {
	Value  string         `json:"value"`                                       // the variable of a NetCDF file, or the band of a GeoTIFF, as in "2"
	Select map[string]any `json:"select" ts:"Record<string, string | number>"` // in NetCDF, a value along each dimension that is neither place nor time
	Dates  []any          `json:"dates" ts:"(string | number)[]"`              // in NetCDF, the first and the last time
	Bounds []float64      `json:"bounds"`                                      // west, south, east and north, in the file's own coordinates
	Stride int            `json:"stride"`                                      // keeps every so many cells along each axis; by default, as many as fit in 4 million
}

const mostCells = 4_000_000

var (
	errTooManyCells = fault.TooLarge.Errorf("the raster has over 4 million cells: choose a region with bounds, a period with dates, or a larger stride")
	errNoDates      = fault.BadOption.Optionf("dates", "cannot apply, as the raster has no times")
)

// Read returns one layer of a NetCDF file or a GeoTIFF.
func Read(file []byte, o Options) (r raster.Raster, err error) {
	stride := 0
	switch b := o.Bounds; {
	case b != nil && (len(b) != 4 || b[1] > b[3]):
		err = fault.BadOption.Optionf("bounds", "must be west, south, east and north")
	case o.Stride < 0:
		err = fault.BadOption.Optionf("stride", "is %d, but must be 1 or more", o.Stride)
	case netcdf.Is(file):
		r, stride, err = readNetCDF(file, o)
	case isTIFF(file):
		r, stride, err = readGeoTIFF(file, o)
	default:
		err = fault.BadFile.Errorf("a raster must be a NetCDF file or a GeoTIFF: convert this one with `gdal_translate in out.tif`")
	}
	if o.Stride == 0 && stride > 1 {
		r.Add(report.RasterThinned(stride))
	}
	return r, err
}
