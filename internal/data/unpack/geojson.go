package unpack

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/table"
)

// feature is a feature of GeoJSON, or a collection of them.
type feature struct {
	Features   []feature
	CRS        struct{ Properties struct{ Name string } }
	Properties map[string]json.RawMessage
	Geometry   *struct {
		Type        string
		Coordinates json.RawMessage
	}
}

func jsonText(file []byte) []byte { return bytes.TrimLeft(file, "\ufeff \t\r\n") }

func isGeoJSON(file []byte) bool {
	const start = 1 << 16
	text := jsonText(file[:min(len(file), start)])
	return bytes.HasPrefix(text, []byte("{")) && bytes.Contains(text, []byte(`"Feature`))
}

// readFeatures takes a collection, or one feature after another. It also reports whether their coordinates are degrees.
func readFeatures(file []byte) (features []feature, inDegrees bool, err error) {
	decoder, inDegrees := json.NewDecoder(bytes.NewReader(jsonText(file))), true
	for {
		var f feature
		switch err := decoder.Decode(&f); {
		case err == io.EOF:
			return features, inDegrees, nil
		case err != nil:
			return nil, false, fault.BadFile.Errorf("the GeoJSON is damaged or incomplete after %d bytes: download or save it again", decoder.InputOffset())
		case f.Geometry != nil || f.Features == nil && len(features) > 0:
			features = append(features, f)
		default:
			features = append(features, f.Features...)
		}
		if system := f.CRS.Properties.Name; system != "" && !strings.Contains(system, "CRS8") {
			code, _ := strconv.Atoi(system[strings.LastIndex(system, ":")+1:])
			inDegrees = table.NamesDegrees(code)
		}
	}
}

// position is empty for a feature without a place.
func (f feature) position(number int) (position []float64, err error) {
	if f.Geometry == nil {
		return nil, nil
	}
	var points [][]float64
	if json.Unmarshal(f.Geometry.Coordinates, &points) == nil && len(points) == 1 && f.Geometry.Type == "MultiPoint" {
		return points[0], nil
	}
	if f.Geometry.Type != "Point" || json.Unmarshal(f.Geometry.Coordinates, &position) != nil {
		return nil, fault.BadFile.Errorf("feature %d of the GeoJSON is a %.30q, and only points can be read: export the centroids", number, f.Geometry.Type)
	}
	return position, nil
}

// pointsAsCSV gives a row for each feature, with its coordinates and its properties.
func pointsAsCSV(file []byte) ([]byte, error) {
	features, inDegrees, err := readFeatures(file)
	if err != nil {
		return nil, err
	}
	if len(features) == 0 {
		return nil, fault.BadFile.Errorf("the GeoJSON has no features: it needs a point for each observation")
	}
	positions, axes, columns := make([][]float64, len(features)), 2, map[string]int{}
	for i, f := range features {
		if positions[i], err = f.position(i + 1); err != nil {
			return nil, err
		}
		if at := positions[i]; len(at) >= 2 {
			axes, inDegrees = max(axes, min(len(at), 3)), inDegrees && math.Abs(at[0]) <= 360 && math.Abs(at[1]) <= 90
		}
		for name := range f.Properties {
			columns[name] = 0
		}
	}
	names := []string{"x", "y", "elevation"}
	if inDegrees {
		names = []string{"longitude", "latitude", "elevation"}
	}
	names = append(names[:axes], slices.Sorted(maps.Keys(columns))...)
	var g grid
	for column, name := range names {
		g.put(column, name)
		columns[name] = column // a property takes the entry of an axis that it is named after
	}
	g.endRow(1)
	for i, f := range features {
		if len(positions[i]) == 0 {
			g.put(0, "NA")
		}
		for axis, coordinate := range positions[i][:min(len(positions[i]), axes)] {
			g.put(axis, strconv.FormatFloat(coordinate, 'g', -1, 64))
		}
		for _, name := range slices.Sorted(maps.Keys(f.Properties)) {
			text := string(f.Properties[name])
			_ = json.Unmarshal(f.Properties[name], &text) // what is no string stays as it is written
			g.put(columns[name], text)
		}
		g.endRow(i + 2)
	}
	return g.csv(table.MaxBytes)
}
