// Package likelihood computes Gaussian log-likelihoods and their gradients: exactly, by
// a window of time steps, or by the grouped Vecchia approximation.
package likelihood

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/kernels"
)

// Likelihood evaluates models on one data set, under one plan of conditioning.
type Likelihood interface {
	// Evaluate returns the sums of a model. Given contrasts, each a combination c of the
	// data's columns, it also returns the gradient of LogDet + Σ cᵀ·Gram·c.
	Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error)
}

// Sums are the two parts of a Gaussian log density, for the covariance K that a method implies.
type Sums struct {
	LogDet   float64
	Gram     []float64 // YᵀK⁻¹Y in row order, for the data's columns Y
	Gradient []float64 // laid out like the θ of covariance.Model
}

func (s *Sums) add(part Sums) {
	if s.Gram == nil {
		s.Gram, s.Gradient = make([]float64, len(part.Gram)), make([]float64, len(part.Gradient))
	}
	s.LogDet += part.LogDet
	floats.Add(s.Gram, part.Gram)
	floats.Add(s.Gradient, part.Gradient)
}

// addOuter adds weight·eeᵀ to the Gram matrix, for a row e of whitened columns.
func (s *Sums) addOuter(weight float64, e []float64) {
	for a, x := range e {
		for b, y := range e {
			s.Gram[a*len(e)+b] += weight * x * y
		}
	}
}

// product returns aᵀ·Gram·b.
func (s Sums) product(a, b []float64) (sum float64) {
	for i, weight := range a {
		sum += weight * floats.Dot(s.Gram[i*len(b):][:len(b)], b)
	}
	return sum
}

// ErrSingular says that a covariance matrix would not factorise.
var ErrSingular = fault.Singular.Errorf("the covariance matrix is singular for this model, as it is when readings are " +
	"repeated or the field is very smooth: give the model a larger nugget, such as 1e-6 of its variance")

// pivotFloor is the least conditional variance, relative to the total, that can be told
// from the error of the covariance tables.
const pivotFloor = 1e-12

func (d *Data) newSums() Sums { return Sums{Gram: make([]float64, len(d.Columns)*len(d.Columns))} }
