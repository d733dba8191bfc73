package read

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
)

// exampleFile is the layout of the files in examples/: a daily series for each station.
type exampleFile struct {
	dataset.Source
	Variable, Unit, FirstDay, Coordinates string

	Preparation  string // the usual one of Preparations
	Preparations map[string]dataset.Preparation
	Stations     []exampleStation
}

type exampleStation struct {
	Name                string
	Longitude, Latitude float64
	Elevation           *float64
	Values              []*float64 // null where missing
	Hundredths          []int32    // of a knot, in place of Values
}

// paperKnot is the m/s in a knot under which the data match those of Ma (arXiv:2511.07959).
// A knot is 0.5144 m/s; the difference scales the square roots by 1.0003.
const paperKnot = 0.5148

// IsExample tells the files in examples/ from tables, and from other JSON.
func IsExample(file []byte) bool {
	return bytes.HasPrefix(file, []byte("{")) && bytes.Contains(file, []byte(`"firstDay"`)) && bytes.Contains(file, []byte(`"stations"`))
}

// Example reads one of the files in examples/, and prepares it in one of the ways that the file lists.
// The preparation "" is the usual one, and "none" leaves the values as they are. t counts days from 1.
func Example(file []byte, preparation string) (dataset.Set, error) {
	var e exampleFile
	if err := json.Unmarshal(file, &e); err != nil || len(e.Stations) == 0 {
		return dataset.Set{}, fault.BadFile.Errorf("this is not one of the examples: other data must be a table, such as CSV, and has no named preparation")
	}
	recipe, listed := e.Preparations[cmp.Or(preparation, e.Preparation)]
	if !listed && preparation != "none" {
		return dataset.Set{}, fault.BadOption.Optionf("preparation", `must be %s or "none", not %q`, fault.Quoted(slices.Sorted(maps.Keys(e.Preparations))), preparation)
	}
	s, err := e.set()
	if err != nil {
		return dataset.Set{}, fault.BadFile.Errorf("the example's file is damaged: %w", err)
	}
	return prepare.Apply(s, recipe)
}

func (s exampleStation) on(day int) (value float64, present bool) {
	if day < len(s.Hundredths) {
		return float64(s.Hundredths[day]) / 100 * paperKnot, true
	}
	if day < len(s.Values) && s.Values[day] != nil {
		return *s.Values[day], true
	}
	return 0, false
}

// set lists the observations day by day.
func (e exampleFile) set() (dataset.Set, error) {
	days := 0
	for _, station := range e.Stations {
		days = max(days, len(station.Hundredths), len(station.Values))
	}
	s := dataset.Set{Source: &e.Source, Columns: dataset.Columns{X: "longitude", Y: "latitude", Time: "day", Value: e.Variable, Site: "station"}}
	var names []string
	var heights wire.Floats
	d := &s.Data
	for day := range days {
		for _, station := range e.Stations {
			value, present := station.on(day)
			if !present {
				s.Summary.Missing++
				continue
			}
			d.X, d.Y, d.T = append(d.X, station.Longitude), append(d.Y, station.Latitude), append(d.T, float64(day+1))
			d.Value, names = append(d.Value, value), append(names, station.Name)
			if station.Elevation != nil {
				heights = append(heights, *station.Elevation)
			}
		}
	}
	if heights != nil {
		d.Covariates = map[string]wire.Floats{"elevation": heights}
	}
	first, err := time.Parse(time.DateOnly, e.FirstDay)
	if err = cmp.Or(err, d.Validate()); err != nil {
		return dataset.Set{}, err
	}
	s.Units = dataset.Units{Time: "day", TimeOrigin: first.AddDate(0, 0, -1).Format(time.RFC3339), Value: e.Unit}
	if e.Unit == "knot" {
		s.Units.Value = "m/s"
	}
	p := d.Places()
	if e.Coordinates == planar {
		s.KeepDegrees(p)
	} else {
		s.Project(p, nil)
	}
	s.Describe(p, len(design.DistinctTimes(d.T)), names)
	s.Add(s.Summary.Notices()...)
	return s, nil
}
