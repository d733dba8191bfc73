package covariance_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func matrixOf(t *testing.T, term kernels.Term, dim int, points []form.Point, mode form.Mode) []float64 {
	t.Helper()
	block, n := subject{compile(t, kernels.Model{Terms: []kernels.Term{term}}, dim), nil, points}.block(t, mode), len(points)
	entries := make([]float64, 0, n*n)
	for i := range n {
		entries = append(entries, block.Row(i)...)
	}
	return entries
}

func eachFlowing(check func(rng *rand.Rand, term kernels.Term, dim int)) {
	for dim := 1; dim <= 3; dim++ {
		rng := rand.New(rand.NewPCG(17, uint64(dim)))
		for _, family := range kernels.Families() {
			if family.TakesFlow() {
				check(rng, synthetic.Flowing(rng, synthetic.Stretched(rng, synthetic.Term(rng, family.ID, dim), dim), dim, 5), dim)
			}
		}
	}
}

func TestAConstantFlowGivesTheStationaryNumbers(t *testing.T) {
	eachFlowing(func(rng *rand.Rand, term kernels.Term, dim int) {
		still, points := kernels.Model{Terms: []kernels.Term{term}}.WithoutFlow().Terms[0], synthetic.Scattered(rng, dim, 10, 2)
		for _, s := range term.Flow.Splines {
			constant := synthetic.Normals(rng, dim)
			copy(s.Coefficients, slices.Repeat(constant, s.Size()))
			floats.Add(still.Params["velocity"], constant)
		}
		if got, want := matrixOf(t, term, dim, points, form.Tabulated), matrixOf(t, still, dim, points, form.Exact); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%s, d = %d: they differ by %g", term.Family, dim, floats.Distance(got, want, math.Inf(1)))
		}
	})
}

func TestAFlowIsValidHoweverWildAndWhateverTheSpread(t *testing.T) {
	eachFlowing(func(rng *rand.Rand, term kernels.Term, dim int) {
		points := slices.Concat(synthetic.Panel(rng, dim, 6, 3, 1.5), synthetic.Scattered(rng, dim, 12, 1.5))
		for _, size := range []float64{1e-12, 0.1, 30, 1e40} {
			for _, cell := range term.Flow.Cells() {
				*cell = size * rng.NormFloat64()
			}
			along, spread := synthetic.Normals(rng, dim), synthetic.Gram(rng, dim)
			floats.Scale(math.Exp(4*rng.NormFloat64()), spread)
			for _, spread := range [][]float64{spread, linalg.Compose([]float64{1, 0, 0}[:dim], slices.Repeat([][]float64{along}, dim)), make([]float64, dim*dim)} {
				term.Params["spread"] = spread
				var eigen mat.EigenSym
				entries := matrixOf(t, term, dim, points, form.Tabulated|form.Coarse*form.Mode(rng.IntN(2)))
				if floats.HasNaN(entries) || !eigen.Factorize(mat.NewSymDense(len(points), entries), false) || eigen.Values(nil)[0] < -1e-10 {
					t.Fatalf("%s, d = %d, a flow of size %g and the spread %v: the matrix is no covariance", term.Family, dim, size, spread)
				}
			}
		}
	})
}

// The form with functions for parameters shares no code with the flow's, and takes a rotation as it is.
func TestALinearSplineIsTheRotationThatAFunctionGives(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 17))
	term, points := synthetic.Term(rng, "l-matern", 2), synthetic.Scattered(rng, 2, 12, 1)
	mean := term.Params["velocity"]
	want := matrixOf(t, kernels.Nonstationary{Base: term, Velocity: func(s []float64, _ float64) []float64 {
		return []float64{mean[0] - s[1], mean[1] + s[0]}
	}}.Term(), 2, points, form.Exact)
	for count := 2; count < 8; count++ {
		// B-splines reproduce a line from its values at their centres.
		centre := func(k int) float64 {
			degree := min(3, count-1)
			return -2 + 4*(float64(k)-float64(degree-1)/2)/float64(count-degree)
		}
		s := kernels.Spline{From: []float64{-2, -2, 0}, To: []float64{2, 2, 0}, Counts: []int{count, count, 1}}
		for k := range count * count {
			s.Coefficients = append(s.Coefficients, -centre(k%count), centre(k/count))
		}
		term.Flow = &kernels.Flow{Splines: []kernels.Spline{s}}
		if got := matrixOf(t, term, 2, points, form.Tabulated); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("with %d B-splines they differ by %g", count, floats.Distance(got, want, math.Inf(1)))
		}
	}
}

func TestKnownWindsAreAMultipleOfTheCovariates(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 17))
	term, points := synthetic.Term(rng, "l-ch", 1), synthetic.Scattered(rng, 1, 8, 1)
	columns := map[string]wire.Floats{}
	for _, p := range points {
		columns["u"] = append(columns["u"], math.Sin(p.X+p.T))
	}
	want := matrixOf(t, kernels.Nonstationary{Base: term, Velocity: func(s []float64, t float64) []float64 {
		return []float64{term.Params["velocity"][0] + 3*math.Sin(s[0]+t)}
	}}.Term(), 1, points, form.Exact)
	term.Flow = &kernels.Flow{Covariates: []string{"u"}, Factor: 3}
	bare := kernels.Model{Terms: []kernels.Term{term}}
	model, _ := covariance.WithWinds(bare, "data", points, columns)
	text, _ := json.Marshal(model)
	var sent kernels.Model
	if err := json.Unmarshal(text, &sent); err != nil || !floats.EqualApprox(matrixOf(t, sent.Terms[0], 1, points, form.Exact), want, 1e-12) {
		t.Errorf("the covariances differ, or the model was not read: %v", err)
	}

	s, rows, ones := subject{compile(t, model, 1), nil, points}, node.Rows(8), linalg.New(8, 8)
	floats.AddConst(1, ones.Data)
	k := s.kernel(t, form.Differentiable)
	k.Pull(rows, rows, ones)
	model.Terms[0].Flow.Factor += 1e-7
	if got, want := k.Gradient()[len(s.Theta)-2], (floats.Sum(matrixOf(t, model.Terms[0], 1, points, form.Exact))-floats.Sum(want))/1e-7; math.Abs(got-want) > 1e-5 {
		t.Errorf("the derivative by the factor is %v, want %v", got, want)
	}

	_, elsewhere := s.Bind([]form.Point{{X: 9}})
	_, unnamed := covariance.WithWinds(bare, "at", points, nil)
	for _, err := range []error{elsewhere, unnamed} {
		if err == nil || !strings.Contains(err.Error(), `"u"`) {
			t.Errorf("a missing wind gives %v", err)
		}
	}
}

func TestABadFlowIsRefusedByName(t *testing.T) {
	const term = `"variance": 1, "range": 1, "smoothness": 1, "velocity": [0], `
	for flow, want := range map[string]string{
		`"space"`:                    "must be {splines} or {covariates, factor}",
		`{}`:                         "either splines, or covariates",
		`{"covariates": ["u", "v"]}`: "must list 1",
		`{"knots": 3}`:               "knots",
		`{"splines": [{"from": [0], "to": [1], "counts": [2]}]}`:                                     "must each list 2",
		`{"splines": [{"from": [0, 0], "to": [0, 1], "counts": [2, 1], "coefficients": [1, 2]}]}`:    "not empty",
		`{"splines": [{"from": [0, 0], "to": [1, 1], "counts": [2, 2], "coefficients": [1, 2]}]}`:    "need 4",
		`{"splines": [{"from": [0, 0], "to": [1, 1], "counts": [2, 1], "coefficients": [1, 1e99]}]}`: "must be finite",
		`{"covariates": ["u"]}, "family": "frozen-matern"`:                                           "frozen-matern cannot have a flow",
	} {
		text := `{"terms": [{` + term + `"flow": ` + flow
		if !strings.Contains(flow, "family") {
			text += `, "family": "l-matern", "spread": [[1]]`
		}
		var model kernels.Model
		err := json.Unmarshal([]byte(text+"}]}"), &model)
		if err == nil {
			_, err = covariance.Compile(model, 1)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", flow, err, want)
		}
	}
}
