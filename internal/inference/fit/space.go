package fit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/num/dual"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

// scales are the sizes that make parameters dimensionless.
type scales struct {
	variance, length, duration float64
	// surprise is the share of the variance that an observation's neighbours leave
	// unexplained. A nugget well below it changes the likelihood in proportion to its size.
	surprise float64
}

func (s scales) of(u kernels.Unit) float64 {
	return math.Pow(s.variance, float64(u.Value)/2) * math.Pow(s.length, float64(u.Length)) * math.Pow(s.duration, float64(u.Time))
}

// slot is one parameter of a model, or its nugget.
type slot struct {
	kernels.Parameter
	term      int       // −1 for the nugget
	flat      int       // its first place in the flattened model
	first     int       // its first coordinate
	transform transform // nil if the parameter is held
}

// space maps unconstrained coordinates to the valid models of one shape.
type space struct {
	dim   int
	held  kernels.Model // the shape, with the values of the held parameters
	slots []slot        // in the order of the registry, and then the nugget
	size  int
}

var nuggetParameter = kernels.Parameter{Name: "nugget", Kind: kernels.Scalar, Domain: kernels.Domain{Max: math.Inf(1)}}

// leastNugget, as a fraction of the variance, lets every block factorise.
const leastNugget = 1e-9

// newSpace frees each parameter of a valid model for which isHeld is false. The bounds
// of lengths and times come from the data's extent, and their steps from typical.
func newSpace(model kernels.Model, dim int, isHeld func(term int, name string) bool, extent, typical scales) *space {
	s := &space{dim: dim, held: model}
	add := func(p kernels.Parameter, term, flat int, t transform) {
		if isHeld(term, p.Name) {
			t = nil
		}
		s.slots = append(s.slots, slot{Parameter: p, term: term, flat: flat, first: s.size, transform: t})
		if t != nil {
			s.size += t.size()
		}
	}
	flat := 0
	for i, term := range model.Terms {
		places := map[string]int{}
		for _, name := range slices.Sorted(maps.Keys(term.Params)) {
			places[name], flat = flat, flat+len(term.Params[name])
		}
		family, _ := kernels.Lookup(term.Family)
		for _, p := range family.Parameters {
			add(p, i, places[p.Name], transformFor(p, dim, extent, typical))
		}
	}
	add(nuggetParameter, -1, flat, halfLine{low: leastNugget, unit: cmp.Or(typical.surprise, 0.1) / 4})
	return s
}

func (s *space) find(term int, name string) *slot {
	for i := range s.slots {
		if s.slots[i].term == term && s.slots[i].Name == name {
			return &s.slots[i]
		}
	}
	return nil
}

// free returns the slots that have coordinates.
func (s *space) free() []slot {
	return slices.DeleteFunc(slices.Clone(s.slots), func(x slot) bool { return x.transform == nil })
}

// coordinates returns the part of w that belongs to a free slot.
func (x slot) coordinates(w []float64) []float64 { return w[x.first:][:x.transform.size()] }

// factor returns what multiplies a slot's transformed value. The nugget is measured in
// variances. A range is measured so that the reach of the correlation stays put as the
// smoothness or the tail moves, which straightens the likelihood's ridges.
func (s *space) factor(x slot, flat []dual.Number) dual.Number {
	product := dual.Number{Real: 1}
	switch x.Name {
	case "nugget":
		product.Real = 0
		for i := range s.held.Terms {
			product = dual.Add(product, flat[s.find(i, "variance").flat])
		}
	case "range":
		if tail := s.find(x.term, "tail"); tail != nil {
			product = dual.Sqrt(dual.Add(product, flat[tail.flat]))
		}
		if smoothness := s.find(x.term, "smoothness"); smoothness != nil {
			product = dual.Mul(product, dual.Inv(dual.Sqrt(dual.Add(dual.Number{Real: 0.5}, flat[smoothness.flat]))))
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

// numbers returns the flattened model at w, with its derivative by one coordinate if
// that is not negative.
func (s *space) numbers(w []float64, by int) []dual.Number {
	in, flat := constants(w), constants(covariance.Flatten(s.held))
	if by >= 0 {
		in[by].Emag = 1
	}
	free := s.free()
	for _, x := range free {
		x.transform.forward(in[x.first:], flat[x.flat:])
	}
	for _, x := range free {
		flat[x.flat] = dual.Mul(flat[x.flat], s.factor(x, flat))
	}
	return flat
}

func (s *space) model(w []float64) kernels.Model {
	var flat []float64
	for _, v := range s.numbers(w, -1) {
		flat = append(flat, v.Real)
	}
	return covariance.Unflatten(s.held, flat)
}

// jacobian returns, for each coordinate, the derivative of the flattened model.
func (s *space) jacobian(w []float64) [][]float64 {
	rows := make([][]float64, s.size)
	for k := range rows {
		for _, v := range s.numbers(w, k) {
			rows[k] = append(rows[k], v.Emag)
		}
	}
	return rows
}

// locate returns the coordinates of a model, or of the nearest within the bounds.
func (s *space) locate(model kernels.Model) []float64 {
	flat, w := covariance.Flatten(model), make([]float64, s.size)
	numbers := constants(flat)
	for _, x := range s.free() {
		values := slices.Clone(flat[x.flat:][:x.Size(s.dim)])
		values[0] /= s.factor(x, numbers).Real
		x.transform.inverse(values, x.coordinates(w))
	}
	return w
}

// transformFor derives a transform from a parameter's kind, domain and unit.
func transformFor(p kernels.Parameter, dim int, extent, typical scales) transform {
	d, unit := p.Domain, typical.of(p.Unit)
	switch {
	case p.Kind == kernels.Vector:
		return cartesian{dim, unit}
	case p.Kind == kernels.Matrix:
		return squareRoot{dim, unit}
	case d.AtLeastDimension:
		return halfLine{low: float64(dim), unit: 1}
	case d.Min < 0:
		return interval{low: max(d.Min, -50), high: min(d.Max, 50)}
	case !math.IsInf(d.Max, 1) && d.Open:
		return interval{low: d.Min + (d.Max-d.Min)/100, high: d.Max}
	case !math.IsInf(d.Max, 1):
		return interval{low: d.Min, high: d.Max}
	case !d.Open:
		return halfLine{low: d.Min, unit: unit}
	case p.Unit == kernels.Unit{}:
		return logInterval(0.02, cmp.Or(map[string]float64{"tail": 1e6}[p.Name], 50))
	case p.Unit.Length < 0 || p.Unit.Time < 0:
		return logInterval(1e-4*extent.of(p.Unit), 1e8*extent.of(p.Unit))
	}
	return logInterval(1e-8*extent.of(p.Unit), 1e4*extent.of(p.Unit))
}
