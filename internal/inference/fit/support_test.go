package fit

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 7)) }

func drifting(velocity ...float64) kernels.Model {
	return kernels.Model{Nugget: 0.05, Terms: []kernels.Term{{Family: "l-matern", Params: kernels.Params{
		"variance": {1}, "range": {1}, "smoothness": {1}, "velocity": velocity, "spread": {0.15, 0.03, 0.03, 0.1},
	}}}}
}

func termsOf(families ...string) (terms []TermRequest) {
	for _, family := range families {
		terms = append(terms, TermRequest{Family: family})
	}
	return terms
}

// drawn returns the request to fit a model's own families to a dense draw from it.
func drawn(rng *rand.Rand, model kernels.Model, dim int, points []form.Point) Request {
	r := Request{Points: points, Dim: dim, Values: synthetic.Draw(rng, synthetic.Factor(model, dim, points))}
	for _, term := range model.Terms {
		r.Terms = append(r.Terms, TermRequest{Family: term.Family})
	}
	return r
}

// fitted also checks that the result holds finite numbers only, which JSON demands.
func fitted(t *testing.T, request Request) Result {
	t.Helper()
	result, err := Fit(t.Context(), request)
	if err == nil {
		_, err = json.Marshal(result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// likelihoodAt evaluates any model under the conditioning of a fit.
func likelihoodAt(t *testing.T, request Request, r Result, model kernels.Model) float64 {
	t.Helper()
	data, err := likelihood.NewData(likelihood.NewLayout(request.Points, request.Dim), request.Values, request.Trend)
	if err != nil {
		t.Fatal(err)
	}
	v, _, err := data.Compute(t.Context(), r.Method, model, r.REML, nil)
	if err != nil {
		t.Fatal(err)
	}
	return v.LogLikelihood
}

func (r Result) estimates(term int, parameter string) []uncertainty.Estimate {
	return slices.DeleteFunc(slices.Clone(r.Estimates), func(e uncertainty.Estimate) bool {
		return e.Parameter != parameter || e.Term != nil && *e.Term != term
	})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}
