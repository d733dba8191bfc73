package raster

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/geo"
)

// Sample returns the first layer at the points of a data set that has these units, and NaN where it has no value.
// It is linear between the centres of cells and between times. A raster of one time serves for all times.
func (r Raster) Sample(at dataset.Data, units dataset.Units) ([]float64, error) {
	if len(at.Y) != at.Len() {
		return nil, fault.BadData.Errorf("a raster needs places that have both x and y")
	}
	place, err := r.Placer(units)
	if err != nil {
		return nil, err
	}
	ours, dated := r.Units.Calendar()
	theirs, alsoDated := units.Calendar()
	if len(r.T) > 1 && (dated != alsoDated || !dated && r.Units.Time != units.Time) {
		return nil, fault.BadData.Errorf("the raster changes in time, but it and the data neither both have dates nor count time alike")
	}
	values := make([]float64, at.Len())
	for i := range values {
		x, y := place(at.X[i], at.Y[i])
		t := at.T[i]
		if dated && alsoDated {
			t = ours.Time(theirs.Date(t))
		}
		k, later := 0, 0.0
		if len(r.T) > 1 {
			k, later = between(r.T, t, 1e-6)
		}
		if values[i] = r.bilinear(k, x, y); later != 0 {
			values[i] += later * (r.bilinear(k+1, x, y) - values[i])
		}
	}
	return values, nil
}

// SampleAll is [Raster.Sample] for points that must all have a value.
func (r Raster) SampleAll(at dataset.Data, units dataset.Units) ([]float64, error) {
	values, err := r.Sample(at, units)
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
		x, y, _ := units.LonLat(at.X[i], at.Y[i])
		return nil, fault.BadData.Errorf("the raster has no value at (%.7g, %.7g), %s: give one that covers every point, or leave those points out", x, y, units.TimeText(at.T[i]))
	}
	return values, err
}

// Placer returns the function from a data set's coordinates to the raster's.
// Planar data have no projection on record, so a raster that is not in degrees is taken to share theirs.
func (r Raster) Placer(units dataset.Units) (func(x, y float64) (float64, float64), error) {
	_, _, degrees := units.LonLat(0, 0)
	project, known := geo.ByEPSG(r.EPSG)
	switch {
	case !degrees && r.InDegrees():
		return nil, fault.BadData.Errorf("the raster is in degrees, but the data are planar: give one in the data's own coordinates, as gdalwarp -t_srs makes it")
	case !degrees:
		scale := map[string]float64{"km m": 1000, "m km": 0.001}[units.Length+" "+r.Units.Length]
		if scale == 0 {
			scale = 1
		}
		return func(x, y float64) (float64, float64) { return scale * x, scale * y }, nil
	case r.InDegrees():
		middle := (r.X[0] + r.X[len(r.X)-1]) / 2
		project = func(longitude, latitude float64) (float64, float64) {
			return longitude - 360*math.Round((longitude-middle)/360), latitude
		}
	case !known:
		return nil, fault.Unsupported.Errorf("the data are in degrees, but the raster is in a projection other than UTM: " +
			"convert it with `gdalwarp -t_srs EPSG:4326 in.tif out.tif`")
	}
	return func(x, y float64) (float64, float64) {
		longitude, latitude, _ := units.LonLat(x, y)
		return project(longitude, latitude)
	}, nil
}

// between returns the entry of an axis at or below a number, and the share of the way to the next.
// Past either end it holds for a share of a step, and then the share is NaN.
func between(axis []float64, v, beyond float64) (int, float64) {
	i, exact := slices.BinarySearch(axis, v)
	last := len(axis) - 1
	switch {
	case exact:
		return i, 0
	case i > 0 && i <= last:
		return i - 1, (v - axis[i-1]) / (axis[i] - axis[i-1])
	case i == 0 && axis[0]-v <= beyond*(axis[min(1, last)]-axis[0]):
		return 0, 0
	case i > last && v-axis[last] <= beyond*(axis[last]-axis[max(last-1, 0)]):
		return last, 0
	}
	return 0, math.NaN()
}

// bilinear has a value wherever the nearest cell has one. Of the other three, it uses those that do.
func (r Raster) bilinear(k int, x, y float64) float64 {
	const toEdge = 0.5 + 1e-6
	i, right := between(r.X, x, toEdge)
	j, up := between(r.Y, y, toEdge)
	cell := func(di, dj int) float64 { return r.Layers[0].Values[(k*len(r.Y)+j+dj)*len(r.X)+i+di] }
	if math.IsNaN(right+up) || math.IsNaN(cell(int(right+0.5), int(up+0.5))) {
		return math.NaN()
	}
	var sum, weights float64
	for dj, row := range [2]float64{1 - up, up} {
		for di, column := range [2]float64{1 - right, right} {
			if weight := row * column; weight > 0 && !math.IsNaN(cell(di, dj)) {
				sum, weights = sum+weight*cell(di, dj), weights+weight
			}
		}
	}
	return sum / weights
}
