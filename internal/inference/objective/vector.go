package objective

import (
	"gonum.org/v1/gonum/floats"
)

// Axis returns the kth unit vector.
func Axis(size, k int) []float64 {
	direction := make([]float64, size)
	direction[k] = 1
	return direction
}

// Stepped returns a new vector, w + step·direction.
func Stepped(w []float64, step float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(w)), w, step, direction)
}
