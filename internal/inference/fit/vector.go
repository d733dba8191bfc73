package fit

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// axis returns the kth unit vector.
func axis(size, k int) []float64 {
	direction := make([]float64, size)
	direction[k] = 1
	return direction
}

// stepped returns a new vector, w + step·direction.
func stepped(w []float64, step float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(w)), w, step, direction)
}

func isZero(v []float64) bool { return !slices.ContainsFunc(v, func(x float64) bool { return x != 0 }) }
