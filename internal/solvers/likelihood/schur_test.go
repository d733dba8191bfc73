package likelihood

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// both returns the exact sums and lag weights of a panel by the two forms of the recursion.
func (s sample) both(t *testing.T) (quick, plain Sums, quickWeights, plainWeights []float64, ok bool) {
	data, l := s.build(t, nil, Method{Kind: Exact}, nil)
	r, contrasts := l.(*toeplitz), [][]float64{{1, -0.2}}
	kernel, _ := data.kernel(s.model, nil, false)
	lags, _ := kernel.SiteLags(data.Sites, data.Lattice, r.order)
	covariances := make([]float64, len(data.Points)*len(data.Sites))
	lags.Add(covariances)
	quick, quickWeights, ok = r.evaluateQuickly(t.Context(), covariances, s.model.Nugget, contrasts)
	plain, plainWeights, err := r.evaluatePlainly(t.Context(), covariances, s.model.Nugget, contrasts)
	if err != nil {
		t.Fatal(err)
	}
	return quick, plain, quickWeights, plainWeights, ok
}

// The plain recursion is held to the dense likelihood, and its gradient to differences, by other tests.
func TestDividingAndConqueringEqualsThePlainRecursion(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for i, times := range []int{12, 33, 34, 65, 129, 130, 301} {
		points := synthetic.Panel(rng, 2, 1+i%5, times, 2)
		model := kernels.Model{Nugget: 0.01, Terms: []kernels.Term{synthetic.Term(rng, "l-ch", 2), synthetic.Term(rng, "station", 2)}}
		quick, plain, quickWeights, plainWeights, ok := sample{model, 2, points, synthetic.Normals(rng, len(points))}.both(t)
		if !ok {
			t.Fatalf("%d times: the fast products were not trusted", times)
		}
		what := fmt.Sprint(times, " times")
		near(t, what, quick.LogDet, plain.LogDet, 1e-9)
		near(t, what+": the Gram matrix", floats.Distance(quick.Gram, plain.Gram, 1), 0, 1e-8)
		near(t, what+": the weights", floats.Distance(quickWeights, plainWeights, 2)/floats.Norm(plainWeights, 2), 0, 1e-10)
	}
}

func TestFastProductsAreTrustedOnlyWhileTheyAreRight(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	points, distrusted := synthetic.Panel(rng, 1, 3, 200, 1), false
	smooth := kernels.Term{Family: "l-gauss", Params: kernels.Params{"variance": {1}, "range": {2}, "velocity": {0.1}, "spread": {0.001}}}
	for nugget := 1e-2; nugget > 1e-11; nugget /= 10 {
		model := kernels.Model{Nugget: nugget, Terms: []kernels.Term{smooth}}
		quick, plain, _, _, ok := sample{model, 1, points, synthetic.Draw(rng, synthetic.Factor(model, 1, points))}.both(t)
		if distrusted = distrusted || !ok; ok {
			near(t, fmt.Sprint("the nugget ", nugget), quick.LogDet+quick.Gram[0], plain.LogDet+plain.Gram[0], 1e-6)
		}
	}
	if !distrusted {
		t.Error("no nugget was small enough to show the check")
	}
}
