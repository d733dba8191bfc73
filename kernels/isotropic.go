package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/radial"
)

// isotropic returns the form of a formula in s² = |h − u·velocity|²/range² and |u|.
// The formula has partial derivatives by so many shapes.
func isotropic(p Params, dim, shapes int, formula form.Formula) form.Form {
	length := 1.0
	if p["range"] != nil {
		length = p.scalar("range")
	}
	return form.NewIsotropic(form.NewFrame(dim, length, p["velocity"], nil), p.scalar("variance"), shapes, formula)
}

// jet returns a table's value, and also its derivatives by q and by its first shape
// parameter if the caller asked for partials.
func jet(table *radial.Table, q float64, partials []float64) (value, slope, byShape float64) {
	if partials == nil {
		return table.At(q), 0, 0
	}
	value, slope, byShape, _ = table.Jet(q)
	return value, slope, byShape
}

// power returns xᵖ and its derivative by p, for x ≥ 0.
func power(x, p float64) (value, byExponent float64) {
	if x == 0 {
		return 0, 0
	}
	log := math.Log(x)
	value = math.Exp(p * log)
	return value, value * log
}
