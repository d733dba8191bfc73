package fit

import (
	"reflect"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func TestCompareFindsTheKindOfTheTruth(t *testing.T) {
	symmetric := kernels.Model{Nugget: 0.05, Terms: []kernels.Term{{Family: "metric", Params: kernels.Params{
		"variance": {1}, "range": {1}, "timeRange": {1.5}, "smoothness": {1},
	}}}}
	for kind, truth := range map[string]kernels.Model{"symmetric": symmetric, "lagrangian": drifting(0.9, 0.3)} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			request := drawn(seeded(30), truth, 2, synthetic.Panel(seeded(30), 2, 12, 50, 2))
			request.Method = likelihood.Method{Kind: likelihood.Window, Lags: new(3)}
			b, err := Compare(t.Context(), request, nil)
			c := Rank(b)
			if err != nil || len(c.Fits) != 9 {
				t.Fatal(len(c.Fits), err)
			}
			if best := c.Ranking[slices.IndexFunc(c.Ranking, func(s Standing) bool { return s.DeltaBIC == 0 })]; best.Kind != kind {
				t.Errorf("BIC prefers %s: %s", best.Name, c.Conclusion)
			}
			for i, s := range c.Ranking[1:] {
				if s.AIC < c.Ranking[i].AIC || s.AIC != c.Fits[s.Index].AIC {
					t.Errorf("out of order: %+v", c.Ranking)
				}
			}
		})
	}
}

func TestCompareSharesItsNeighbours(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(31), drifting(1.5, 0), 2, synthetic.Scattered(seeded(31), 2, 300, 3))
	request.Method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(10)}
	c, err := Compare(t.Context(), request, [][]TermRequest{termsOf("metric"), termsOf("l-matern")})
	if err != nil || c.Fits[1].AIC >= c.Fits[0].AIC {
		t.Fatal(c.Fits, err)
	}
	for _, r := range c.Fits {
		if !reflect.DeepEqual(r.Method, c.Method) || c.Method.Measures == nil {
			t.Errorf("a fit used %+v, and the comparison %+v", r.Method, c.Method)
		}
		near(t, "the log-likelihood", r.LogLikelihood, likelihoodAt(t, request, r, r.Model), 1e-7)
	}
}
