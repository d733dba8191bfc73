package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Mean is the mean of the data, as given or as estimated. With covariates, Value is the intercept.
type Mean struct {
	Value         float64       `json:"value"`
	Estimated     bool          `json:"estimated"`
	StandardError float64       `json:"standardError,omitempty"`
	Coefficients  []Coefficient `json:"coefficients,omitempty"`
}

// Coefficient is the change in the mean for each unit of a covariate.
type Coefficient struct {
	Name          string  `json:"name"`
	Value         float64 `json:"value"`
	StandardError float64 `json:"standardError"`
}

// Value is a log-likelihood, with the mean at its best.
type Value struct {
	LogLikelihood float64
	Mean          Mean
	// MeanRoot is R, where RᵀR is the sampling covariance of the intercept and the coefficients.
	MeanRoot [][]float64
	// Contrasts make Evaluate return the gradient of −2·LogLikelihood at the same model.
	Contrasts [][]float64

	gram     []float64
	censored bool
}

// Value completes the sums. The restricted likelihood is the density integrated over the
// mean's coefficients: for regressors X it adds −½·log|XᵀK⁻¹X|, and has one 2π fewer for each.
// The log-likelihood is NaN if the sums do not determine the mean.
func (d *Data) Value(s Sums, restricted bool) Value {
	p := len(d.Columns) - 1
	deviance := float64(len(d.Points))*math.Log(2*math.Pi) + s.LogDet + s.Gram[0]

	// Factoring XᵀK⁻¹X = UᵀU leaves U⁻ᵀXᵀK⁻¹y and U⁻ᵀ beside it.
	u := linalg.New(p, 2*p+1)
	for i := range p {
		copy(u.Row(i), s.Gram[(i+1)*(p+1)+1:][:p])
		u.Set(i, p, s.Gram[i+1])
		u.Set(i, p+1+i, 1)
	}
	if !linalg.Cholesky(u, 0) {
		deviance = math.NaN()
	}
	v := Value{Contrasts: [][]float64{make([]float64, p+1)}, gram: s.Gram, censored: d.IsCensored()}
	v.Contrasts[0][0] = 1
	coefficients := slices.Clone(d.removed)
	for i := range p {
		along, direction, root := u.At(i, p), u.Row(i)[p+1:], make([]float64, p)
		for k, share := range direction {
			floats.AddScaled(root, share, d.basis[k])
		}
		deviance -= along * along
		floats.AddScaled(v.Contrasts[0][1:], -along, direction)
		floats.AddScaled(coefficients, along, root)
		if v.MeanRoot = append(v.MeanRoot, root); restricted {
			deviance += 2*math.Log(u.At(i, i)/d.basis[i][i]) - math.Log(2*math.Pi)
			v.Contrasts = append(v.Contrasts, slices.Concat([]float64{0}, direction))
		}
	}
	v.LogLikelihood, v.Mean = -deviance/2, d.describeMean(coefficients, v.MeanRoot)
	return v
}

func (d *Data) describeMean(coefficients []float64, root [][]float64) Mean {
	standardError := func(k int) (size float64) {
		for _, row := range root {
			size = math.Hypot(size, row[k])
		}
		return size
	}
	mean := Mean{Value: coefficients[0], Estimated: d.EstimatesMean(), StandardError: standardError(0)}
	for i, name := range d.names {
		mean.Coefficients = append(mean.Coefficients, Coefficient{name, coefficients[i+1], standardError(i + 1)})
	}
	return mean
}

// Miss bounds, roughly, the error in a gradient that was made with another model's
// contrasts in place of this value's own, for each unit of a parameter's logarithm.
func (v Value) Miss(contrasts [][]float64) (size float64) {
	for k, own := range v.Contrasts {
		miss := floats.SubTo(make([]float64, len(own)), own, contrasts[k])
		square := Sums{Gram: v.gram}.product(miss, miss)
		size += math.Sqrt(max(square, 0)) + square
	}
	return size
}

// At returns the log-likelihood of a model.
func (d *Data) At(ctx context.Context, l Likelihood, model kernels.Model, restricted bool) (Value, error) {
	if err := d.Allows(restricted); err != nil {
		return Value{}, err
	}
	sums, err := l.Evaluate(ctx, model, nil)
	if err != nil {
		return Value{}, err
	}
	v := d.Value(sums, restricted)
	if math.IsNaN(0 * v.LogLikelihood) {
		return Value{}, fault.Overflow.Errorf("the log-likelihood is beyond the range of a number: bring the model's variance nearer to that of the values")
	}
	return v, nil
}
