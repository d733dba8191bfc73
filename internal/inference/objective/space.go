package objective

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/num/dual"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// Scales are the sizes that make parameters dimensionless.
type Scales struct {
	Variance, Length, Duration float64
	// Innovation is the share of the variance that an observation's neighbours leave
	// unexplained. A nugget well below it changes the likelihood in proportion to its size.
	Innovation float64
}

// Of returns the size of a quantity in a unit.
func (s Scales) Of(u param.Unit) float64 {
	return math.Pow(s.Variance, float64(u.Value)/2) * math.Pow(s.Length, float64(u.Length)) * math.Pow(s.Duration, float64(u.Time))
}

// Hold says why a parameter is not fitted.
type Hold int

// The holds.
const (
	Free    Hold = iota
	Fixed        // by the request
	Unseen       // the likelihood does not depend on it
	Implied      // it is the weight that makes those of its mixture add up to 1
)

// Slot is one parameter of a model, with its coordinates if it is free.
type Slot struct {
	param.Param
	Hold         Hold
	First, Count int // its coordinates are w[First:][:Count]
	transform    transform
}

// Coordinates returns the slot's part of w.
func (x Slot) Coordinates(w []float64) []float64 { return w[x.First:][:x.Count] }

// Edges returns the points on the boundary of a free slot's domain near w, the more special first.
func (x Slot) Edges(w []float64) []Edge { return x.transform.edges(x.Coordinates(w)) }

// IsLogarithmic reports whether the slot is a scale, which is searched by its logarithm.
func (x Slot) IsLogarithmic() bool {
	t, ok := x.transform.(interval)
	return ok && t.log
}

// Typical returns the size of one step in a free velocity's coordinates.
func (x Slot) Typical() float64 { return x.transform.(cartesian).unit }

// Space maps unconstrained coordinates w to the valid models of one shape.
type Space struct {
	Shape *covariance.Model // with the values of the held parameters
	Slots []Slot            // one for each of Shape.Params
	Free  []Slot            // those that have coordinates
	Size  int
}

// NewSpace frees each parameter that has no hold. The bounds of lengths and times
// come from the data's extent, and their steps from typical.
func NewSpace(shape *covariance.Model, holds map[param.Path]Hold, extent, typical Scales) *Space {
	s := &Space{Shape: shape}
	for _, p := range shape.Params {
		x := Slot{Param: p, Hold: holds[p.Path], First: s.Size}
		if x.Hold == Free {
			x.transform = transformFor(p, shape.Dim, extent, typical)
			x.Count = x.transform.size()
			s.Free, s.Size = append(s.Free, x), s.Size+x.Count
		}
		s.Slots = append(s.Slots, x)
	}
	return s
}

// Velocities returns the free velocities.
func (s *Space) Velocities() []Slot {
	return slices.DeleteFunc(slices.Clone(s.Free), func(x Slot) bool { return x.Role != param.Velocity })
}

// Moving returns every coordinate but those of some pinned velocities.
func (s *Space) Moving(pinned map[param.Path]bool) (coordinates []int) {
	for _, x := range s.Free {
		for k := range x.Count {
			if !pinned[x.Path] {
				coordinates = append(coordinates, x.First+k)
			}
		}
	}
	return coordinates
}

// factor returns what multiplies a slot's transformed value. The nugget is measured in
// variances. A range is measured so that the reach of the correlation stays put as the
// smoothness or the tail moves, which straightens the likelihood's ridges. A weight is measured against the implied one.
func (s *Space) factor(x Slot, theta []dual.Number) dual.Number {
	product := dual.Number{Real: 1}
	switch x.Role {
	case param.Nugget:
		product.Real = 0
		for _, p := range s.Slots {
			if p.Role == param.Variance {
				product = dual.Add(product, theta[p.Offset])
			}
		}
	case param.Weight:
		for _, p := range s.Slots {
			if p.Hold == Implied && p.Path.Term == x.Path.Term {
				product = theta[p.Offset]
			}
		}
	case param.Range:
		if tail, ok := s.Shape.Find(x.Path.Term, param.Tail); ok {
			product = dual.Sqrt(dual.Add(product, theta[tail.Offset]))
		}
		if smoothness, ok := s.Shape.Find(x.Path.Term, param.Smoothness); ok {
			product = dual.Mul(product, dual.Inv(dual.Sqrt(dual.Add(dual.Number{Real: 0.5}, theta[smoothness.Offset]))))
		}
	}
	return product
}

func constants(values []float64) []dual.Number {
	numbers := make([]dual.Number, len(values))
	for i, v := range values {
		numbers[i].Real = v
	}
	return numbers
}

// forward returns θ at w, and its derivative by one coordinate if that is not negative.
func (s *Space) forward(w []float64, by int) (theta, derivative []float64) {
	in, out := constants(w), constants(s.Shape.Theta)
	if by >= 0 {
		in[by].Emag = 1
	}
	for _, x := range s.Free {
		x.transform.forward(in[x.First:], out[x.Offset:])
	}
	for _, x := range s.Slots {
		if x.Hold == Implied {
			out[x.Offset] = dual.Number{Real: 1}
			var total dual.Number
			for _, p := range s.Shape.All(x.Path.Term, x.Role) {
				total = dual.Add(total, out[p.Offset])
			}
			out[x.Offset] = dual.Inv(total)
		}
	}
	for _, x := range s.Free {
		out[x.Offset] = dual.Mul(out[x.Offset], s.factor(x, out))
	}
	for _, v := range out {
		theta, derivative = append(theta, v.Real), append(derivative, v.Emag)
	}
	return theta, derivative
}

// Theta returns the parameter vector at w.
func (s *Space) Theta(w []float64) []float64 {
	theta, _ := s.forward(w, -1)
	return theta
}

// Model returns the model at w.
func (s *Space) Model(w []float64) kernels.Model { return s.Shape.With(s.Theta(w)) }

// Jacobian returns the derivative of θ by each coordinate.
func (s *Space) Jacobian(w []float64) [][]float64 {
	rows := make([][]float64, s.Size)
	for k := range rows {
		_, rows[k] = s.forward(w, k)
	}
	return rows
}

// Locate returns the coordinates of θ, or of the nearest model within the bounds.
func (s *Space) Locate(theta []float64) []float64 {
	numbers, w := constants(theta), make([]float64, s.Size)
	for _, x := range s.Free {
		values := slices.Clone(x.In(theta))
		values[0] /= s.factor(x, numbers).Real
		x.transform.inverse(values, x.Coordinates(w))
	}
	return w
}

// The bounds of the search, where a parameter's own domain has none.
const (
	leastNugget           = 1e-9      // of the variance, which lets every block factorise
	leastShape, mostShape = 0.02, 50  // beyond these a smoothness, or the like, hardly changes a correlation
	mostTail              = 1e6       // so large that a heavy-tailed family equals its light-tailed limit
	leastWeight           = 1e-4      // of another, at which a wind adds nothing
	leastScale, mostScale = 1e-8, 1e4 // of the data's extent
)

// transformFor derives a transform from a parameter's role, domain and unit.
func transformFor(p param.Param, dim int, extent, typical Scales) transform {
	switch p.Role {
	case param.Velocity:
		return cartesian{dim, typical.Of(p.Unit)}
	case param.Spread, param.VelocityCovariance:
		return squareRoot{dim, typical.Of(p.Unit)}
	case param.Anisotropy:
		return unimodular{dim}
	case param.Nugget:
		return halfLine{low: leastNugget, unit: cmp.Or(typical.Innovation, 0.1) / 4}
	case param.Tail:
		return logInterval(leastShape, mostTail)
	case param.Weight:
		return logInterval(leastWeight, 1/leastWeight)
	case param.LogRange:
		return interval{low: 2 * math.Log(leastScale*extent.Length), high: 2 * math.Log(mostScale*extent.Length)}
	}
	switch d := p.Domain; {
	case d.AtLeastDimension:
		return halfLine{low: float64(dim), unit: 1}
	case d.Min < 0:
		return interval{low: max(d.Min, -mostShape), high: min(d.Max, mostShape)}
	case !math.IsInf(d.Max, 1) && d.Open:
		return interval{low: d.Min + (d.Max-d.Min)/100, high: d.Max}
	case !math.IsInf(d.Max, 1):
		return interval{low: d.Min, high: d.Max}
	case !d.Open:
		return halfLine{low: d.Min, unit: typical.Of(p.Unit)}
	case p.Unit == param.Unit{}:
		return logInterval(leastShape, mostShape)
	case p.Unit.Length < 0 || p.Unit.Time < 0:
		return logInterval(1/mostScale*extent.Of(p.Unit), 1/leastScale*extent.Of(p.Unit))
	}
	return logInterval(leastScale*extent.Of(p.Unit), mostScale*extent.Of(p.Unit))
}

// IsSpread reports whether a role says how much a velocity varies, by a positive semi-definite matrix.
func IsSpread(role param.Role) bool { return role == param.Spread || role == param.VelocityCovariance }
