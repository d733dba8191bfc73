package fit

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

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

func TestACancelledComparisonHasToldOfItsFinishedFits(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(32), drifting(1.5, 0), 2, synthetic.Scattered(seeded(32), 2, 80, 3))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var kept Batch
	_, err := CompareInTurn(ctx, request, [][]TermRequest{termsOf("metric"), termsOf("l-matern")}, func(b Batch) { kept = b; cancel() })
	if !errors.Is(err, context.Canceled) || len(kept.Fits) != 1 || kept.Terms[0][0].Family != "metric" {
		t.Fatal(kept.Terms, err)
	}
	near(t, "the log-likelihood", kept.Fits[0].LogLikelihood, likelihoodAt(t, request, kept.Fits[0], kept.Fits[0].Model), 1e-7)
}
