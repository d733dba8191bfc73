package kernels

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/param"
)

// The description of a parameter.
type (
	// Parameter describes one parameter of a family or a law: its Name, Role, Kind, Symbol,
	// Meaning, Unit, Domain, Default and Slider. Its method Check tests some values.
	Parameter = param.Spec
	// Role says what a parameter does, as "velocity" or "range".
	Role = param.Role
	// Kind is the shape of a parameter.
	Kind = param.Kind
	// Unit gives the powers of the data's Value, Length and Time in a parameter's unit.
	Unit = param.Unit
	// Slider is the interval from Min to Max that is worth exploring when all scales are near 1.
	Slider = param.Slider
	// Domain is the interval from Min to Max of valid values. Either end may be infinite.
	Domain = param.Domain
)

// The kinds of parameter.
const (
	Scalar = param.Scalar
	Vector = param.Vector // d numbers
	Matrix = param.Matrix // d × d numbers in row order, symmetric and positive semi-definite
)

var (
	anyReal     = Domain{Min: math.Inf(-1), Max: math.Inf(1)}
	positive    = Domain{Max: math.Inf(1), Open: true}
	nonNegative = Domain{Max: math.Inf(1)}
)

// checkAll checks that values holds exactly the listed parameters, each of them valid.
func checkAll(parameters []Parameter, values Params, dim int) error {
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.Name
	}
	list := strings.Join(names, ", ")
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(names, name) {
			return fault.BadModel.Errorf("unknown parameter %q: the parameters are %s", name, list)
		}
	}
	for _, p := range parameters {
		if _, given := values[p.Name]; !given {
			return fault.BadModel.Errorf("%s is missing: the parameters are %s", p.Name, list)
		}
		if err := p.Check(values[p.Name], dim); err != nil {
			return err
		}
	}
	return nil
}
