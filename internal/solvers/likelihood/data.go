package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Trend is the form of the mean: a known number, or else an unknown constant plus unknown
// multiples of any covariates, estimated by generalised least squares.
type Trend struct {
	Known      *float64
	Covariates []Covariate
}

// Covariate is a named column, with a number for each observation.
type Covariate struct {
	Name   string
	Values []float64
}

// Data is a set of observations, ready for any method.
type Data struct {
	*Layout
	// Columns holds the values less their least-squares trend. If the mean is estimated,
	// the regressors follow: a column of ones, and the covariates made orthonormal to it
	// and to each other, which keeps the digits of a covariate that lies far from 0.
	Columns [][]float64

	names []string
	// removed is the trend that was taken out, and basis[k] is regressor k. Both are
	// multiples of the constant and of each covariate.
	removed []float64
	basis   [][]float64
	// For censored data, centre is the contrast of the last best mean, from which the next search starts.
	centre []float64
}

const maxCovariates = 20

// NewData prepares observations.
func NewData(layout *Layout, values []float64, trend Trend) (*Data, error) {
	n, count := float64(len(values)), len(trend.Covariates)+1
	d := &Data{Layout: layout, Columns: [][]float64{slices.Clone(values)}, removed: make([]float64, count)}
	if trend.Known != nil {
		d.removed[0] = *trend.Known
		floats.AddConst(-*trend.Known, d.Columns[0])
		return d, nil
	}
	if count-1 > maxCovariates {
		return nil, fault.TooLarge.Errorf("the mean has %d covariates and the limit is %d: regress the others out beforehand", count-1, maxCovariates)
	}
	for k, c := range slices.Concat([]Covariate{{Values: slices.Repeat([]float64{1}, len(values))}}, trend.Covariates) {
		column, recipe := slices.Clone(c.Values), make([]float64, count)
		recipe[k] = 1
		d.project(column, recipe)
		size := floats.Norm(column, 2) / math.Sqrt(n)
		if k == 0 {
			size = 1
		} else if d.names = append(d.names, c.Name); !(size > 1e-11*floats.Norm(c.Values, 2)/math.Sqrt(n)) {
			return nil, fault.BadData.Errorf("the covariate %q is constant, or a combination of those before it: leave it out of the mean", c.Name)
		}
		floats.Scale(1/size, column)
		floats.Scale(1/size, recipe)
		d.Columns, d.basis = append(d.Columns, column), append(d.basis, recipe)
	}
	d.project(d.Columns[0], d.removed)
	floats.Scale(-1, d.removed)
	return d, nil
}

// project removes the regressors so far from a column, and notes in recipe what it added.
// The second pass removes what rounding left.
func (d *Data) project(column, recipe []float64) {
	for range 2 {
		for k, regressor := range d.Columns[1:] {
			share := floats.Dot(column, regressor) / float64(len(column))
			floats.AddScaled(column, -share, regressor)
			floats.AddScaled(recipe, -share, d.basis[k])
		}
	}
}

// EstimatesMean reports whether the mean is unknown.
func (d *Data) EstimatesMean() bool { return len(d.Columns) > 1 }
