// Package param describes the parameters of a model: what each may be, what it does, and where
// it lies in the model's one vector θ. Code outside a node knows a parameter by its role alone.
package param

import (
	"encoding/json"
	"math"
)

// Role says what a parameter does.
type Role string

// The roles.
const (
	Variance           Role = "variance"
	Range              Role = "range"      // the size of a pattern in space
	LogRange           Role = "log-range"  // the logarithm of a squared range
	TimeRange          Role = "time-range" // how long a pattern lasts
	Smoothness         Role = "smoothness" // in space
	Tail               Role = "tail"       // in space
	Decay              Role = "decay"
	Velocity           Role = "velocity"
	Flow               Role = "flow"                // how the velocity departs from that, from point to point
	Spread             Role = "spread"              // Λ: the velocity's covariance is ρ²Λ/2 at the scale ρ
	VelocityCovariance Role = "velocity-covariance" // the same at every scale
	StillSize          Role = "still-size"          // of the patterns that travel at half the velocity
	LifetimePower      Role = "lifetime-power"      // how a lifetime grows with the size
	Anisotropy         Role = "anisotropy"
	Weight             Role = "weight" // of one component of a mixture, relative to the others
	Shape              Role = "shape"  // any other, which only its node interprets
	Nugget             Role = "nugget"
)

// Kind is the shape of a parameter.
type Kind string

// The kinds of parameter.
const (
	Scalar Kind = "scalar"
	Vector Kind = "vector" // d numbers
	Matrix Kind = "matrix" // d × d numbers in row order, symmetric and positive semi-definite
	List   Kind = "list"   // as many numbers as the node needs
)

// Spec describes one parameter of a family or a law.
type Spec struct {
	Name    string  `json:"name"`
	Role    Role    `json:"role"`
	Kind    Kind    `json:"kind"`
	Symbol  string  `json:"symbol"`
	Meaning string  `json:"meaning"`
	Unit    Unit    `json:"unit"`
	Domain  Domain  `json:"domain"`  // of a scalar
	Default float64 `json:"default"` // a vector's first entry; a matrix's diagonal
	Slider  Slider  `json:"slider"`
}

// Size returns the number of values that the parameter has in dim dimensions.
func (p Spec) Size(dim int) int {
	switch p.Kind {
	case Vector:
		return dim
	case Matrix:
		return dim * dim
	}
	return 1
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

// Path names a parameter of a model.
type Path struct {
	Term int    // −1 for the nugget
	Name string // as in the term's JSON: "range", or in a mixture "velocities[0].spread"
}

// Param is a parameter of one model, whose values are θ[Offset:][:Size].
type Param struct {
	Spec
	Path         Path
	Offset, Size int
}

// In returns the parameter's part of a vector that is laid out like θ.
func (p Param) In(theta []float64) []float64 { return theta[p.Offset:][:p.Size] }

// Append adds parameters to a list, with their values after those of the list.
func Append(list []Param, more ...Param) []Param {
	for _, p := range more {
		p.Offset = Count(list)
		list = append(list, p)
	}
	return list
}

// Count returns the length of θ for a list of parameters.
func Count(list []Param) int {
	if len(list) == 0 {
		return 0
	}
	return list[len(list)-1].Offset + list[len(list)-1].Size
}
