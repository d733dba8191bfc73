package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

var everyMethod = []Method{{Kind: Exact}, {Kind: Waves, Waves: 256}, {Kind: Vecchia, Neighbors: 5}}

// everyKindOfModel returns each family at its defaults, a general mixture and a sum.
func everyKindOfModel() (models []func(dim int) kernels.Model) {
	for _, family := range kernels.Families() {
		models = append(models, func(dim int) kernels.Model { return modelOf(family.ID, dim, nil) })
	}
	return append(models, func(dim int) kernels.Model {
		return kernels.Model{Terms: []kernels.Term{twoWinds(rand.New(rand.NewPCG(1, 1)), dim)}}
	}, func(dim int) kernels.Model {
		one := modelOf("l-matern", dim, nil).Terms
		return kernels.Model{Terms: slices.Concat(one, one, modelOf("station", dim, nil).Terms)}
	})
}

func mustDraw(t *testing.T, model kernels.Model, dim int, points []form.Point, seed int, method Method) []float64 {
	t.Helper()
	values, _, err := Draw(t.Context(), model, dim, points, Options{Seed: uint64(seed), Method: method})
	if err != nil {
		t.Fatalf("%v by %v: %v", model, method, err)
	}
	return values
}

// Each draw holds many far-flung copies of one small cluster of points. checks/simulation has the single families.
func TestDrawsHaveTheCovarianceOfAMixtureAndASum(t *testing.T) {
	const draws, clusters = 90, 20
	lags := []form.Point{{}, {X: 0.5, T: 0.8}, {X: -0.5, T: 0.8}, {T: 0.8}}
	for i, model := range everyKindOfModel()[len(kernels.Families()):] {
		dim := 2 + i
		model := model(dim)
		model.Nugget = 0.25
		k := covarianceOf(t, model, dim)
		var points []form.Point
		for _, centre := range synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), dim, clusters, 100) {
			points = append(points, centre)
			for _, lag := range lags {
				points = append(points, centre.Sub(lag))
			}
		}
		for _, method := range everyMethod[1-i:] { // a mixture's whole matrix is slow
			var estimates [4][draws]float64
			var noise [draws]float64
			for seed := range draws {
				for z := range slices.Chunk(mustDraw(t, model, dim, points, seed, method), 1+len(lags)) {
					noise[seed] += (z[0] - z[1]) * (z[0] - z[1]) / (2 * clusters)
					for l := range lags {
						estimates[l][seed] += z[0] * z[1+l] / clusters
					}
				}
			}
			what := fmt.Sprintf("%s, d = %d, %s", model.Terms[0].Family, dim, method.Kind)
			checkMean(t, what+", nugget", noise[:], model.Nugget, 0.01, 0)
			for l, lag := range lags {
				checkMean(t, fmt.Sprintf("%s, at %v", what, lag), estimates[l][:], k(lag), 0.05*k(form.Point{}), 0)
			}
		}
	}
}

// Whitening by an independent dense factor tests the fine detail, which covariances hardly show.
func TestDrawsWhitenToUnitVariance(t *testing.T) {
	points := synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, 200, 1)
	for _, model := range []kernels.Model{
		modelOf("l-matern", 2, nil), modelOf("l-ch", 2, kernels.Params{"smoothness": {2.5}, "tail": {0.3}}), modelOf("gneiting", 2, nil),
	} {
		factor := synthetic.Factor(model, 2, points)
		for _, method := range []Method{{Kind: Exact}, {Kind: Waves}} {
			var estimates []float64
			for seed := range 12 {
				z := mat.NewVecDense(len(points), mustDraw(t, model, 2, points, seed, method))
				var solved mat.VecDense
				if err := factor.SolveVecTo(&solved, z); err != nil {
					t.Fatal(err)
				}
				estimates = append(estimates, mat.Dot(z, &solved)/float64(len(points)))
			}
			checkMean(t, fmt.Sprintf("%s by %s", model.Terms[0].Family, method.Kind), estimates, 1, 0.06, 0)
		}
	}
}

// vecchiaError returns the largest error in a few rows of the covariance matrix that
// Vecchia draws have, (I − W)⁻¹·diag(sd²)·(I − W)⁻ᵀ.
func vecchiaError(t *testing.T, model kernels.Model, points []form.Point, neighbors int) (worst float64) {
	d := drawing{ctx: t.Context(), Options: Options{Method: Method{Neighbors: neighbors}}, dim: 2, points: points}
	kernel, _ := d.kernelOf(model.Terms...)
	given, _ := d.conditioningSets(measureOf(kernel.Model, points))
	n, order, k := len(points), parentsFirst(given), covarianceOf(t, model, 2)
	weights, sd := make([][]float64, n), make([]float64, n)
	for i := range given {
		var u linalg.Matrix
		if err := factor(kernel, given[i], &u); err != nil {
			t.Fatal(err)
		}
		last := len(given[i]) - 1
		weights[i], sd[i] = make([]float64, last), u.At(last, last)
		linalg.Regress(&u, weights[i])
	}
	for row := 0; row < n; row += n / 20 {
		x := make([]float64, n)
		x[row] = 1
		for _, i := range slices.Backward(order) {
			for j, w := range weights[i] {
				x[given[i][j]] += w * x[i]
			}
		}
		for _, i := range order {
			x[i] *= sd[i] * sd[i]
			for j, w := range weights[i] {
				x[i] += w * x[given[i][j]]
			}
			worst = max(worst, math.Abs(x[i]-k(points[row].Sub(points[i]))))
		}
	}
	return worst
}

func TestVecchiaApproachesTheModel(t *testing.T) {
	points := synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 25, 12, 2)
	for _, id := range []string{"l-matern", "gneiting", "metric"} {
		model := modelOf(id, 2, nil)
		few, many, all := vecchiaError(t, model, points, 30), vecchiaError(t, model, points, 60), vecchiaError(t, model, points[:60], 60)
		t.Logf("%s: %.3f with 30 neighbours, %.3f with 60", id, few, many)
		if few > 0.1 || many > few || all > 1e-8 {
			t.Errorf("%s: the errors with 30, 60 and all neighbours are %.2g, %.2g and %.2g", id, few, many, all)
		}
	}
	if worst := vecchiaError(t, modelOf("station", 2, nil), points, 30); worst > 1e-8 {
		t.Errorf("a station effect is Markov, yet its error is %.2g", worst)
	}
}

func TestAFrozenFieldWithoutANuggetSlidesUnchanged(t *testing.T) {
	const sites, times = 30, 6
	var points []form.Point
	for k := range sites * times {
		points = append(points, form.Point{X: 0.25 * float64(k%sites), T: float64(k / sites)})
	}
	points = append(points, points[3])
	for _, nu := range []float64{0.5, 20} {
		model := modelOf("frozen-matern", 1, kernels.Params{"velocity": {0.5}, "smoothness": {nu}, "range": {0.2}})
		for _, method := range []Method{{Kind: Exact}, {Kind: Waves}, {Kind: Vecchia}} {
			z := mustDraw(t, model, 1, points, 1, method)
			if z[3] != z[len(z)-1] || stat.StdDev(z, nil) < 0.1 || !floats.EqualApprox(z[:sites-10], z[5*sites+10:][:sites-10], 1e-3) {
				t.Errorf("ν = %v, %s: %v became %v", nu, method.Kind, z[:sites], z[5*sites:])
			}
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	const metres, seconds = 1e5, 86400
	points := synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 1, 300, 30)
	var far []form.Point
	for _, p := range points {
		far = append(far, form.Point{X: 5e6 + p.X*metres, T: 1.7e9 + p.T*seconds})
	}
	rescaled := modelOf("l-matern", 1, kernels.Params{
		"range": {0.8 * metres}, "velocity": {0.6 * metres / seconds}, "spread": {1.0 / seconds / seconds},
	})
	want := mustDraw(t, modelOf("l-matern", 1, nil), 1, points, 1, Method{})
	if got := mustDraw(t, rescaled, 1, far, 1, Method{}); !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("the exact draws differ by %v", floats.Distance(got, want, math.Inf(1)))
	}
	for _, method := range everyMethod {
		if sd := stat.StdDev(mustDraw(t, rescaled, 1, far, 1, method), nil); !(math.Abs(sd-1) <= 0.2) {
			t.Errorf("%s: the standard deviation is %.2f", method.Kind, sd)
		}
	}
}

func TestExtremeParametersGiveValuesOfTheRightSize(t *testing.T) {
	points := synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 6, 6, 2)
	for _, family := range kernels.Families() {
		for _, p := range family.Parameters[1:] {
			for _, factor := range []float64{0, 1e-50, 1e4, 1e50} {
				model := modelOf(family.ID, 2, nil)
				floats.Scale(factor, model.Terms[0].Params[p.Name])
				if _, err := kernels.New(model, 2); err != nil {
					continue
				}
				values := slices.Concat(mustField(t, model, 2, 1, mapAt(1, 1, 4)), mustDraw(t, model, 2, points, 1, everyMethod[1]))
				if factor < 1e50 || p.Name != "velocity" {
					values = append(values, mustDraw(t, model, 2, points, 1, Method{})...)
				}
				if top := floats.Norm(values, math.Inf(1)); !(top > 0.05 && top < 6) {
					t.Errorf("%s with %s × %v: the largest value is %v", family.ID, p.Name, factor, top)
				}
			}
		}
	}
}

func TestMethodIsChosenAndChecked(t *testing.T) {
	for _, c := range []struct {
		method   Method
		n        int
		hasWaves bool
		want     string
	}{
		{Method{}, 2000, true, "{exact 0 0} <nil>"},
		{Method{Kind: Auto}, 2001, true, "{waves 2048 0} <nil>"},
		{Method{}, 2_000_000, false, "{vecchia 0 30} <nil>"},
		{Method{Kind: Exact}, 8001, true, "at most 8000"},
		{Method{Kind: Waves}, 10, false, "no construction from waves"},
		{Method{Kind: Waves, Waves: -1}, 10, true, "method.waves is -1"},
		{Method{Kind: Vecchia, Neighbors: 200}, 1_000_000, true, "from 1 to 100"},
		{Method{Neighbors: 5}, 10, true, "method.neighbors goes only"},
		{Method{Kind: "window"}, 10, true, `method.kind is "window"`},
	} {
		if got := fmt.Sprint(c.method.resolve(c.n, c.hasWaves)); !strings.Contains(got, c.want) {
			t.Errorf("%v for %d points: got %s, want %s", c.method, c.n, got, c.want)
		}
	}
}

func TestADrawReportsProgressAndStops(t *testing.T) {
	points := synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, 10000, 10)
	for _, method := range everyMethod[1:] {
		ctx, cancel := context.WithCancel(t.Context())
		last := 0.0
		_, _, err := Draw(ctx, modelOf("metric", 2, nil), 2, points, Options{Method: method, Progress: func(fraction float64) {
			if last = fraction; last > 0.3 {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || last > 0.5 {
			t.Errorf("%s stopped at %v with %v", method.Kind, last, err)
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, c := range []struct {
		id   string
		n    int
		kind Kind
	}{{"l-matern", 2000, Exact}, {"l-matern", 200_000, Waves}, {"gneiting", 200_000, Waves}, {"l-matern", 200_000, Vecchia}} {
		points := synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, c.n, 20)
		b.Run(fmt.Sprint(c.kind, "/", c.id, "/", c.n), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Draw(b.Context(), modelOf(c.id, 2, nil), 2, points, Options{Method: Method{Kind: c.kind}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
