package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const alpine = " --model l-gauss --set variance=1 --set range=50 --set velocity=10,0 --set spread=0.1,0,0,0.1 --set nugget=0.01 --method exact"

// heightAt is the terrain of the GeoTIFFs in test/files.
func heightAt(longitude, latitude float64) float64 {
	return 1000 + 100*(longitude-10) - 200*(latitude-47)
}

// valleyStations gives three days of a temperature that falls by 0.01 for each metre, with or without the heights.
func valleyStations(heights bool) string {
	text := "longitude,latitude,date,temperature" + map[bool]string{true: ",elevation"}[heights] + "\n"
	for i := range 18 {
		longitude, latitude := 10.6+0.2*float64(i%3), 46.9+0.3*float64(i/3%2)
		text += fmt.Sprintf("%.1f,%.1f,2024-03-0%d,%.6f", longitude, latitude, 1+i/6, 20-0.01*heightAt(longitude, latitude))
		text += map[bool]string{true: fmt.Sprintf(",%.0f", heightAt(longitude, latitude))}[heights] + "\n"
	}
	return text
}

func TestAMapHoldsThePredictionAtEachCell(t *testing.T) {
	t.Chdir(t.TempDir())
	table := valleyStations(false)
	text := succeed(t, "predict - --map 10.3:11.5:4,46.8:47.4:3 --map-dates 2024-03-03,2024-03-04 --quantiles 0.5"+alpine, table)
	if err := os.WriteFile("at.csv", []byte(text), 0o600); err != nil || strings.Count(text, "\n") != 25 || !strings.Contains(text, "\n11.5,47.4,2024-03-04T00:00:00Z,") {
		t.Fatal(text, err)
	}
	cells, points := columnsOf(t, text), columnsOf(t, succeed(t, "predict - --at at.csv --quantiles 0.5"+alpine, table))
	for _, name := range []string{"reading", "sd", "lower", "upper", "quantile_0.5"} {
		if !slices.EqualFunc(cells[name], points[name], func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) || len(cells[name]) != 24 {
			t.Errorf("%s is %v on the map, and %v at its points", name, cells[name], points[name])
		}
	}
	// The file is CF NetCDF, so it reads as data.
	succeed(t, "predict - --map 10.3:11.5:4,46.8:47.4:3 --map-times 2024-03-04,2 --out map.nc"+alpine, table)
	if back := columnsOf(t, succeed(t, "prepare map.nc", "")); !slices.Equal(back["value"], cells["reading"]) && !slices.Equal(back["reading"], cells["reading"]) {
		t.Errorf("map.nc holds %v", back)
	}
	// Without a grid it covers the stations, with cells that are nearly square.
	whole := columnsOf(t, succeed(t, "predict - --map-times 0"+alpine, table))
	if x, y := whole["longitude"], whole["latitude"]; x[0] != 10.6 || x[len(x)-1] != 11 || y[0] != 46.9 || len(x) != 56*61 {
		t.Errorf("%d cells from (%v, %v)", len(x), x[0], y[0])
	}
}

func TestAMapFollowsTheTerrain(t *testing.T) {
	terrain, _ := filepath.Abs("../../test/files/geotiff/utm.tif")
	line := "predict - --map 10.4:13.4:4,46.7:47.5:2 --ahead 1 --json --raster elevation=" + terrain + alpine
	for _, c := range []struct {
		use     string
		heights bool
	}{{" --regress elevation", true}, {" --regress elevation", false}, {" --covariates elevation", true}} {
		var m struct {
			X, Y    []float64
			Layers  []struct{ Values []*float64 }
			Notices []struct{ Code string }
		}
		if err := json.Unmarshal([]byte(succeed(t, line+c.use, valleyStations(c.heights))), &m); err != nil || m.Notices[0].Code != "cells-off-raster" {
			t.Fatal(c, m, err)
		}
		for i, v := range m.Layers[0].Values {
			if x, y := m.X[i%4], m.Y[i/4]; (v == nil) != (x > 12) || v != nil && math.Abs(*v-20+0.01*heightAt(x, y)) > 1e-3 {
				t.Errorf("%+v: the cell at (%v, %v) is wrong", c, x, y)
			}
		}
	}
	inFeet := strings.NewReplacer(",10", ",34", ",11", ",37").Replace
	var table string
	for row := range strings.Lines(valleyStations(true)) {
		last := strings.LastIndex(row, ",")
		table += row[:last] + inFeet(row[last:])
	}
	if out := succeed(t, line+" --regress elevation", table); !strings.Contains(out, "raster-disagrees") {
		t.Error("heights in another unit went unnoticed")
	}
}

func TestAMapAcrossTheDateLineAndOnAPlane(t *testing.T) {
	for table, want := range map[string][]string{
		"lon,lat,t,v\n179.5,0,1,1\n-179.5,0,1,3\n180,1,1,2\n": {"179.5:-179.5:3,0:0:1", "longitude"},
		"x,y,t,v\n179.5,0,1,1\n180.5,0,1,3\n180,1,1,2\n":      {"179.5:180.5:3,0:0:1", "x"},
	} {
		cells := columnsOf(t, succeed(t, "predict - --value v --map "+want[0]+strings.Replace(alpine, "range=50", "range=0.6", 1), table))
		if !slices.Equal(cells[want[1]], []float64{179.5, 180, 180.5}) || math.Abs(cells["reading"][2]-3) > 0.05 {
			t.Errorf("%s: %v", want[0], cells)
		}
	}
}

func TestMapRefusalsNameTheCause(t *testing.T) {
	for flags, want := range map[string]string{
		"--map 10:11:3":                                         "west:east:count",
		"--map 10:11:3,46:47:3":                                 "needs its times",
		"--map 10:11:3,47:46:3 --ahead 1":                       "the map's y",
		"--map 10:11:3,460:470:3 --ahead 1":                     "longitude and latitude",
		"--map 10:11:2000,46:47:2000 --ahead 1":                 "2 million",
		"--out map.png --ahead 1":                               ".nc, .tif or .csv",
		"--ahead 1 --map-times 3":                               "only one of",
		"--map-dates 2024-03-01T01:00,2024-03-01T02:00":         "none of the data's time steps",
		"--map-times 1 --grid 0:1:2,0:1:2,1:1:1":                "list points",
		"--map-times 1 --raster height=../../go.mod":            "NetCDF file or a GeoTIFF",
		"--map-times 1 --raster h=../../examples/storm-1996.nc": "#NAME",
	} {
		if _, stderr, status := driftfield(t, "predict - "+flags+alpine, valleyStations(true)); status == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s: %s", flags, stderr)
		}
	}
}
