// Package dataset holds observations with all that is known about them: a Set.
//
// Read (read.go) makes one from a table: it finds the columns, reads times and projects coordinates.
// Set.Prepare (prepare.go) removes trends and records a Recipe, and Recipe.Restore (restore.go) undoes it.
package dataset

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// MaxObservations is the most rows that a data set may have.
const MaxObservations = table.MaxRows

// Data is a list of observations at planar coordinates.
// Y is empty in one dimension, and Z in one or two.
type Data struct {
	X, Y, Z, T, Value []float64
	// Covariates holds further columns by name, for the mean.
	Covariates map[string]wire.Floats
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
	return checkColumn("data", "value", d.Value, d.Len())
}

// ValidatePoints is Validate for places and times without values. Errors call them by the given name.
func (d Data) ValidatePoints(name string) error {
	switch {
	case d.Len() == 0:
		return fmt.Errorf("%s.x is missing or empty: give arrays of equal length for x, y and t", name)
	case d.Len() > MaxObservations:
		return fmt.Errorf("%s has %d rows and the limit is 2 million: take a shorter period or a smaller region",
			name, d.Len())
	case len(d.Z) > 0 && len(d.Y) == 0:
		return fmt.Errorf("%s has z but no y: two dimensions are called x and y", name)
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

var errNotFinite = errors.New("every number must be finite, so leave out the rows that are missing")

func checkColumn(owner, name string, column []float64, length int) error {
	if len(column) != length {
		return fmt.Errorf("%s.%s has %d entries but %s.x has %d: they must be equally long",
			owner, name, len(column), owner, length)
	}
	for i, v := range column {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("%s.%s[%d] is %v: %w", owner, name, i, v, errNotFinite)
		}
	}
	return nil
}

// rows returns a copy of the observations at the given positions.
func (d Data) rows(at []int32) Data {
	picked := Data{pick(d.X, at), pick(d.Y, at), pick(d.Z, at), pick(d.T, at), pick(d.Value, at), maps.Clone(d.Covariates)}
	for name, column := range d.Covariates {
		picked.Covariates[name] = pick(column, at)
	}
	return picked
}

// rowsWhere lists the positions of the observations that are wanted.
func (d Data) rowsWhere(wanted func(i int) bool) (rows []int32) {
	for i := range d.Len() {
		if wanted(i) {
			rows = append(rows, int32(i))
		}
	}
	return rows
}

// place returns the coordinates of an observation, with 0 for those that it lacks.
func (d Data) place(i int) (place [3]float64) {
	for axis, column := range [...][]float64{d.X, d.Y, d.Z} {
		if len(column) > 0 {
			place[axis] = column[i]
		}
	}
	return place
}

// PlaceOnMap returns the x and y of an observation.
func (d Data) PlaceOnMap(i int) [2]float64 {
	place := d.place(i)
	return [2]float64(place[:2])
}

// Points returns the places and times.
func (d Data) Points() []form.Point {
	points := make([]form.Point, d.Len())
	for i := range points {
		points[i] = form.Point{X: d.X[i], T: d.T[i]}
	}
	for i, y := range d.Y {
		points[i].Y = y
	}
	for i, z := range d.Z {
		points[i].Z = z
	}
	return points
}

// pick returns the entries at the given rows, or nil for a column that is absent.
func pick[T any](column []T, rows []int32) []T {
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
