package predict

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

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

var (
	exact    = likelihood.Method{Kind: likelihood.Exact}
	constant = likelihood.Trend{}
	zero     = likelihood.Trend{Known: new(0.0)}
)

func window(lags int) likelihood.Method {
	return likelihood.Method{Kind: likelihood.Window, Lags: &lags}
}

func nearest(count int) likelihood.Method {
	return likelihood.Method{Kind: likelihood.Vecchia, Neighbors: &count}
}

// weather drifts in two dimensions, and each station has an effect of its own.
func weather() kernels.Model {
	return kernels.Model{Nugget: 0.05, Terms: []kernels.Term{
		{Family: "l-matern", Params: kernels.Params{
			"variance": {1}, "range": {1}, "smoothness": {1.5}, "velocity": {1.5, -0.5}, "spread": {0.1, 0, 0, 0.1},
		}},
		{Family: "station", Params: kernels.Params{"variance": {0.1}, "timeRange": {5}}},
	}}
}

// problem is a model with data, which it can krige by the textbook.
type problem struct {
	model  kernels.Model
	dim    int
	points []form.Point
	values []float64

	censored []bool
}

func drawn(model kernels.Model, dim int, points []form.Point) problem {
	options := simulate.Options{Seed: 1, Method: simulate.Method{Kind: simulate.Waves}}
	values, _, err := simulate.Draw(context.Background(), model, dim, points, options)
	if err != nil {
		panic(err)
	}
	return problem{model: model, dim: dim, points: points, values: values}
}

func (p problem) kriger(t testing.TB, trend likelihood.Trend, method likelihood.Method) *Kriger {
	t.Helper()
	layout := likelihood.NewLayout(p.points, p.dim)
	layout.Censor(p.censored)
	k, err := New(layout, p.values, trend, p.model, method)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func (p problem) predict(t testing.TB, trend likelihood.Trend, method likelihood.Method, at []form.Point) Prediction {
	t.Helper()
	got, err := p.kriger(t, trend, method).Predict(t.Context(), at, trend)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

// only keeps some of the observations.
func (p problem) only(keep func(form.Point) bool) problem {
	part := problem{model: p.model, dim: p.dim}
	for i, point := range p.points {
		if keep(point) {
			part.points, part.values = append(part.points, point), append(part.values, p.values[i])
		}
	}
	return part
}

// dense solves the kriging equations, bordered by the regressors, and returns the means and
// the covariance of the errors. With no regressors the mean is 0.
func (p problem) dense(at []form.Point, regressors ...func(form.Point) float64) ([]float64, *mat.Dense) {
	between := func(a, b []form.Point) *mat.Dense { return synthetic.Between(p.model, p.dim, a, b) }
	n, size := len(p.points), len(p.points)+len(regressors)
	left, right := mat.NewDense(size, size, nil), mat.NewDense(size, len(at), nil)
	left.Copy(between(p.points, p.points))
	right.Copy(between(p.points, at))
	for i, point := range p.points {
		left.Set(i, i, left.At(i, i)+p.model.Nugget)
		for r, f := range regressors {
			left.Set(i, n+r, f(point))
			left.Set(n+r, i, f(point))
		}
	}
	for j, point := range at {
		for r, f := range regressors {
			right.Set(n+r, j, f(point))
		}
	}
	var weights, covariance, mean mat.Dense
	if err := weights.Solve(left, right); err != nil {
		panic(err)
	}
	mean.Mul(mat.NewDense(1, n, p.values), weights.Slice(0, n, 0, len(at)))
	covariance.Mul(weights.T(), right)
	covariance.Sub(between(at, at), &covariance)
	return mean.RawRowView(0), &covariance
}

func (p problem) agrees(t *testing.T, what string, got Prediction, at []form.Point, regressors ...func(form.Point) float64) {
	t.Helper()
	mean, covariance := p.dense(at, regressors...)
	for i := range at {
		if !(math.Abs(got.Mean[i]-mean[i]) < 1e-8 && math.Abs(got.Variance[i]-covariance.At(i, i)) < 1e-8) {
			t.Fatalf("%s at %v: got %v with variance %v, want %v with %v", what, at[i], got.Mean[i], got.Variance[i], mean[i], covariance.At(i, i))
		}
	}
}

func one(form.Point) float64      { return 1 }
func height(p form.Point) float64 { return math.Sin(p.X) + p.T/3 }

func trendOf(points []form.Point) likelihood.Trend {
	c := likelihood.Covariate{Name: "height"}
	for _, p := range points {
		c.Values = append(c.Values, 1000+height(p))
	}
	return likelihood.Trend{Covariates: []likelihood.Covariate{c}}
}

func TestExactKrigingSolvesTheKrigingEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i, family := range kernels.Families() {
		dim := 1 + i%3
		model := kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, family.ID, dim)}, Nugget: 0.05}
		points := synthetic.Scattered(rng, dim, 21, 2)
		p, at := drawn(model, dim, append(points, points[3])), append(synthetic.Scattered(rng, dim, 4, 3), points[5])
		p.agrees(t, family.ID+", known mean", p.predict(t, zero, likelihood.Method{}, at), at)
		p.agrees(t, family.ID+", constant", p.predict(t, constant, likelihood.Method{}, at), at, one)
		got, err := p.kriger(t, trendOf(p.points), exact).Predict(t.Context(), at, trendOf(at))
		if err != nil {
			t.Fatal(err)
		}
		p.agrees(t, family.ID+", covariate", got, at, one, height)
	}
}

func TestAWindowHoldsTheStepsAroundItsTarget(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	points := synthetic.Panel(rng, 2, 4, 20, 2)
	rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	p := drawn(weather(), 2, points)
	spans := map[float64][2]float64{-3: {0, 1}, 0: {0, 2}, 7: {5, 9}, 8: {6, 10}, 9: {7, 11}, 9.5: {8, 11}, 19: {17, 19}, 22: {18, 19}}
	var at []form.Point
	for time := range spans {
		at = append(at, form.Point{X: 0.3, T: time})
	}
	got := p.predict(t, zero, window(2), at)
	for i, target := range at {
		span := spans[target.T]
		p.only(func(q form.Point) bool { return q.T >= span[0] && q.T <= span[1] }).
			agrees(t, "window", Prediction{got.Mean[i:], got.Variance[i:]}, at[i:i+1])
	}
	if alone := p.predict(t, zero, window(0), []form.Point{{T: 0.5}}); alone.Mean[0] != 0 || alone.Variance[0] != 1.1 {
		t.Errorf("given nothing, the prediction is %v", alone)
	}
}

// excess is how much the mean squared error of a prediction exceeds that of the best, as a share.
func excess(got, best Prediction) float64 {
	return math.Pow(floats.Distance(got.Mean, best.Mean, 2), 2) / floats.Sum(best.Variance)
}

func TestNeighboursComeCloseToExactKriging(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, points := range map[string][]form.Point{
		"scattered": synthetic.Scattered(rng, 2, 600, 5), "stations": synthetic.Panel(rng, 2, 60, 10, 5)[5:],
	} {
		p, at := drawn(weather(), 2, points), synthetic.Scattered(rand.New(rand.NewPCG(2, 2)), 2, 150, 5)
		last := slices.MaxFunc(points, func(a, b form.Point) int { return int(1e6 * (a.T - b.T)) }).T
		for i := range at {
			at[i].T += last - 3
		}
		best := p.predict(t, zero, exact, at)
		alone, still := nearest(40), nearest(40)
		alone.Grouped, still.Grouped, still.TimeScale = new(false), new(false), new(1.0)
		usual := p.predict(t, constant, likelihood.Method{Kind: likelihood.Vecchia}, at)
		few, blind := excess(p.predict(t, zero, alone, at), best), excess(p.predict(t, zero, still, at), best)
		t.Logf("%s: %.4f by default, %.4f with 40 along the drift, %.4f with 40 that ignore it", name, excess(usual, best), few, blind)
		if !(excess(usual, best) < min(few, 0.01) && few < blind) {
			t.Errorf("%s: the excess errors are out of order", name)
		}
		if ratio := floats.Sum(usual.Variance) / floats.Sum(best.Variance); !(math.Abs(ratio-1) < 0.02) {
			t.Errorf("%s: the variances are %.3f of the exact ones", name, ratio)
		}
	}
}

func TestRepeatedReadingsWithoutANuggetAreAveragedWithAWarning(t *testing.T) {
	model := weather()
	model.Nugget = 0
	p := drawn(model, 2, synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, 30, 3))
	p.points, p.values = append(p.points, p.points[0]), append(p.values, p.values[0]+1)
	for _, method := range []likelihood.Method{exact, nearest(10)} {
		k := p.kriger(t, constant, method)
		got, err := k.Predict(t.Context(), p.points[:2], constant)
		if err != nil || !floats.EqualApprox(got.Mean, []float64{p.values[0] + 0.5, p.values[1]}, 1e-4) || len(k.Notices()) != 1 {
			t.Errorf("%s: %v for the readings %v, with %v and %v", method.Kind, got, p.values[:2], err, k.Notices())
		}
	}
}

func TestConditionalDrawsHaveTheKrigingMeanAndCovariance(t *testing.T) {
	const draws = 1000
	model := weather()
	p := drawn(model, 2, synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 4, 5, 1))
	at := []form.Point{p.points[6], {T: 5}, {X: 1.5, Y: -0.5, T: 6}, {X: -1.5, Y: 0.5, T: 6}, {X: 50}}
	mean, covariance := p.dense(at, one, height)
	for _, c := range []struct {
		kriging likelihood.Method
		drawing simulate.Method
		nugget  float64
		seeds   int // among which the draws are shared
	}{
		{exact, simulate.Method{}, 0, 1}, {exact, simulate.Method{Kind: simulate.Vecchia}, 0, 1},
		{window(5), simulate.Method{Kind: simulate.Waves, Waves: 64}, model.Nugget, draws / 4},
	} {
		k, products := p.kriger(t, trendOf(p.points), c.kriging), map[[2]int][]float64{}
		var members [][]float64
		for seed := range uint64(c.seeds) {
			more, _, err := k.Simulate(t.Context(), at, trendOf(at), draws/c.seeds, c.nugget > 0, simulate.Options{Seed: seed, Method: c.drawing})
			if err != nil {
				t.Fatal(err)
			}
			members = append(members, more...)
		}
		for _, z := range members {
			z = append(floats.SubTo(z, z, mean), 1)
			for i := range at {
				for j := i; j < len(z); j++ {
					products[[2]int{i, j}] = append(products[[2]int{i, j}], z[i]*z[j])
				}
			}
		}
		for pair, sample := range products {
			want := 0.0
			if i, j := pair[0], pair[1]; i == j {
				want = covariance.At(i, i) + c.nugget
			} else if j < len(at) {
				want = covariance.At(i, j)
			}
			if got, sd := stat.MeanStdDev(sample, nil); !(math.Abs(got-want) <= 4*stat.StdErr(sd, draws)) {
				t.Errorf("%s, moment %v: got %.4f, want %.4f", c.kriging.Kind, pair, got, want)
			}
		}
	}
}

func TestAConditionalDrawOfLargeDataPassesThroughThem(t *testing.T) {
	model := weather()
	model.Nugget = 0
	p := drawn(model, 2, synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), 2, 2500, 20))
	z, method, err := p.kriger(t, zero, nearest(20)).Simulate(t.Context(), p.points[:10], zero, 1, true, simulate.Options{})
	if err != nil || method.Kind != simulate.Exact || !floats.EqualApprox(z[0], p.values[:10], 1e-8) {
		t.Errorf("by %v, with %v: got %v, want %v", method, err, z, p.values[:10])
	}
}

func TestMethodIsChosenAndChecked(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	small, panel, large := synthetic.Scattered(rng, 2, 100, 2), synthetic.Panel(rng, 2, 10, 700, 2), synthetic.Scattered(rng, 2, 6001, 20)
	for _, c := range []struct {
		points []form.Point
		method likelihood.Method
		want   string
	}{
		{small, likelihood.Method{}, "Exact kriging"},
		{small, nearest(100), "Exact kriging"},
		{panel, likelihood.Method{}, "up to 15 time steps"},
		{large, likelihood.Method{}, "80 nearest neighbours or more, chosen along the drift"},
		{large, exact, "at most 6000 observations"},
		{panel, nearest(6999), "at most 6000 observations"},
		{panel, nearest(7000), "at most 6000 observations"},
		{large, window(3), "use the method vecchia"},
		{panel, window(400), "use fewer lags"},
		{small, likelihood.Method{Lags: new(2)}, "method.lags belongs"},
	} {
		k := problem{model: weather(), dim: 2, points: c.points, values: make([]float64, len(c.points))}.kriger(t, zero, c.method)
		_, err := k.Predict(t.Context(), c.points[:1], zero)
		if _, text := k.Method(); !strings.Contains(map[bool]string{true: text, false: fmt.Sprint(err)}[err == nil], c.want) {
			t.Errorf("%d points by %q: got %q and %v, want %q", len(c.points), c.method.Kind, text, err, c.want)
		}
	}
}

func TestAPredictionReportsProgressAndStops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	k := drawn(weather(), 2, synthetic.Scattered(rng, 2, 50, 3)).kriger(t, zero, exact)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0.0
	k.Report = func(_ string, fraction float64) {
		if last = fraction; last > 0.3 {
			cancel()
		}
	}
	if _, err := k.Predict(ctx, synthetic.Scattered(rng, 2, 5000, 3), zero); !errors.Is(err, context.Canceled) || last > 0.4 {
		t.Errorf("it stopped at %v with %v", last, err)
	}
}

// grid is 24 maps of 48 × 48 points around the end of a record.
func grid(reach, end float64) (at []form.Point) {
	for i := range 48 * 48 * 24 {
		at = append(at, form.Point{X: reach * (float64(i%48)/24 - 1), Y: reach * (float64(i/48%48)/24 - 1), T: end + float64(i/48/48-16)/2})
	}
	return at
}

func BenchmarkPredict(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name       string
		points, at []form.Point
	}{
		{"exact", synthetic.Scattered(rng, 2, 2000, 5), synthetic.Scattered(rng, 2, 1000, 5)},
		{"panel", synthetic.Panel(rng, 2, 11, 6000, 2), grid(2, 5999)},
		{"stations", synthetic.Panel(rng, 2, 140, 1400, 6), grid(6, 1399)},
		{"scattered-grid", synthetic.Scattered(rng, 2, 20000, 15), grid(15, 15)},
		{"scattered", synthetic.Scattered(rng, 2, 200_000, 30), synthetic.Scattered(rng, 2, 10000, 30)},
	} {
		p := problem{model: weather(), dim: 2, points: c.points, values: synthetic.Normals(rng, len(c.points))}
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				p.predict(b, zero, likelihood.Method{}, c.at)
			}
		})
	}
}
