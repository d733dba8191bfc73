package synthetic

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Case is a model with a name for a test.
type Case struct {
	Name  string
	Model kernels.Model
}

// Nodes returns a random model for every kind of node. The conformance suite checks them all.
func Nodes(rng *rand.Rand, dim int) (cases []Case) {
	add := func(name string, terms ...kernels.Term) {
		cases = append(cases, Case{name, kernels.Model{Terms: terms, Nugget: 0.1}})
	}
	for _, family := range kernels.Families() {
		if add(family.ID, Term(rng, family.ID, dim)); len(family.Optional) > 0 {
			add("stretched "+family.ID, Stretched(rng, Term(rng, family.ID, dim), dim))
		}
	}
	var laws []kernels.Law
	for _, law := range kernels.Laws() {
		laws = append(laws, kernels.Law{Name: law.ID, Params: values(rng, law.Parameters, dim), Weight: 0.5 + rng.Float64()})
		add("mixture of "+law.ID, Mixture(rng, laws[len(laws)-1], dim))
	}
	inner := kernels.Law{Name: "finite", Components: laws[:2], Weight: 2}
	add("mixture of finite", Mixture(rng, kernels.Law{Name: "finite", Components: []kernels.Law{laws[5], inner}}, dim))
	add("mixture of a density", Mixture(rng, kernels.Law{LogDensity: func(y float64) float64 { return math.Log(y) - y }}, dim))
	add("stretched mixture", Stretched(rng, Mixture(rng, laws[1], dim), dim))
	add("sum", Stretched(rng, Term(rng, "l-ch", dim), dim), Term(rng, "station", dim), Term(rng, "metric", dim))

	wave := func(s []float64, t float64) float64 { return 1 + 0.4*math.Sin(s[0]+t) }
	wind := func(s []float64, t float64) []float64 { return []float64{wave(s, t), s[0] / 3, -t / 2}[:dim] }
	matern, ch := Term(rng, "l-matern", dim), Term(rng, "l-ch", dim)
	add("varying range", kernels.Nonstationary{Base: matern, Range: wave, Variance: wave}.Term())
	add("varying smoothness and wind", kernels.Nonstationary{Base: matern, Smoothness: wave, Velocity: wind}.Term())
	add("varying tail", kernels.Nonstationary{Base: ch, Tail: wave}.Term())
	add("varying smoothness of CH", kernels.Nonstationary{Base: ch, Smoothness: wave}.Term())
	add("steady wind and a station", kernels.Nonstationary{Base: matern, Velocity: wind, Steady: true}.Term(), Term(rng, "station", dim))
	add("changing wind and a station", Term(rng, "station", dim), kernels.Nonstationary{Base: matern, Velocity: wind}.Term())

	for _, family := range []string{"l-ch", "gl-matern", "l-cascade"} {
		add("flowing "+family, Flowing(rng, Term(rng, family, dim), dim, 2))
	}
	add("steady flow, stretched", Flowing(rng, Stretched(rng, Term(rng, "l-matern", dim), dim), dim, 1), Term(rng, "station", dim))
	add("flowing cascade, stretched", Term(rng, "metric", dim), Flowing(rng, Stretched(rng, Term(rng, "l-cascade", dim), dim), dim, 5))
	return cases
}

// Mixture returns a mixture of a law under three winds of unequal weight, one of each kind.
func Mixture(rng *rand.Rand, scale kernels.Law, dim int) kernels.Term {
	return kernels.Mixture{Scale: scale, Velocities: []kernels.Velocity{
		{Weight: 3, Params: kernels.Params{"velocity": Normals(rng, dim), "spread": Gram(rng, dim)}},
		{Weight: 1, Params: kernels.Params{"velocity": Normals(rng, dim), "velocityCovariance": Gram(rng, dim)}},
		{Weight: 0.5, Params: kernels.Params{"velocity": Normals(rng, dim)}},
	}}.Term(1.7)
}

// Stretched gives a term a random anisotropy, and returns it.
func Stretched(rng *rand.Rand, term kernels.Term, dim int) kernels.Term {
	a := Gram(rng, dim)
	floats.Scale(math.Pow(mat.Det(mat.NewDense(dim, dim, a)), -1/float64(dim)), a)
	term.Params["anisotropy"] = a
	return term
}

// Flowing gives a term a random flow over most of the cube [0, 1.5], with so many coefficients along time, and returns it.
func Flowing(rng *rand.Rand, term kernels.Term, dim, inTime int) kernels.Term {
	term.Flow = new(kernels.Flow)
	for _, counts := range [][]int{append([]int{6, 3, 2}[:dim:dim], 1), append([]int{2, 1, 4}[:dim:dim], inTime)} {
		s, size := kernels.Spline{Counts: counts}, dim
		for _, count := range counts {
			s.From, s.To, size = append(s.From, 0.1), append(s.To, 1.4), size*count
		}
		s.Coefficients = Normals(rng, size)
		floats.Scale(0.5, s.Coefficients)
		term.Flow.Splines = append(term.Flow.Splines, s)
	}
	return term
}

// Direction returns a random direction in which a parameter can move a little and stay valid.
func Direction(rng *rand.Rand, p param.Param, theta []float64, dim int) []float64 {
	if p.Kind != param.Matrix {
		return Normals(rng, p.Size)
	}
	direction, a := Gram(rng, dim), p.In(theta)
	if p.Role == param.Anisotropy { // the determinant stays as it is, to first order
		floats.AddScaled(direction, -floats.Dot(linalg.Power(a, dim, -1), direction)/float64(dim), a)
	}
	return direction
}
