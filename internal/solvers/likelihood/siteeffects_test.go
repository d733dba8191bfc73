package likelihood

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func TestErrorsOfTheMeanAllowForPersistentSiteEffects(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	panel := synthetic.Panel(rng, 2, 10, 150, 2)
	gappy := slices.DeleteFunc(slices.Clone(panel), func(p form.Point) bool { return rng.Float64() < 0.15 || p.X > 1 && p.T > 40 })
	uneven := slices.Clone(gappy)
	for i := range uneven {
		uneven[i].T += rng.Float64() / 2
	}
	understated := 1.0
	for name, c := range map[string]struct {
		points []form.Point
		method Method
	}{
		"gaps":         {gappy, Method{Kind: Vecchia, Neighbors: new(20)}},
		"uneven times": {uneven, Method{Kind: Vecchia, Neighbors: new(20), Ordering: "time"}},
		"a window":     {panel, Method{Kind: Window, Lags: new(3)}},
	} {
		rng := rand.New(rand.NewPCG(9, uint64(len(name))))
		trend := Trend{Covariates: []Covariate{{Name: "height"}, {Name: "time"}, {Name: "noise", Values: synthetic.Normals(rng, len(c.points))}}}
		for _, p := range c.points {
			trend.Covariates[0].Values = append(trend.Covariates[0].Values, math.Sin(40*p.X))
			trend.Covariates[1].Values = append(trend.Covariates[1].Values, p.T)
		}
		data, _ := NewData(NewLayout(c.points, 2), synthetic.Normals(rng, len(c.points)), trend)
		for _, memory := range []float64{10, 100, 1e7} {
			model := kernels.Model{Nugget: 0.1, Terms: []kernels.Term{
				{Family: "l-matern", Params: kernels.Params{"variance": {1}, "range": {1.5}, "smoothness": {0.7}, "velocity": {0.8, 0}, "spread": {1, 0, 0, 1}}},
				{Family: "station", Params: kernels.Params{"variance": {0.3}, "timeRange": {memory}}},
			}}
			exact, _, _ := data.Compute(t.Context(), Method{Kind: Exact}, model, false, nil)
			plain, method, _ := data.Compute(t.Context(), c.method, model, false, nil)
			got, err := data.AllowForSiteEffects(t.Context(), plain, model, method)
			if err != nil {
				t.Fatal(err)
			}
			what := fmt.Sprintf("%s, memory %g", name, memory)
			near(t, what+": the log-likelihood", got.LogLikelihood, plain.LogLikelihood, 0)
			near(t, what+": the intercept's error", got.Mean.StandardError/exact.Mean.StandardError, 1, 0.05)
			for i, want := range exact.Mean.Coefficients {
				near(t, what+": the error of "+want.Name, got.Mean.Coefficients[i].StandardError/want.StandardError, 1, 0.05)
				near(t, what+": "+want.Name, got.Mean.Coefficients[i].Value, want.Value, want.StandardError/2)
				understated = min(understated, plain.Mean.Coefficients[i].StandardError/want.StandardError)
			}
			t.Logf("%s: the intercept's error over the exact one is %.3f, and %.3f without the allowance",
				what, got.Mean.StandardError/exact.Mean.StandardError, plain.Mean.StandardError/exact.Mean.StandardError)
		}
	}
	if understated > 0.5 {
		t.Errorf("without the allowance no error is below %.2f of the exact one, so these cases show nothing", understated)
	}
}
