package likelihood

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// film returns every node of a grid with unit spacing, at the times 0, 1, 2 and so on.
func film(nx, ny, times int) (points []form.Point) {
	for i := range nx * ny * times {
		points = append(points, form.Point{X: float64(i % nx), Y: float64(i / nx % ny), T: float64(i / nx / ny)})
	}
	return points
}

func drifting(u, v float64) kernels.Model {
	return kernels.Model{Nugget: 0.05, Terms: []kernels.Term{{
		Family: "l-matern",
		Params: kernels.Params{"variance": {1}, "range": {1.5}, "smoothness": {0.9}, "velocity": {u, v}, "spread": {0.05, 0.01, 0.01, 0.08}},
	}}}
}

func drawFrom(rng *rand.Rand, model kernels.Model, points []form.Point) sample {
	s := sample{model, 2, points, synthetic.Draw(rng, synthetic.Factor(model, 2, points))}
	floats.AddConst(2, s.values)
	return s
}

var tiledSamples = sync.OnceValue(func() map[string]sample {
	rng := rand.New(rand.NewPCG(7, 7))
	flowing := func(inTime int) kernels.Model {
		model := drifting(1, 0)
		model.Terms[0] = synthetic.Flowing(rng, model.Terms[0], 2, inTime)
		return model
	}
	return map[string]sample{
		"a full grid":   drawFrom(rng, drifting(2.3, -0.6), film(13, 6, 4)),
		"holes":         samples()["a grid with holes"],
		"a solid grid":  samples()["a solid grid"],
		"a panel":       samples()["panel"],
		"scattered":     samples()["scattered"],
		"a steady flow": drawFrom(rng, flowing(1), film(4, 4, 9)),
		"any flow":      drawFrom(rng, flowing(4), film(4, 4, 6)),
	}
})

// product returns the dense log densities of the blocks' responses, given the members before them.
func (s sample) product(blocks []neighbors.Block) (sum float64) {
	for _, b := range blocks {
		part := s.part(b.Members)
		sum += part.dense(0, len(b.Members)) - part.dense(0, int(b.Responses[0]))
	}
	return sum
}

func (s sample) part(rows []int32) sample {
	part := sample{model: s.model, dim: s.dim}
	for _, row := range rows {
		part.points, part.values = append(part.points, s.points[row]), append(part.values, s.values[row])
	}
	return part
}

// checkGradient compares the gradient with a difference along a direction that changes every parameter.
func (s sample) checkGradient(t *testing.T, name string, data *Data, l Likelihood, step, tolerance float64) {
	t.Helper()
	compiled, _ := covariance.Compile(s.model, s.dim)
	direction := slices.Clone(compiled.Theta)
	for i, p := range compiled.Params {
		floats.Scale(math.Cos(float64(i)), p.In(direction))
	}
	at := func(step float64) Value {
		v, err := data.At(t.Context(), l, compiled.With(floats.AddScaledTo(make([]float64, len(direction)), compiled.Theta, step, direction)), false)
		if err != nil {
			t.Fatal(name, err)
		}
		return v
	}
	sums, err := l.Evaluate(t.Context(), s.model, at(0).Contrasts)
	if err != nil {
		t.Fatal(name, err)
	}
	want := (at(step).LogLikelihood - at(-step).LogLikelihood) / (2 * step)
	near(t, name+": the gradient", -floats.Dot(sums.Gradient, direction)/2, want, tolerance*(1+math.Abs(want)))
}

func TestTilesAreAProductOfConditionalDensities(t *testing.T) {
	for name, s := range tiledSamples() {
		m := Method{Kind: Vecchia, Neighbors: new(7), Ordering: neighbors.Tiles}
		data, l := s.build(t, nil, m, nil)
		blocks, answered := l.(*blockSum).blocks, map[int32]int{}
		for _, b := range blocks {
			for _, i := range b.Responses {
				answered[b.Members[i]]++
			}
		}
		if len(answered) != len(s.points) || slices.ContainsFunc(blocks, func(b neighbors.Block) bool { return answered[b.Members[0]] != 1 }) {
			t.Errorf("%s: %d of %d readings are responses", name, len(answered), len(s.points))
		}
		near(t, name, s.value(t, new(2.0), m).LogLikelihood, s.product(blocks), 1e-8)
		s.checkGradient(t, name, data, l, 1e-5, 1e-5)
	}
}

func TestTilesThatAreGivenAllBeforeThemMatchADenseComputation(t *testing.T) {
	for _, name := range []string{"a full grid", "holes", "a solid grid", "a panel", "scattered"} {
		s := tiledSamples()[name]
		data, _ := s.build(t, new(2.0), Method{}, nil)
		blocks, err := data.tiling([]neighbors.Measure{{TimeScale: 1}}, 1000).Plan(t.Context(), data.Design)
		if err != nil || len(blocks) < 2 {
			t.Fatal(name, err, len(blocks))
		}
		got, _ := data.At(t.Context(), newBlockSum(data, blocks, nil), s.model, false)
		near(t, name, got.LogLikelihood, s.dense(0, len(s.points)), 1e-8)
	}
}

func TestAutoSharesFactorsOnAGridAndFollowsAFastDrift(t *testing.T) {
	model := drifting(5.4, -3.2)
	run := func(points []form.Point, m Method) (*blockSum, float64) {
		_, l := sample{model, 2, points, make([]float64, len(points))}.build(t, nil, m, nil)
		sums, err := l.Evaluate(t.Context(), model, nil)
		if err != nil {
			t.Fatal(err)
		}
		return l.(*blockSum), sums.LogDet / 2 // which is the expected loss beside the exact likelihood, plus a constant
	}
	factors := func(v *blockSum) int { return len(slices.Concat(v.chunks...)) }
	small, loss := run(film(40, 36, 3), Method{})
	large, _ := run(film(100, 80, 3), Method{})
	if factors(large) != factors(small) || factors(large) > len(large.blocks)/10 {
		t.Errorf("%d factors for %d tiles, and %d for %d", factors(small), len(small.blocks), factors(large), len(large.blocks))
	}
	uneven := film(40, 36, 3)
	for i := range uneven {
		uneven[i].T = []float64{0, 3, 7}[int(uneven[i].T)]
	}
	if m, _ := NewLayout(uneven, 2).Settle(Method{}, model); m.Ordering == neighbors.Tiles {
		t.Errorf("a stencil is laid over a record that lacks most of its steps")
	}
	if _, grouped := run(film(40, 36, 3), Method{Kind: Vecchia}); loss > grouped+1e-3*40*36*3 {
		t.Errorf("tiles lose %.1f more than groups in maximin order, which is over 0.001 for each reading", loss-grouped)
	}
}

// BenchmarkGrid times a value with its gradient, on six scans.
func BenchmarkGrid(b *testing.B) {
	cascade := drifting(4.2, 1)
	cascade.Terms[0].Family = "l-cascade"
	cascade.Terms[0].Params["lifetimePower"], cascade.Terms[0].Params["stillSize"] = []float64{0.7}, []float64{1}
	for _, side := range []int{64, 256} {
		points := film(side, side, 6)
		data, _ := NewData(NewLayout(points, 2), synthetic.Normals(rand.New(rand.NewPCG(1, 1)), len(points)), Trend{})
		for _, model := range []kernels.Model{drifting(4.2, 1), cascade} {
			l, _, _ := New(b.Context(), data, Method{}, model, nil)
			b.Run(fmt.Sprint(side, "/", model.Terms[0].Family), func(b *testing.B) {
				for b.Loop() {
					model.Terms[0].Params["smoothness"][0] += 1e-6 // so that no radial table is reused
					if _, err := l.Evaluate(b.Context(), model, [][]float64{{1, 0}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
