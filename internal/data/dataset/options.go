package dataset

import (
	"errors"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/data/table"
)

// Options says how to read a file. Whatever is left out is worked out from the file, or asked.
// Y, Z and Site may point to "" to say that there is no such column.
type Options struct {
	X           string  `json:"x"`
	Y           *string `json:"y"`
	Z           *string `json:"z"`
	Time        string  `json:"time"`
	Value       string  `json:"value"`
	Site        *string `json:"site"`
	Coordinates string  `json:"coordinates"`
	DateOrder   string  `json:"dateOrder"`
	Decimal     string  `json:"decimal"`
	TimeUnit    string  `json:"timeUnit"` // what dates are counted in, or what plain numbers stand for

	// Sites is a table of stations and their coordinates, for a file that has only their names.
	// X, Y, Z and Site then name its columns.
	Sites []byte `json:"sites"`

	Variable   string   `json:"variable"`   // which to keep of those that the rows mix
	Missing    []any    `json:"missing"`    // further words and numbers that stand for a missing value
	Covariates []string `json:"covariates"` // columns to keep even at the cost of the rows that lack them

	// Like is the units of another data set, whose projection and clock this one is to share.
	// Unless Value is given, it implies PointsOnly.
	Like *Units `json:"like"`

	// PointsOnly reads places and times, and no values.
	PointsOnly bool `json:"-"`
}

const (
	planar     = "planar"
	geographic = "geographic"
)

func (o Options) validate() error {
	var units []string
	for _, unit := range timeUnits {
		units = append(units, unit.name)
	}
	return errors.Join(
		oneOf("coordinates", o.Coordinates, "auto", planar, geographic),
		oneOf("dateOrder", o.DateOrder, table.DateOrders()...),
		oneOf("decimal", o.Decimal, ".", ","),
		oneOf("timeUnit", o.TimeUnit, units...),
	)
}

func oneOf(option, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s must be one of %s, not %q", option, table.Quoted(allowed), value)
}
