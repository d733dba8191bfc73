package intake

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/data/unpack"
)

// isGridded reports whether any of some unpacked files is NetCDF.
func isGridded(files []unpack.Sheet) bool {
	return slices.ContainsFunc(files, func(f unpack.Sheet) bool { return netcdf.Is(f.Text) })
}

// refuseGridOptions is for tables.
func refuseGridOptions(o read.GridOptions) error {
	switch {
	case o.Stride != 0:
		return fault.BadOption.Optionf("stride", "is for NetCDF, and this is a table: leave it out")
	case o.Dates != nil:
		return fault.BadOption.Optionf("dates", "is for NetCDF. For a table, choose the period when preparing, with from and to")
	}
	return nil
}

// openGrids opens the NetCDF among some files, or just the one that the option sheet names.
func openGrids(files []unpack.Sheet, o Options) (grids []*netcdf.File, remarks report.Remarks, err error) {
	var names, others []string
	for _, f := range files {
		if names = append(names, f.Name); o.Sheet != "" && o.Sheet != everySheet && f.Name != o.Sheet {
			continue
		}
		if !netcdf.Is(f.Text) {
			others = append(others, f.Name)
			continue
		}
		grid, err := netcdf.Open(f.Text)
		if err != nil && len(files) > 1 {
			err = table.FileError{Name: f.Name, Cause: err}
		}
		if grids = append(grids, grid); err != nil {
			return nil, remarks, err
		}
	}
	if grids == nil {
		return nil, remarks, fault.BadOption.Optionf("sheet", "is %q, which is not one of the NetCDF files among %s", o.Sheet, fault.Quoted(names))
	}
	if others != nil {
		remarks.Add(report.FilesUnused(others))
	}
	return grids, remarks, nil
}

func readGrid(files []unpack.Sheet, o Options, g read.GridOptions) (dataset.Set, error) {
	grids, remarks, err := openGrids(files, o)
	if err != nil {
		return dataset.Set{}, err
	}
	set, err := read.NetCDF(grids, o.Options, g)
	set.Add(remarks.Notices...)
	return set, err
}

func lookAtGrid(files []unpack.Sheet, o Options, g read.GridOptions) (read.Preview, *read.GridPreview, error) {
	grids, _, err := openGrids(files, o)
	if err != nil {
		return read.Preview{}, nil, err
	}
	return read.LookAtNetCDF(grids, o.Options, g)
}

// griddedExample reads one of the NetCDF files in examples/. They list no preparation.
func griddedExample(file []byte, preparation string) (dataset.Set, error) {
	grid, err := netcdf.Open(file)
	if err == nil {
		err = fault.OneOf("preparation", preparation, "none")
	}
	if err != nil {
		return dataset.Set{}, err
	}
	return read.GriddedExample(grid)
}
