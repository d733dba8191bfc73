package rasterfile

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/raster"
)

// geoTIFFs were written by GDAL. Each name goes with the band that holds the plane.
var geoTIFFs = map[string]string{"plain": "", "lzw-scaled": "", "tiled-big": "", "bands-by-pixel": "2", "bands-apart": "2", "utm": ""}

func geoTIFF(t testing.TB, name string) []byte {
	file, err := os.ReadFile("../../../test/files/geotiff/" + name + ".tif")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

var degrees = dataset.Units{Length: "degree"}

func TestTheTerrainIsFoundAtAnyPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var at dataset.Data
	for range 50 {
		at.X, at.Y, at.T = append(at.X, 10.5+1.2*random.Float64()), append(at.Y, 46.7+0.8*random.Float64()), append(at.T, 5)
	}
	for name, band := range geoTIFFs {
		for _, o := range []Options{{Value: band}, {Value: band, Stride: 2}} {
			r, err := Read(geoTIFF(t, name), o)
			if err != nil {
				t.Fatal(name, err)
			}
			values, err := r.SampleAll(at, degrees)
			tolerance := 1e-6
			if name == "utm" {
				tolerance = 0.03 // the plane is slightly curved there; this is 17 m on the ground
			}
			for i, v := range values {
				if want := 1000 + 100*(at.X[i]-10) - 200*(at.Y[i]-47); !(math.Abs(v-want) < tolerance) {
					t.Fatalf("%s: %v at (%v, %v), not %v", name, v, at.X[i], at.Y[i], want)
				}
			}
			if northWest := r.Layers[0].Values[(len(r.Y)-1)*len(r.X)]; err != nil || !math.IsNaN(northWest) || r.Layers[0].Unit != "m" {
				t.Errorf("%s: %v %v", name, northWest, err)
			}
		}
	}
}

func TestARasterEndsAtItsEdgesAndItsGaps(t *testing.T) {
	r, err := Read(geoTIFF(t, "tiled-big"), Options{Bounds: []float64{9, 47.55, 10.25, 48}})
	if err != nil || len(r.X) != 3 || len(r.Y) != 3 {
		t.Fatal(r, err)
	}
	at := dataset.Data{X: []float64{10.24, 10.26, 10.04, 10.06, 370.1}, Y: []float64{47.6, 47.6, 47.8, 47.8, 47.7}, T: make([]float64, 5)}
	got, _ := r.Sample(at, degrees)
	if want := []float64{900, math.NaN(), math.NaN(), 850, 870}; !near(got, want) {
		t.Errorf("%v, not %v", got, want)
	}
	if _, err := r.SampleAll(at, degrees); err == nil || !strings.Contains(err.Error(), "(10.26, 47.6)") {
		t.Error(err)
	}
	if _, err := r.Sample(at, dataset.Units{Length: "km"}); err == nil {
		t.Error("degrees were taken for km")
	}
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(u, v float64) bool { return math.Abs(u-v) < 1e-9 || math.IsNaN(u) && math.IsNaN(v) })
}

// pacific lies across the date line, and has two times and a blank cell.
func pacific() raster.Raster {
	return raster.Raster{X: []float64{179, 180, 181}, Y: []float64{-10, -8}, T: []float64{6, 12},
		Units: dataset.Units{Length: "degree", Time: "hour", TimeOrigin: "2024-02-29T12:00:00Z"},
		Layers: []raster.Layer{
			{Name: "u", Unit: "=m/s", Values: []float64{1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, math.NaN()}},
			{Name: "v", Values: []float64{0, 0, 0, 0, 0, 0, -1, -2, -3, -4, -5, -6}},
		}}
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	r := pacific()
	file, _ := Formats[0].Write(r)
	back, err := Read(file, Options{Value: "u"})
	if err != nil || !near(back.X, r.X) || !near(back.Y, r.Y) || !near(back.Layers[0].Values, r.Layers[0].Values) {
		t.Fatal(back, err)
	}
	at := dataset.Data{X: []float64{-179.5, 179, 179}, Y: []float64{-10, -9, -9}, T: []float64{-1.5 / 24, 0, 0.01}}
	got, _ := back.Sample(at, dataset.Units{Length: "degree", Time: "day", TimeOrigin: "2024-03-01T00:00:00Z"})
	if want := []float64{10, 12.5, math.NaN()}; !near(got, want) {
		t.Errorf("between the times and after them: %v, not %v", got, want)
	}
	file, _ = Formats[1].Write(r)
	back, err = Read(file, Options{Value: "4"})
	if err != nil || !near(back.X, r.X) || !near(back.Y, r.Y) || !near(back.Layers[0].Values, r.Layers[1].Values[6:]) || back.Layers[0].Title != "v 2024-03-01T00:00:00Z" {
		t.Error(back, err)
	}
	file, _ = Formats[2].Write(r)
	if text := string(file); !strings.HasPrefix(text, "longitude,latitude,date,u,v,unit\n179,-10,2024-02-29T18:00:00Z,1,0,'=m/s\n") ||
		!strings.HasSuffix(text, "\n181,-8,2024-03-01T00:00:00Z,,-6,'=m/s\n") {
		t.Error(text)
	}
}

func TestABoxMayCrossTheSeamOfAGlobalRaster(t *testing.T) {
	globe := raster.Raster{X: []float64{45, 135, 225, 315}, Y: []float64{0}, T: []float64{0}, Units: degrees, Layers: []raster.Layer{{Name: "u", Values: []float64{1, 2, 3, 4}}}}
	for _, format := range Formats[:2] {
		file, _ := format.Write(globe)
		r, err := Read(file, Options{Bounds: []float64{-50, -1, 50, 1}})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := r.Sample(dataset.Data{X: []float64{-15, 180}, Y: []float64{0, 0}, T: []float64{0, 0}}, degrees); !near(got, []float64{3, math.NaN()}) {
			t.Errorf("%s: %v", format.Name, got)
		}
	}
}

func TestABadRasterIsNotWritten(t *testing.T) {
	for want, spoil := range map[string]func(*raster.Raster){
		"ascending":     func(r *raster.Raster) { r.Y[0] = 0 },
		"make 12 cells": func(r *raster.Raster) { r.Layers[1].Values = nil },
		`called "=v"`:   func(r *raster.Raster) { r.Layers[1].Name = "=v" },
		`called "a,b"`:  func(r *raster.Raster) { r.Layers[1].Name = "a,b" },
		`called "u"`:    func(r *raster.Raster) { r.Layers[1].Name = "u" },
		"evenly spaced": func(r *raster.Raster) { r.X[2] = 190 },
	} {
		r := pacific()
		spoil(&r)
		if _, err := Formats[1].Write(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

// FuzzRead holds that any file gives a valid raster or an error with a code.
func FuzzRead(f *testing.F) {
	for name, band := range geoTIFFs {
		f.Add(geoTIFF(f, name), band)
	}
	file, _ := Formats[0].Write(pacific())
	f.Add(file, "u")
	f.Fuzz(func(t *testing.T, file []byte, value string) {
		r, err := Read(file, Options{Value: value})
		if err == nil {
			if err = r.Validate("raster"); err != nil {
				t.Fatal(err)
			}
		} else if fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
	})
}
