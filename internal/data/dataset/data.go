// Package dataset describes a data set: its observations, their units and sites, and the recipe that prepared them.
// Package read makes a [Set] from a file, and package prepare carries out a [Recipe] and undoes it.
package dataset

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// MaxObservations is the most rows that a data set may have.
const MaxObservations = 2_000_000

// Data is a list of observations at planar coordinates.
// Y is empty in one dimension, and Z in one or two.
type Data struct {
	X, Y, Z, T, Value []float64
	// Covariates holds further columns by name, for the mean.
	Covariates map[string]wire.Floats
	// Censored marks the readings that are known only to be at most their Value. It may be nil.
	Censored []bool
	// Recorded holds the values as they were read, where a recipe has put limits in the place of some.
	Recorded []float64
}

// Len returns the number of observations.
func (d Data) Len() int { return len(d.X) }

// Dim returns the number of spatial dimensions.
func (d Data) Dim() int {
	switch {
	case len(d.Z) > 0:
		return 3
	case len(d.Y) > 0:
		return 2
	}
	return 1
}

// Validate checks that there are observations, that the columns match and that every number is finite.
func (d Data) Validate() error {
	if err := d.ValidatePoints("data"); err != nil {
		return err
	}
	return cmp.Or(checkColumn("data", "value", d.Value, d.Len()), d.checkCensoring())
}

// ValidatePoints is Validate for places and times without values. Errors call them by the given name.
func (d Data) ValidatePoints(name string) error {
	switch {
	case d.Len() == 0:
		return fault.BadData.Errorf("%s.x is missing or empty: give arrays of equal length for x, y and t", name)
	case d.Len() > MaxObservations:
		return fault.TooLarge.Errorf("%s has %d rows and the limit is 2 million: take a shorter period or a smaller region",
			name, d.Len())
	case len(d.Z) > 0 && len(d.Y) == 0:
		return fault.BadData.Errorf("%s has z but no y: two dimensions are called x and y", name)
	}
	for i, column := range [][]float64{d.X, d.Y, d.Z}[:d.Dim()] {
		if err := checkColumn(name, "xyz"[i:i+1], column, d.Len()); err != nil {
			return err
		}
	}
	for _, covariate := range slices.Sorted(maps.Keys(d.Covariates)) {
		if err := checkColumn(name, "covariates."+covariate, d.Covariates[covariate], d.Len()); err != nil {
			return err
		}
	}
	return checkColumn(name, "t", d.T, d.Len())
}

func checkColumn(owner, name string, column []float64, length int) error {
	if len(column) != length {
		return fault.BadData.Errorf("%s.%s has %d entries but %s.x has %d: they must be equally long",
			owner, name, len(column), owner, length)
	}
	for i, v := range column {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fault.BadData.Errorf("%s.%s[%d] is %v: every number must be finite, so leave out the rows that are missing", owner, name, i, v)
		}
	}
	return nil
}

// Rows returns a copy of the observations at the given positions.
func (d Data) Rows(at []int32) Data {
	picked := Data{
		X: Pick(d.X, at), Y: Pick(d.Y, at), Z: Pick(d.Z, at), T: Pick(d.T, at), Value: Pick(d.Value, at),
		Covariates: maps.Clone(d.Covariates), Censored: Pick(d.Censored, at), Recorded: Pick(d.Recorded, at),
	}
	for name, column := range d.Covariates {
		picked.Covariates[name] = Pick(column, at)
	}
	return picked
}

// RowsWhere lists the positions of the observations that are wanted.
func (d Data) RowsWhere(wanted func(i int) bool) (rows []int32) {
	for i := range d.Len() {
		if wanted(i) {
			rows = append(rows, int32(i))
		}
	}
	return rows
}

// Place returns the coordinates of an observation, with 0 for those that it lacks and for the time.
func (d *Data) Place(i int) form.Point {
	p := form.Point{X: d.X[i]}
	if len(d.Y) > 0 {
		p.Y = d.Y[i]
	}
	if len(d.Z) > 0 {
		p.Z = d.Z[i]
	}
	return p
}

// PlaceOnMap returns the x and y of an observation.
func (d Data) PlaceOnMap(i int) [2]float64 {
	p := d.Place(i)
	return [2]float64{p.X, p.Y}
}

// Points returns the places and times.
func (d Data) Points() []form.Point {
	points := make([]form.Point, d.Len())
	for i := range points {
		points[i] = d.Place(i)
		points[i].T = d.T[i]
	}
	return points
}

// Places groups the observations by their coordinates.
func (d Data) Places() design.Places { return design.FindPlaces(d.Len(), d.Place) }

// Pick returns the entries at the given rows, or nil for a column that is absent.
func Pick[T any](column []T, rows []int32) []T {
	if len(column) == 0 {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}

// Regressors returns the columns that a regression or a mean can use, by name.
func (d Data) Regressors() map[string]wire.Floats {
	columns := map[string]wire.Floats{"x": d.X, "y": d.Y, "z": d.Z, "t": d.T}
	maps.Copy(columns, d.Covariates)
	maps.DeleteFunc(columns, func(_ string, column wire.Floats) bool { return len(column) == 0 })
	return columns
}
