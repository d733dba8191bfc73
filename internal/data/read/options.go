package read

import (
	"cmp"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Options says how to read a file. Whatever is left out is worked out from the file, or asked.
type Options struct {
	X           string  `json:"x"`                  // the column of the longitude or x
	Y           *string `json:"y"`                  // the column of the latitude or y, or "" for places on a line
	Z           *string `json:"z"`                  // the column of a third coordinate, or "" for none
	Time        string  `json:"time"`               // one column, or several, as in "year+month+day"
	Value       string  `json:"value"`              // the column of the measurements
	Site        *string `json:"site"`               // the column that names the places, or "" for none
	Coordinates string  `json:"coordinates"`        // "auto" projects columns that are named as longitude and latitude to km
	DateOrder   string  `json:"dateOrder"`          // the order of the parts of a date such as 03/04/05
	Decimal     string  `json:"decimal"`            // the decimal mark
	TimeUnit    string  `json:"timeUnit"`           // what dates are counted in, or what plain numbers stand for
	ValueUnit   string  `json:"valueUnit"`          // the unit of the values, in place of any in the file; it converts nothing
	Encoding    string  `json:"encoding,omitempty"` // that of a file which is not Unicode, such as "shift_jis"

	// A table of stations and their coordinates, for a wide table or one that only names them.
	// The options x, y, z and site then name its columns.
	Sites []byte `json:"sites"`
	Key   string `json:"key,omitempty"` // the column of the table that is looked up in the file of sites

	// Keeps only the rows that have these values in these columns, as { level: 500 } does. The value "all" keeps every row, as repeats.
	Select map[string]any `json:"select,omitempty"`
	// Keeps only the places within [west, south, east, north], in degrees where the file has degrees.
	Bounds []float64 `json:"bounds,omitempty"`

	Variable   string   `json:"variable"`   // which variable to keep where the rows mix several, or "all"
	Missing    []any    `json:"missing"`    // further words and numbers that stand for a missing value
	Covariates []string `json:"covariates"` // columns to keep even at the cost of the rows that lack them; complete ones are kept anyway

	// Keeps stamps that just miss a regular step, the wobbling coordinates of a named station, unusual codes for a missing value,
	// and times that only seem to be codes, as the file has them.
	AsWritten bool `json:"asWritten,omitempty"`

	// The units of another data set. Points are read in its coordinates and its clock, with no values unless value is given.
	Like *dataset.Units `json:"like"`

	// PointsOnly reads places and times, and no values.
	PointsOnly bool `json:"-"`
	// Timeless reads places only. A request says so by an empty time.
	Timeless bool `json:"-"`
}

const (
	planar     = "planar"
	geographic = "geographic"
)

func (o Options) validate() error {
	var units []string
	for _, unit := range dataset.TimeUnits {
		units = append(units, unit.Name)
	}
	if b := o.Bounds; b != nil && (len(b) != 4 || !(b[1] <= b[3]) || math.IsNaN(b[0]+b[2])) {
		return fault.BadOption.Optionf("bounds", "must be four numbers: west, south, east and north, with the south below the north")
	}
	return cmp.Or(
		fault.OneOf("encoding", o.Encoding, append([]string{table.Western}, locale.Encodings...)...),
		fault.OneOf("coordinates", o.Coordinates, "auto", planar, geographic),
		fault.OneOf("dateOrder", o.DateOrder, table.DateOrders()...),
		fault.OneOf("decimal", o.Decimal, ".", ","),
		fault.OneOf("timeUnit", o.TimeUnit, units...),
		dataset.CheckValueUnit(o.ValueUnit),
	)
}
