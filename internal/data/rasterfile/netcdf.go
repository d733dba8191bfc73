package rasterfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/data/cf"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/raster"
)

const wgs84 = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],` +
	`PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],` +
	`AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]`

func numeric(name string, value float64) netcdf.Attribute {
	return netcdf.Attribute{Name: name, Type: netcdf.Float64, Numbers: []float64{value}}
}

func axis(name string, values []float64, attributes ...string) netcdf.Array {
	along := []netcdf.Dimension{{Name: name, Length: len(values)}}
	return netcdf.Array{Variable: netcdf.Variable{Name: name, Type: netcdf.Float64, Dimensions: along, Attributes: netcdf.Words(attributes...)}, Values: values}
}

// timeAxis counts in days where the unit is longer, since CF gives a month and a year other lengths than a reader expects.
func timeAxis(r raster.Raster) netcdf.Array {
	c, dated := r.Units.Calendar()
	if !dated {
		return axis("time", r.T, "long_name", "time", "axis", "T", "units", r.Units.Time)
	}
	unit, times := r.Units.Time, slices.Clone(r.T)
	for i := 0; c.Unit > dataset.Day && i < len(times); i++ {
		unit, times[i] = "day", dataset.Calendar{Origin: c.Origin, Unit: dataset.Day}.Time(c.Date(times[i]))
	}
	since := c.Date(0).Format("2006-01-02 15:04:05.999")
	return axis("time", times, "standard_name", "time", "axis", "T", "units", unit+"s since "+since, "calendar", "proleptic_gregorian")
}

func writeNetCDF(r raster.Raster) ([]byte, error) {
	arrays := []netcdf.Array{
		timeAxis(r),
		axis("y", r.Y, "standard_name", "projection_y_coordinate", "axis", "Y", "units", r.Units.Length),
		axis("x", r.X, "standard_name", "projection_x_coordinate", "axis", "X", "units", r.Units.Length),
	}
	mapping := ""
	if r.InDegrees() {
		mapping = "crs"
		arrays[1] = axis("lat", r.Y, "standard_name", "latitude", "axis", "Y", "units", "degrees_north")
		arrays[2] = axis("lon", r.X, "standard_name", "longitude", "axis", "X", "units", "degrees_east")
		about := append(netcdf.Words("grid_mapping_name", "latitude_longitude", "crs_wkt", wgs84),
			numeric("semi_major_axis", 6378137), numeric("inverse_flattening", 298.257223563), numeric("longitude_of_prime_meridian", 0))
		arrays = append(arrays, netcdf.Array{Variable: netcdf.Variable{Name: mapping, Type: netcdf.Int32, Attributes: about}, Values: []float64{0}})
	}
	along := slices.Concat(arrays[0].Dimensions, arrays[1].Dimensions, arrays[2].Dimensions)
	var others []string
	for _, layer := range r.Layers[1:] {
		others = append(others, layer.Name)
	}
	for _, layer := range r.Layers {
		about := append(netcdf.Words("long_name", cmp.Or(layer.Title, layer.Name), "units", layer.Unit, "grid_mapping", mapping), numeric("_FillValue", math.NaN()))
		if layer.Name == "reading" {
			about = append(about, netcdf.Words("ancillary_variables", strings.Join(others, " "))...)
		}
		if layer.Threshold != nil {
			about = append(about, numeric("threshold", *layer.Threshold))
		}
		if layer.Probability != nil {
			about = append(about, numeric("probability", *layer.Probability))
		}
		arrays = append(arrays, netcdf.Array{Variable: netcdf.Variable{Name: layer.Name, Type: netcdf.Float64, Dimensions: along, Attributes: about}, Values: layer.Values})
	}
	about := netcdf.Words("Conventions", "CF-1.8", "title", r.Title, "source", "Driftfield "+version.Number, "comment", comment(r))
	if r.EPSG != 0 {
		about = append(about, netcdf.Words("geospatial_bounds_crs", "EPSG:"+strconv.Itoa(r.EPSG))...)
	}
	return netcdf.Write(about, arrays), nil
}

func readNetCDF(file []byte, o Options) (r raster.Raster, stride int, err error) {
	f, err := netcdf.Open(file)
	if err != nil {
		return r, 0, err
	}
	files, cells := []*netcdf.File{f}, cf.Options{Select: o.Select, Bounds: o.Bounds, Dates: o.Dates, Stride: o.Stride}
	name, err := cf.ChooseValue(files, o.Value, cells)
	if err != nil {
		return r, 0, err
	}
	p, err := cf.NewPlan(files, name, cells)
	if cells.Planar = err == nil && !p.IsGrid; cells.Planar { // a projected grid may have axes beside its longitudes and latitudes
		p, err = cf.NewPlan(files, name, cells)
	}
	if err == nil && o.Stride == 0 && p.Cells > mostCells {
		cells.Stride = p.StrideFor(mostCells, 1)
		p, err = cf.NewPlan(files, name, cells)
	}
	switch err = cmp.Or(err, cf.CheckSelect(cells, p)); {
	case err != nil:
		return r, 0, err
	case !p.IsGrid:
		return r, 0, fault.Unsupported.Errorf("%q is not on a grid with one axis of longitude and one of latitude, or of x and y: regrid it first, as gdalwarp or cdo remapbil does", name)
	case p.Cells > mostCells:
		return r, 0, errTooManyCells
	case o.Dates != nil && p.Time == "":
		return r, 0, errNoDates
	}
	field, err := p.Read()
	if err == nil {
		r, err = rasterOf(p, field)
	}
	return r, cells.Stride, err
}

// rasterOf puts the cells of a grid in order.
func rasterOf(p cf.Plan, f cf.Field) (r raster.Raster, err error) {
	r.Units = dataset.Units{Length: p.Length, Time: p.TimeUnit}
	if p.Calendar != "" && p.Calendar.ToReal(f.T) {
		r.Units.Time, r.Units.TimeOrigin = "second", time.Unix(0, 0).UTC().Format(time.RFC3339)
	} else if p.Calendar != "" {
		return r, fault.Unsupported.Errorf("%q follows the calendar %s, so its times cannot be matched to real dates: choose one time with dates", p.Variable.Name, p.Calendar)
	}
	if p.Degrees {
		r.Units.Length = "degree"
		west := westOf(distinct(f.X))
		for i, x := range f.X {
			if x < west {
				f.X[i] += 360
			}
		}
	}
	r.X, r.Y, r.T = distinct(f.X), distinct(f.Y), distinct(f.T)
	if r.Cells() == 0 || float64(len(r.X))*float64(len(r.Y))*float64(len(r.T)) > mostCells {
		return r, fault.BadFile.Errorf("the coordinates of %q do not form a grid", p.Variable.Name)
	}
	values := slices.Repeat([]float64{math.NaN()}, r.Cells())
	for cell, value := range f.Value {
		i, hasX := slices.BinarySearch(r.X, f.X[cell])
		j, hasY := slices.BinarySearch(r.Y, f.Y[cell])
		if k, hasT := slices.BinarySearch(r.T, f.T[cell]); hasX && hasY && hasT {
			values[(k*len(r.Y)+j)*len(r.X)+i] = value
		}
	}
	r.Layers = []raster.Layer{{Name: p.Variable.Name, Title: p.Variable.Title, Unit: p.Variable.Unit, Values: values}}
	return r, nil
}

func distinct(numbers []float64) (sorted []float64) {
	seen := map[float64]bool{}
	for _, v := range numbers {
		if !seen[v] && !math.IsNaN(v) {
			seen[v], sorted = true, append(sorted, v)
		}
	}
	slices.Sort(sorted)
	return sorted
}

// westOf returns the one of some ascending longitudes that follows their widest gap around the globe.
func westOf(longitudes []float64) (west float64) {
	widest := 0.0
	for i, x := range longitudes {
		if gap := geo.Eastward(longitudes[(i+len(longitudes)-1)%len(longitudes)], x); i == 0 || gap > 1.01*widest {
			west, widest = x, gap
		}
	}
	return west
}
