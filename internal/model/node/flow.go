package node

import (
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Flow is what a term's velocity gains from point to point: either a sum of splines, or a multiple of known winds.
type Flow struct {
	Splines []Spline `json:"splines,omitempty"`
	// Covariates names the columns that hold a known wind, one for each dimension of space.
	Covariates []string `json:"covariates,omitempty"`
	// Factor is b in velocity + b·wind.
	Factor float64 `json:"factor,omitempty"`
	Winds  *Winds  `json:"-"` // the values of those columns; nil until they are attached
}

// UnmarshalJSON refuses unknown fields.
func (f *Flow) UnmarshalJSON(text []byte) error {
	type plain Flow
	if len(text) == 0 || text[0] != '{' {
		return fault.BadModel.Errorf("the flow of a model is %.40s, but must be {splines} or {covariates, factor}, as a fit returns it", text)
	}
	if err := wire.Decode(wire.Message{JSON: text}, (*plain)(f)); err != nil {
		return fmt.Errorf("in flow, %w", err)
	}
	return nil
}

// Check returns an error unless the flow has a valid shape in dim dimensions.
func (f *Flow) Check(dim int) error {
	switch known := len(f.Covariates) > 0; {
	case known == (len(f.Splines) > 0) || !known && f.Factor != 0:
		return fault.BadModel.Errorf("flow must have either splines, or covariates and a factor")
	case known && len(f.Covariates) != dim:
		return fault.BadModel.Errorf("flow.covariates lists %d columns, but must list %d, one for each dimension of space", len(f.Covariates), dim)
	}
	for i := range f.Splines {
		if err := f.Splines[i].check(dim); err != nil {
			return fmt.Errorf("flow.splines[%d]: %w", i, err)
		}
	}
	return nil
}

// Clone returns a copy with numbers of its own, or nil for nil. The rest is shared, since nothing changes it.
func (f *Flow) Clone() *Flow {
	if f == nil {
		return nil
	}
	c := *f
	c.Splines = slices.Clone(f.Splines)
	for i := range c.Splines {
		c.Splines[i].Coefficients = slices.Clone(c.Splines[i].Coefficients)
	}
	return &c
}

// Cells returns where the flow holds its numbers, in their order in θ. The flow is linear in them.
func (f *Flow) Cells() (cells []*float64) {
	if len(f.Covariates) > 0 {
		return []*float64{&f.Factor}
	}
	for _, s := range f.Splines {
		for i := range s.Coefficients {
			cells = append(cells, &s.Coefficients[i])
		}
	}
	return cells
}

// Numbers returns the values of its cells.
func (f *Flow) Numbers() (numbers []float64) {
	for _, cell := range f.Cells() {
		numbers = append(numbers, *cell)
	}
	return numbers
}

// IsSteady reports whether the flow is the same at all times.
func (f *Flow) IsSteady() bool {
	return len(f.Covariates) == 0 && !slices.ContainsFunc(f.Splines, func(s Spline) bool { return s.Counts[len(s.Counts)-1] > 1 })
}

// Basis is how a flow's value at one point depends on its numbers.
type Basis struct {
	Shares []Share // empty for known winds
	Wind   form.Point
	dim    int
}

// Locate sets the basis at a point, in the storage that it has. It fails where a known wind is missing.
func (f *Flow) Locate(b *Basis, p form.Point) error {
	if b.Shares = b.Shares[:0]; len(f.Covariates) > 0 {
		var known bool
		if b.Wind, known = f.Winds.at(p); !known {
			return fault.BadData.Errorf("the velocity follows the covariates %s, which are not given at the time %v and the place %v: add them to the points",
				fault.Quoted(f.Covariates), p.T, p.Space(len(f.Covariates)))
		}
	}
	offset := 0
	for i := range f.Splines {
		s := &f.Splines[i]
		b.Shares, b.dim, offset = s.shares(b.Shares, p, offset), len(s.Counts)-1, offset+len(s.Coefficients)
	}
	return nil
}

// Times returns the flow at the point, for some numbers.
func (b *Basis) Times(numbers []float64) form.Point {
	if len(b.Shares) == 0 {
		return b.Wind.Times(numbers[0])
	}
	var v [3]float64
	for k := range b.dim {
		sum, part := 0.0, numbers[k:]
		for _, s := range b.Shares {
			sum += s.Weight * part[s.Offset]
		}
		v[k] = sum
	}
	return form.Point{X: v[0], Y: v[1], Z: v[2]}
}

// Pull adds to the gradient by the numbers what follows from a derivative by the flow at the point.
func (b *Basis) Pull(by form.Point, gradient []float64) {
	if len(b.Shares) == 0 {
		gradient[0] += b.Wind.X*by.X + b.Wind.Y*by.Y + b.Wind.Z*by.Z
		return
	}
	v := [3]float64{by.X, by.Y, by.Z}
	for k, component := range v[:b.dim] {
		part := gradient[k:]
		for _, s := range b.Shares {
			part[s.Offset] += s.Weight * component
		}
	}
}

// Field returns the flow as a function, which is 0 where a known wind is missing. It is safe for concurrent use.
func (f *Flow) Field() func(form.Point) form.Point {
	numbers := f.Numbers()
	return func(p form.Point) form.Point {
		if len(f.Covariates) > 0 {
			wind, _ := f.Winds.at(p)
			return wind.Times(f.Factor)
		}
		b := Basis{Shares: make([]Share, 0, 16*len(f.Splines))}
		_ = f.Locate(&b, p) // which only winds refuse
		return b.Times(numbers)
	}
}

// Beyond reports whether a spline is held at its edge at any of some points: outside its region, before its times or after them.
// The flow may be nil. A thousandth of the box counts as inside it.
func (f *Flow) Beyond(points []form.Point) (outside, before, after bool) {
	for i := 0; f != nil && i < len(f.Splines); i++ {
		s := &f.Splines[i]
		for axis, count := range s.Counts {
			for _, p := range points {
				switch x := (s.coordinate(p, axis) - s.From[axis]) / (s.To[axis] - s.From[axis]); {
				case count == 1 || x >= -0.001 && x <= 1.001:
				case axis < len(s.Counts)-1:
					outside = true
				case x < 0:
					before = true
				default:
					after = true
				}
			}
		}
	}
	return outside, before, after
}
