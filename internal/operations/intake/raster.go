package intake

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/raster"
	"github.com/driftfield/driftfield/internal/data/rasterfile"
)

type readRasterRequest struct {
	Bytes []byte `json:"bytes"` // the contents of a NetCDF file or a GeoTIFF
	rasterfile.Options
}

// ReadRaster answers the operation readRaster.
func ReadRaster(req readRasterRequest) (raster.Raster, error) {
	if req.Bytes == nil {
		return raster.Raster{}, fault.BadOption.Errorf("bytes is missing: give the raster's file as a Uint8Array")
	}
	return rasterfile.Read(req.Bytes, req.Options)
}

type writeRasterRequest struct {
	Raster raster.Raster `json:"raster"` // what map returns, or any layers on a grid
	Format string        `json:"format" ts:"'netcdf' | 'geotiff' | 'csv'"`
}

// RasterFile is a raster as a file.
type RasterFile struct {
	Bytes     []byte `json:"bytes"`
	Extension string `json:"extension"` // such as ".nc"
	MediaType string `json:"mediaType"`
	report.Remarks
}

// WriteRaster answers the operation writeRaster.
func WriteRaster(req writeRasterRequest) (RasterFile, error) {
	var names []string
	for _, format := range rasterfile.Formats {
		if names = append(names, format.Name); format.Name == req.Format {
			bytes, err := format.Write(req.Raster)
			return RasterFile{Bytes: bytes, Extension: format.Extensions[0], MediaType: format.MediaType}, err
		}
	}
	return RasterFile{}, fault.BadOption.Optionf("format", "must be one of %s, not %.60q", fault.Quoted(names), req.Format)
}
