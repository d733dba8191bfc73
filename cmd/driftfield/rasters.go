package main

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/raster"
	"github.com/driftfield/driftfield/internal/data/rasterfile"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
)

// rasterFlags holds the file of each covariate that comes from a raster, by name.
type rasterFlags map[string]string

// defineGrids declares the flags for NetCDF and for rasters.
func defineGrids(flags *flag.FlagSet, o *read.GridOptions) rasterFlags {
	flags.IntVar(&o.Stride, "stride", 0, "in NetCDF, keep one cell in `N` along each axis of space")
	flags.Func("dates", "in NetCDF, read only the times between two `DATES`, as in 1996-01-05,1996-01-09; either may be left out", func(text string) error {
		first, last, both := strings.Cut(text, ",")
		if !both {
			last = first
		}
		o.Dates = []any{first, last}
		return nil
	})
	rasters := rasterFlags{}
	flags.Func("raster", "take a covariate from NetCDF or a GeoTIFF wherever it is not given: `NAME=FILE`, or NAME=FILE#VARIABLE", func(text string) error {
		name, file, _ := strings.Cut(text, "=")
		if name == "" || file == "" {
			return fault.BadOption.Errorf("it must be like elevation=terrain.tif")
		}
		rasters[name] = file
		return nil
	})
	return rasters
}

// over reads each raster, as finely as it can be held around some places.
func (f rasterFlags) over(s *session, at dataset.Data, units dataset.Units) (map[string]raster.Raster, error) {
	rasters := map[string]raster.Raster{}
	for name, address := range f {
		path, value, _ := strings.Cut(address, "#")
		file, err := readFile(path, s.stdin)
		if err != nil {
			return nil, err
		}
		r, err := rasterfile.Read(file, rasterfile.Options{Value: value})
		if err == nil && r.Has(report.RasterThinnedCode) {
			r, err = rasterfile.Read(file, rasterfile.Options{Value: value, Bounds: boundsAround(r, at, units)})
		}
		if err != nil {
			return nil, inRaster(address, err)
		}
		for _, n := range r.Notices {
			s.status.note(n.Text)
		}
		rasters[name] = r
	}
	return rasters, nil
}

// inRaster names the file, and says how the command line chooses a variable.
func inRaster(address string, err error) error {
	if code := fault.CodeOf(err); !strings.Contains(address, "#") && (code == table.Ambiguous || code == fault.BadOption) {
		return fmt.Errorf("%s: %w (in --raster, a variable or a band follows the file, as in %[1]s#NAME)", address, err)
	}
	return fmt.Errorf("%s: %w", address, err)
}

// boundsAround returns a box, in the coordinates of a raster, that reaches two of its cells past some places.
func boundsAround(r raster.Raster, at dataset.Data, units dataset.Units) []float64 {
	place, err := r.Placer(units)
	if err != nil || len(at.Y) == 0 {
		return nil // sampling will say why
	}
	dx, dy := 2*(r.X[min(1, len(r.X)-1)]-r.X[0]), 2*(r.Y[min(1, len(r.Y)-1)]-r.Y[0])
	b := []float64{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for i := range at.X {
		x, y := place(at.X[i], at.Y[i])
		b[0], b[1], b[2], b[3] = min(b[0], x-dx), min(b[1], y-dy), max(b[2], x+dx), max(b[3], y+dy)
	}
	return b
}

// fill gives some points each covariate that they lack and a raster has.
func (f rasterFlags) fill(s *session, at *dataset.Data, units dataset.Units) error {
	lacking := maps.Clone(f)
	maps.DeleteFunc(lacking, func(name, _ string) bool { return at.Covariates[name] != nil })
	rasters, err := lacking.over(s, *at, units)
	for name, r := range rasters {
		values, err := r.SampleAll(*at, units)
		if err != nil {
			return inRaster(f[name], err)
		}
		if at.Covariates == nil {
			at.Covariates = map[string]wire.Floats{}
		}
		at.Covariates[name] = values
		s.status.note(report.CovariateFromRaster(name, f[name]))
	}
	return err
}
