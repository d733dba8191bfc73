package covariance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// subject is a model under test, with points among which some share a site, a time or both.
type subject struct {
	*covariance.Model
	rng    *rand.Rand
	points []form.Point
}

// conform runs a check on every kind of node, in every dimension.
func conform(t *testing.T, check func(t *testing.T, s subject)) {
	for dim := 1; dim <= 3; dim++ {
		for seed := range uint64(2) {
			rng := rand.New(rand.NewPCG(seed, uint64(dim)))
			for _, c := range synthetic.Nodes(rng, dim) {
				points := slices.Concat(synthetic.Panel(rng, dim, 3, 2, 1.5), synthetic.Scattered(rng, dim, 3, 1.5))
				t.Run(fmt.Sprintf("%s/d=%d", c.Name, dim), func(t *testing.T) {
					check(t, subject{compile(t, c.Model, dim), rng, append(points, points[0])})
				})
			}
		}
	}
}

func compile(t *testing.T, model kernels.Model, dim int) *covariance.Model {
	t.Helper()
	m, err := covariance.Compile(model, dim)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func (s subject) kernel(t *testing.T, mode form.Mode) *covariance.Kernel {
	t.Helper()
	k := s.Kernel(mode)
	if err := k.Locate(s.points); err != nil {
		t.Fatal(err)
	}
	return k
}

// block returns the covariance of every point with every other.
func (s subject) block(t *testing.T, mode form.Mode) *linalg.Matrix {
	rows, out := node.Rows(len(s.points)), linalg.New(len(s.points), len(s.points))
	s.kernel(t, mode).Block(rows, rows, out)
	return out
}

func (s subject) mustEqual(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12*s.Variance()) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestParametersTileThetaAndRebuildTheModel(t *testing.T) {
	conform(t, func(t *testing.T, s subject) {
		next, paths := 0, map[param.Path]bool{}
		for _, p := range s.Params {
			if p.Offset != next || p.Kind != param.List && p.Size != p.Spec.Size(s.Dim) || p.Role == "" || paths[p.Path] || p.Check(p.In(s.Theta), s.Dim) != nil {
				t.Errorf("%+v is out of place, lacks a role, repeats a path or holds another's values", p)
			}
			next, paths[p.Path] = next+p.Size, true
		}
		if again := compile(t, s.With(s.Theta), s.Dim); next != len(s.Theta) || !slices.Equal(again.Theta, s.Theta) {
			t.Errorf("θ is %v, and came back as %v", s.Theta, again.Theta)
		}
	})
}

func TestBlocksAreSymmetricAndPositiveSemiDefinite(t *testing.T) {
	conform(t, func(t *testing.T, s subject) {
		n, block := len(s.points), s.block(t, form.Exact)
		matrix := mat.NewSymDense(n, nil)
		for i := range n {
			for j := range n {
				s.mustEqual(t, "the transpose", block.At(i, j), block.At(j, i))
				matrix.SetSym(i, j, block.At(i, j))
			}
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(matrix, false) || eigen.Values(nil)[0] < -1e-11*s.Variance() {
			t.Errorf("the smallest eigenvalue is %v", eigen.Values(nil)[0])
		}
	})
}

func TestEveryWayToACovarianceAgrees(t *testing.T) {
	conform(t, func(t *testing.T, s subject) {
		exact, k := s.block(t, form.Exact), s.kernel(t, form.Tabulated)
		rows, cols := []int32{7, 2, 9, 0, 5}, []int32{3, 7, 8}
		upper, cross, diagonal := linalg.New(5, 5), linalg.New(5, 3), make([]float64, 5)
		k.Observations(rows, upper)
		k.Block(rows, cols, cross)
		k.Diag(rows, diagonal)
		for i, row := range rows {
			s.mustEqual(t, "the diagonal", diagonal[i], exact.At(int(row), int(row)))
			s.mustEqual(t, "the diagonal with the nugget", upper.At(i, i), diagonal[i]+s.Nugget())
			for j, col := range cols {
				s.mustEqual(t, "a block", cross.At(i, j), exact.At(int(row), int(col)))
			}
			for j, other := range rows[:i] {
				s.mustEqual(t, "the upper triangle", upper.At(j, i), exact.At(int(other), int(row)))
				s.mustEqual(t, "the lower triangle", upper.At(i, j), 0)
			}
		}
	})
}

func TestCapabilitiesAreTrue(t *testing.T) {
	conform(t, func(t *testing.T, s subject) {
		exact := s.block(t, form.Exact)
		survives := func(shift form.Point) bool {
			moved := subject{s.Model, nil, slices.Clone(s.points)}
			for i := range moved.points {
				moved.points[i] = moved.points[i].Add(shift)
			}
			return floats.EqualApprox(moved.block(t, form.Exact).Data, exact.Data, 1e-10)
		}
		lags, err := s.Stationary()
		if stationary := survives(form.Point{X: 0.7, T: 0.3}); stationary != (err == nil) || stationary != (s.Waves() != nil) {
			t.Fatalf("stationary: %v, but asking for lags gives the error %v", stationary, err)
		}
		for i := 0; err == nil && i < len(s.points); i++ {
			s.mustEqual(t, "a lag", lags.At(s.points[i].Sub(s.points[4])), exact.At(i, 4))
		}
		table, err := s.Kernel(form.Tabulated).SiteLags(s.points[:3], 1, 1)
		if invariant := survives(form.Point{T: 0.3}); invariant != (err == nil) || invariant != s.IsTimeInvariant() {
			t.Fatalf("time-invariant: %v, but asking for a table of sites gives the error %v", invariant, err)
		}
		if values := make([]float64, 18); err == nil {
			table.Add(values)
			for k, value := range values {
				s.mustEqual(t, "the table of sites", value, exact.At(k/3, k%3))
			}
		}
	})
}

func TestGradientsMatchDifferences(t *testing.T) {
	conform(t, func(t *testing.T, s subject) {
		rows, cols := []int32{0, 4, 6, 9}, []int32{3, 7, 0}
		upper, cross := linalg.New(4, 4), linalg.New(4, 3)
		copy(upper.Data, synthetic.Normals(s.rng, len(upper.Data)))
		copy(cross.Data, synthetic.Normals(s.rng, len(cross.Data)))
		k := s.kernel(t, form.Differentiable)
		k.Pull(rows, nil, upper)
		k.PullNugget(upper)
		k.Pull(rows, cols, cross)
		gradient := k.Gradient()
		if left := k.Gradient(); floats.Norm(left, 1) != 0 {
			t.Errorf("a second gradient is %v, and should start from 0", left)
		}
		for _, p := range s.Params {
			direction := synthetic.Direction(s.rng, p, s.Theta, s.Dim)
			sum := func(step float64) float64 {
				theta := slices.Clone(s.Theta)
				floats.AddScaled(p.In(theta), step, direction)
				moved := subject{compile(t, s.With(theta), s.Dim), nil, s.points}.kernel(t, form.Exact)
				a, b := linalg.New(4, 4), linalg.New(4, 3)
				moved.Observations(rows, a)
				moved.Block(rows, cols, b)
				return floats.Dot(a.Data, upper.Data) + floats.Dot(b.Data, cross.Data)
			}
			got, want := floats.Dot(p.In(gradient), direction), (sum(1e-6)-sum(-1e-6))/2e-6
			if !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
				t.Errorf("by %v: got %v, want %v", p.Path, got, want)
			}
		}
	})
}

// K is proportional to the variance, so its derivative is the correlation, whatever the weights.
func TestAMixtureOfUnequalWindsHasTheCorrelationAsItsGradientByVariance(t *testing.T) {
	wind := func(weight, speed float64) kernels.Velocity {
		return kernels.Velocity{Weight: weight, Params: kernels.Params{"velocity": {speed}}}
	}
	mixture := kernels.Mixture{Scale: kernels.Law{Name: "point", Params: kernels.Params{"value": {1}}}, Velocities: []kernels.Velocity{wind(3, 1), wind(1, -1)}}
	s := subject{compile(t, kernels.Model{Terms: []kernels.Term{mixture.Term(2)}}, 1), nil, []form.Point{{X: 0.5, T: 1}, {}}}
	k, weight := s.kernel(t, form.Differentiable), linalg.New(1, 1)
	weight.Set(0, 0, 1)
	k.Pull([]int32{0}, []int32{1}, weight)
	s.mustEqual(t, "the derivative", k.Gradient()[0], 0.75*math.Exp(-0.25)+0.25*math.Exp(-2.25))
}
