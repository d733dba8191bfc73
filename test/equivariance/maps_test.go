package equivariance

import (
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/internal/operations/intake"
)

// terrain is a raster that reaches past every sample, at two times.
func terrain(u units) object {
	var values []float64
	for _, v := range []float64{1, 4, 2, 8, 5, 7, 3, 6} {
		values = append(values, u.value.to(v))
	}
	side := []float64{u.space.to(-20), u.space.to(20)}
	return object{"x": side, "y": side, "t": []float64{u.time.to(-100), u.time.to(100)}, "layers": []object{{"name": "height", "values": values}}}
}

func aboutMaps() []question {
	frame := fields{"x": place, "y": place, "t": moment}
	all := []question{
		ask("map", "on its own cells", grid, frame, theModel, fixed(object{"ahead": 1})),
		ask("map", "between two times", panel, frame, theModel, func(u units) object {
			return object{"x": []float64{u.space.to(0), u.space.to(1), 3}, "y": []float64{u.space.to(1), u.space.to(1), 1}, "dates": []float64{u.time.to(2.5), u.time.to(4.5)}}
		}),
		{"sampleRaster", "at stations", func(_ *testing.T, u units) object { return object{"raster": terrain(u), "at": u.data(panel)} }, fields{"values": level}, computed},
	}
	return append(all, question{"readRaster", "of what was written", func(t *testing.T, u units) object {
		message, _ := wire.Encode(object{"raster": terrain(u), "format": "netcdf"})
		file, err := engine.Call(t.Context(), engine.Local(nil), "writeRaster", message)
		if err != nil {
			t.Fatal(err)
		}
		return object{"bytes": file.(intake.RasterFile).Bytes}
	}, frame.with(fields{"layers.values": level}), computed})
}
