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
	if p.Kind != List && len(values) != p.Size(dim) {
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
	if p.Role == Anisotropy {
		return p.checkAnisotropy(m, eigenvalues[:dim])
	}
	if bottom < -roundingSlack*top {
		return fault.BadModel.Errorf("%s has the eigenvalue %.3g, but must be positive semi-definite: "+
			"raise its diagonal or shrink its other entries", p.Name, bottom)
	}
	return nil
}

// mostElongation bounds the ratio of an anisotropy's eigenvalues, beyond which rounding hides the smallest.
const mostElongation = 1e12

// checkAnisotropy admits the determinant of a matrix that was printed to six digits.
func (p Spec) checkAnisotropy(m, eigenvalues []float64) error {
	dim, determinant, diagonal := len(eigenvalues), 1.0, 1.0
	for i, value := range eigenvalues {
		determinant, diagonal = determinant*value, diagonal*m[i*dim+i]
	}
	switch bottom := eigenvalues[dim-1]; {
	case bottom <= 0:
		return fault.BadModel.Errorf("%s has the eigenvalue %.3g, but must be positive definite: raise its diagonal or shrink its other entries", p.Name, bottom)
	case !(math.Abs(determinant-1) <= min(roundingSlack*max(1, diagonal), 0.01)):
		return fault.BadModel.Errorf("%s has the determinant %.6g, but must have 1: divide each entry by %.6g, and let the range set the size",
			p.Name, determinant, math.Pow(determinant, 1/float64(dim)))
	case eigenvalues[0] > mostElongation*bottom:
		return fault.BadModel.Errorf("%s has axes in the ratio %.3g, but the limit is %g: rescale a coordinate", p.Name, math.Sqrt(eigenvalues[0]/bottom), math.Sqrt(mostElongation))
	}
	return nil
}
