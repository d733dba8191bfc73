package param

import (
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// No parameter lies beyond these, which keeps their squares and products finite.
const smallest, largest = 1e-60, 1e60

// roundingSlack is how far below 0 an eigenvalue may lie, relative to the largest.
// It admits a matrix of low rank that was printed to six digits.
const roundingSlack = 1e-5

// Check returns an error that names the parameter, its value and the rule it breaks.
func (p Spec) Check(values []float64, dim int) error {
	if len(values) != p.Size(dim) {
		want := map[Kind]string{
			Scalar: "one number",
			Vector: fmt.Sprintf("a list of %d, one for each dimension of space", dim),
			Matrix: fmt.Sprintf("a %d × %d matrix", dim, dim),
		}
		return fault.BadModel.Errorf("%s is %v, but must be %s", p.Name, values, want[p.Kind])
	}
	for _, v := range values {
		if !(math.Abs(v) <= largest) {
			return fault.BadModel.Errorf("%s holds %v, but must be finite and at most %g in size", p.Name, v, largest)
		}
	}
	switch p.Kind {
	case Scalar:
		if rule := p.Domain.broken(values[0], dim); rule != "" {
			return fault.BadModel.Errorf("%s is %v, but must be %s", p.Name, values[0], rule)
		}
	case Matrix:
		return p.checkMatrix(values, dim)
	}
	return nil
}

func (d Domain) broken(v float64, dim int) (rule string) {
	switch {
	case d.AtLeastDimension && v < float64(dim):
		return fmt.Sprintf("at least the dimension of space, d = %d; below that the covariance is not valid", dim)
	case d.Open && v <= d.Min:
		return fmt.Sprintf("greater than %v", d.Min)
	case d.Open && v < d.Min+smallest:
		return fmt.Sprintf("at least %v", d.Min+smallest)
	case v < d.Min:
		return fmt.Sprintf("at least %v", d.Min)
	case v > d.Max:
		return fmt.Sprintf("at most %v", d.Max)
	}
	return ""
}

func (p Spec) checkMatrix(m []float64, dim int) error {
	eigenvalues, _ := form.Eigen(m, dim)
	top, bottom := eigenvalues[0], eigenvalues[dim-1]
	for i := range dim {
		for j := range i {
			if above, below := m[j*dim+i], m[i*dim+j]; math.Abs(above-below) > 1e-9*max(top, -bottom) {
				return fault.BadModel.Errorf("%s has %v above its diagonal and %v below, but must be symmetric", p.Name, above, below)
			}
		}
	}
	if bottom < -roundingSlack*top {
		return fault.BadModel.Errorf("%s has the eigenvalue %.3g, but must be positive semi-definite: "+
			"raise its diagonal or shrink its other entries", p.Name, bottom)
	}
	return nil
}
