package kernels

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Kind is the shape of a parameter.
type Kind string

// The kinds of parameter.
const (
	Scalar Kind = "scalar"
	Vector Kind = "vector" // d numbers
	Matrix Kind = "matrix" // d × d numbers in row order, symmetric and positive semi-definite
)

// Parameter describes one parameter of a family or a law.
type Parameter struct {
	Name    string  `json:"name"`
	Kind    Kind    `json:"kind"`
	Symbol  string  `json:"symbol"`
	Meaning string  `json:"meaning"`
	Unit    Unit    `json:"unit"`
	Domain  Domain  `json:"domain"`  // of a scalar
	Default float64 `json:"default"` // a vector's first entry; a matrix's diagonal
	Slider  Slider  `json:"slider"`
}

// Unit gives the powers of the data's units in a parameter's unit.
type Unit struct {
	Value  int `json:"value"`
	Length int `json:"length"`
	Time   int `json:"time"`
}

// Slider is the interval worth exploring when all scales are near 1.
type Slider struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	Log bool    `json:"log"`
}

// Domain is the interval of valid values. Either end may be infinite.
type Domain struct {
	Min, Max         float64
	Open             bool // Min itself is excluded
	AtLeastDimension bool // the value must also be at least d
}

// MarshalJSON leaves out an infinite end.
func (d Domain) MarshalJSON() ([]byte, error) {
	fields := map[string]any{"open": d.Open, "atLeastDimension": d.AtLeastDimension}
	for name, end := range map[string]float64{"min": d.Min, "max": d.Max} {
		if !math.IsInf(end, 0) {
			fields[name] = end
		}
	}
	return json.Marshal(fields)
}

func (d Domain) lowest(dim int) float64 {
	if d.AtLeastDimension {
		return max(d.Min, float64(dim))
	}
	return d.Min
}

var (
	anyReal     = Domain{Min: math.Inf(-1), Max: math.Inf(1)}
	positive    = Domain{Max: math.Inf(1), Open: true}
	nonNegative = Domain{Max: math.Inf(1)}
)

// Size returns the number of values that the parameter has in dim dimensions.
func (p Parameter) Size(dim int) int {
	switch p.Kind {
	case Vector:
		return dim
	case Matrix:
		return dim * dim
	}
	return 1
}

// No parameter lies beyond these, which keeps their squares and products finite.
const smallest, largest = 1e-60, 1e60

// roundingSlack is how far below 0 an eigenvalue may lie, relative to the largest.
// It admits a matrix of low rank that was printed to six digits.
const roundingSlack = 1e-5

// Check returns an error that names the parameter, its value and the rule it breaks.
func (p Parameter) Check(values []float64, dim int) error {
	if len(values) != p.Size(dim) {
		want := map[Kind]string{
			Scalar: "one number",
			Vector: fmt.Sprintf("a list of %d, one for each dimension of space", dim),
			Matrix: fmt.Sprintf("a %d × %d matrix", dim, dim),
		}
		return fmt.Errorf("%s is %v, but must be %s", p.Name, values, want[p.Kind])
	}
	for _, v := range values {
		if !(math.Abs(v) <= largest) {
			return fmt.Errorf("%s holds %v, but must be finite and at most %g in size", p.Name, v, largest)
		}
	}
	switch p.Kind {
	case Scalar:
		if rule := p.Domain.broken(values[0], dim); rule != "" {
			return fmt.Errorf("%s is %v, but must be %s", p.Name, values[0], rule)
		}
	case Matrix:
		return checkMatrix(p.Name, values, dim)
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

func checkMatrix(name string, m []float64, dim int) error {
	eigenvalues, _ := form.Eigen(m, dim)
	top, bottom := eigenvalues[0], eigenvalues[dim-1]
	for i := range dim {
		for j := range i {
			if above, below := m[j*dim+i], m[i*dim+j]; math.Abs(above-below) > 1e-9*max(top, -bottom) {
				return fmt.Errorf("%s has %v above its diagonal and %v below, but must be symmetric", name, above, below)
			}
		}
	}
	if bottom < -roundingSlack*top {
		return fmt.Errorf("%s has the eigenvalue %.3g, but must be positive semi-definite: "+
			"raise its diagonal or shrink its other entries", name, bottom)
	}
	return nil
}

// checkAll checks that values holds exactly the listed parameters, each of them valid.
func checkAll(parameters []Parameter, values Params, dim int) error {
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.Name
	}
	list := strings.Join(names, ", ")
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("unknown parameter %q: the parameters are %s", name, list)
		}
	}
	for _, p := range parameters {
		if _, given := values[p.Name]; !given {
			return fmt.Errorf("%s is missing: the parameters are %s", p.Name, list)
		}
		if err := p.Check(values[p.Name], dim); err != nil {
			return err
		}
	}
	return nil
}
