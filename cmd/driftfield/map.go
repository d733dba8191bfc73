package main

import (
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/raster"
	"github.com/driftfield/driftfield/internal/data/rasterfile"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

// mapFlags turns predict into a map.
type mapFlags struct {
	grid, out    string
	times, dates []any
}

func defineMap(flags *flag.FlagSet) *mapFlags {
	m := &mapFlags{}
	flags.StringVar(&m.grid, "map", "", "predict on a regular `GRID`, given as west:east:count,south:north:count, in degrees where the data were")
	flags.StringVar(&m.out, "out", "", "write the map to this `FILE`: .nc, .tif or .csv; without --map it covers the data")
	listFlag(flags, "map-dates", &m.dates, "map every time step between two `DATES`, as in 2024-03-01,2024-03-07")
	listFlag(flags, "map-times", &m.times, "map just these `TIMES`: dates, or values of t")
	return m
}

func (m *mapFlags) given() bool {
	return m.grid != "" || m.out != "" || m.times != nil || m.dates != nil
}

// settle checks the flags and puts them in the request, before any slow work.
func (m *mapFlags) settle(where *targetFlags, request object) (format rasterfile.Format, err error) {
	extension := ".csv"
	if m.out != "" {
		extension = strings.ToLower(filepath.Ext(m.out))
	}
	known := slices.IndexFunc(rasterfile.Formats, func(f rasterfile.Format) bool { return slices.Contains(f.Extensions, extension) })
	switch axes := strings.Split(m.grid, ","); {
	case where.given():
		return format, misuse("--grid and --at list points, which a map does not take: give its grid with --map")
	case known < 0:
		return format, misuse("--out is %q, but must end in .nc, .tif or .csv", m.out)
	case m.grid != "":
		for i, axis := range axes {
			numbers, err := parseNumbers(axis, ":")
			if err != nil || len(numbers) != 3 || len(axes) != 2 {
				return format, misuse("--map is %q, but must be west:east:count,south:north:count, such as -11:-5:61,51:56:51", m.grid)
			}
			request["xy"[i:i+1]] = numbers
		}
	}
	ways := 0
	for name, list := range map[string][]any{"times": m.times, "dates": m.dates} {
		if list != nil {
			request[name], ways = list, ways+1
		}
	}
	if ways > 1 || ways == 1 && request["ahead"] != nil {
		return format, misuse("a map takes only one of --ahead, --map-dates and --map-times")
	}
	return rasterfile.Formats[known], nil
}

// run is the command predict, for a map.
func (m *mapFlags) run(s *session, source *dataFlags, model *modelFlags, where *targetFlags, request object) error {
	format, err := m.settle(where, request)
	if err != nil {
		return err
	}
	data, err := loadConditions(s, source, model, request)
	if err != nil {
		return err
	}
	if m.times == nil && m.dates == nil && request["ahead"] == nil && data.Summary.Times > 1 {
		return misuse("a map needs its times: give --ahead, --map-dates or --map-times")
	}
	if request["rasters"], err = source.rasters.over(s, cornersOf(request, data), data.Units); err != nil {
		return err
	}
	message, err := wire.Encode(request)
	if err != nil {
		return err
	}
	result, err := engine.Call(s.ctx, engine.Local(s.status.show), "map", message)
	if s.status.clear(); err != nil {
		return err
	}
	return m.present(s, result.(raster.Raster), format)
}

// cornersOf returns the data's places and the edges of the map, in the data's coordinates.
func cornersOf(request object, data dataset.Exchange) dataset.Data {
	const steps = 16
	at := dataset.Data{X: slices.Clone(data.X), Y: slices.Clone(data.Y)}
	x, _ := request["x"].([]float64)
	y, _ := request["y"].([]float64)
	for i := 0; x != nil && i < (steps+1)*(steps+1); i++ {
		width := x[1] - x[0]
		if width < 0 {
			width += 360
		}
		east, north, _ := data.Units.FromLonLat(x[0]+width*float64(i%(steps+1))/steps, y[0]+(y[1]-y[0])*float64(i/(steps+1))/steps)
		at.X, at.Y = append(at.X, east), append(at.Y, north)
	}
	return at
}

func (m *mapFlags) present(s *session, r raster.Raster, format rasterfile.Format) error {
	s.status.warn(r.Warnings)
	var contents []byte
	var err error
	if m.out != "" || !s.asJSON {
		contents, err = format.Write(r)
	}
	if err == nil && m.out != "" {
		err = os.WriteFile(m.out, contents, 0o666)
		contents = nil
	}
	if err != nil {
		return err
	}
	if !s.asJSON {
		_, err = s.stdout.Write(contents)
		return err
	}
	return show(s, withNulls(r), func(io.Writer, any) {})
}

// withNulls spells a blank cell as JSON can.
func withNulls(r raster.Raster) any {
	type layer struct {
		raster.Layer
		Values []*float64 `json:"values"`
	}
	var layers []layer
	for _, l := range r.Layers {
		values := make([]*float64, len(l.Values))
		for i := range values {
			if !math.IsNaN(l.Values[i]) {
				values[i] = &l.Values[i]
			}
		}
		layers = append(layers, layer{l, values})
	}
	return struct {
		raster.Raster
		Layers []layer `json:"layers"`
	}{r, layers}
}
