package covariance

import (
	"maps"
	"slices"

	"github.com/driftfield/driftfield/kernels"
)

// Flatten lists a model's numbers: each term's parameters in alphabetical order, and
// then the nugget.
func Flatten(model kernels.Model) []float64 {
	var flat []float64
	for _, term := range model.Terms {
		for _, name := range slices.Sorted(maps.Keys(term.Params)) {
			flat = append(flat, term.Params[name]...)
		}
	}
	return append(flat, model.Nugget)
}

// Unflatten returns a model shaped like the given one, with the numbers in flat.
func Unflatten(like kernels.Model, flat []float64) kernels.Model {
	model := like.Clone()
	for _, term := range model.Terms {
		for _, name := range slices.Sorted(maps.Keys(term.Params)) {
			flat = flat[copy(term.Params[name], flat):]
		}
	}
	model.Nugget = flat[0]
	return model
}
