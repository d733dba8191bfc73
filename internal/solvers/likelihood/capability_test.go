package likelihood

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// The panel is one on which every fast path is open to a stationary model.
func TestEveryNodeGetsTheDenseLikelihoodAndItsGradientOnAPanel(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	points := synthetic.Panel(rng, 2, 2, 13, 2)
	for _, c := range synthetic.Nodes(rng, 2) {
		s := sample{c.Model, 2, points, synthetic.Normals(rng, len(points))}
		near(t, c.Name, s.value(t, new(2.0), Method{Kind: Exact}).LogLikelihood, s.dense(0, len(points)), 1e-8)

		model, _ := covariance.Compile(c.Model, 2)
		var direction []float64
		for _, p := range model.Params {
			direction = append(direction, synthetic.Direction(rng, p, model.Theta, 2)...)
		}
		data, l := s.build(t, new(2.0), Method{Kind: Exact}, nil)
		at := func(step float64) float64 {
			v, _ := data.At(t.Context(), l, model.With(floats.AddScaledTo(slices.Clone(direction), model.Theta, step, direction)), false)
			return v.LogLikelihood
		}
		sums, _ := l.Evaluate(t.Context(), c.Model, [][]float64{{1}})
		near(t, c.Name+": the slope", -floats.Dot(sums.Gradient, direction)/2/((at(1e-6)-at(-1e-6))/2e-6), 1, 1e-5)
	}
}

func TestAModelThatChangesWithTimeReachesNoFastPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	base, points := synthetic.Term(rng, "l-matern", 2), synthetic.Panel(rng, 2, 2, 260, 2)
	growing := kernels.Nonstationary{Base: base, Variance: func(_ []float64, t float64) float64 { return 1 + t }}
	still := sample{kernels.Model{Terms: []kernels.Term{base}, Nugget: 0.1}, 2, points, synthetic.Normals(rng, len(points))}
	changing := still
	changing.model.Terms = []kernels.Term{growing.Term()}

	for _, m := range []Method{{Kind: Auto}, {Kind: Exact}} {
		_, planned := still.build(t, nil, m, nil)
		if _, err := planned.Evaluate(t.Context(), changing.model, nil); fault.CodeOf(err) != fault.Unsupported {
			t.Errorf("a %T that was planned for a stationary model gives the error %v", planned, err)
		}
	}
	layout := NewLayout(points, 2)
	if _, err := layout.Settle(Method{Kind: Window}, changing.model); fault.CodeOf(err) != fault.Unsupported {
		t.Errorf("asking for a window gives the error %v", err)
	}
	if m, err := layout.Settle(Method{}, changing.model); err != nil || m.Kind != Vecchia {
		t.Errorf("auto gives %q and the error %v", m.Kind, err)
	}

	// Vecchia's table of stations would have a constant variance.
	_, l := changing.build(t, nil, Method{Kind: Vecchia, Neighbors: new(3), Ordering: "time", TimeScale: new(10.0)}, nil)
	if l.(*blockSum).tabulate == nil {
		t.Fatal("the plan has no table to avoid")
	}
	want := 0.0
	for _, b := range l.(*blockSum).blocks {
		part := sample{model: changing.model, dim: 2}
		for _, row := range b.Members {
			part.points, part.values = append(part.points, points[row]), append(part.values, changing.values[row])
		}
		for _, i := range b.Responses {
			want += part.dense(0, int(i)+1) - part.dense(0, int(i))
		}
	}
	data, _ := changing.build(t, new(2.0), Method{Kind: Vecchia, Neighbors: new(3)}, nil)
	got, _ := data.At(t.Context(), newBlockSum(data, l.(*blockSum).blocks, nil), changing.model, false)
	near(t, "Vecchia", got.LogLikelihood, want, 1e-8)
}
