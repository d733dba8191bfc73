package likelihood

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sort"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

type sample struct {
	model  kernels.Model
	dim    int
	points []form.Point
	values []float64
}

func draw(rng *rand.Rand, dim int, points []form.Point, families ...string) sample {
	s := sample{model: kernels.Model{Nugget: 0.05}, dim: dim, points: points}
	for _, id := range families {
		s.model.Terms = append(s.model.Terms, synthetic.Term(rng, id, dim))
	}
	s.values = synthetic.Draw(rng, synthetic.Factor(s.model, dim, points))
	floats.AddConst(2, s.values)
	return s
}

// dense is the log density of some rows by gonum, at the mean 2.
func (s sample) dense(from, to int) float64 {
	if from == to {
		return 0
	}
	factor := synthetic.Factor(s.model, s.dim, s.points[from:to])
	residual := mat.NewVecDense(to-from, slices.Clone(s.values[from:to]))
	floats.AddConst(-2, residual.RawVector().Data)
	var solved mat.VecDense
	_ = factor.SolveVecTo(&solved, residual)
	return -(float64(to-from)*math.Log(2*math.Pi) + factor.LogDet() + mat.Dot(residual, &solved)) / 2
}

func (s sample) build(t *testing.T, mean *float64, m Method, pool *Pool) (*Data, Likelihood) {
	t.Helper()
	data, err := NewData(NewLayout(s.points, s.dim), s.values, Trend{Known: mean})
	if err != nil {
		t.Fatal(err)
	}
	l, _, err := New(t.Context(), data, m, s.model, pool)
	if err != nil {
		t.Fatal(err)
	}
	return data, l
}

func (s sample) value(t *testing.T, mean *float64, m Method) Value {
	t.Helper()
	data, l := s.build(t, mean, m, nil)
	v, err := data.At(t.Context(), l, s.model, false)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

// grid returns nine tenths of the nodes of a grid at regular times, in no order.
func grid(rng *rand.Rand, nx, ny, nz, times int) (points []form.Point) {
	for _, i := range rng.Perm(nx * ny * nz * times)[nx*ny*nz*times/10:] {
		points = append(points, form.Point{X: 3 + 0.3*float64(i%nx), Y: -0.7 * float64(i/nx%ny), Z: 0.5 * float64(i/nx/ny%nz), T: 0.4 * float64(i/nx/ny/nz)})
	}
	return points
}

func TestAGridIsTabulated(t *testing.T) {
	for _, name := range []string{"a grid with holes", "a solid grid"} {
		s := samples()[name]
		_, l := s.build(t, nil, Method{Kind: Vecchia, Neighbors: new(20)}, nil)
		v := l.(*blockSum)
		if _, err := v.Evaluate(t.Context(), s.model, nil); err != nil || v.solvers[0].table == nil {
			t.Fatalf("%s has no table, and the error %v", name, err)
		}
		if index, ok := v.solvers[0].table.lagIndex.(*gridIndex); !ok {
			t.Errorf("%s has a %T", name, index)
		}
	}
}

var samples = sync.OnceValue(func() map[string]sample {
	rng := rand.New(rand.NewPCG(1, 1))
	gappy := slices.DeleteFunc(synthetic.Panel(rng, 2, 4, 60, 2), func(form.Point) bool { return rng.Float64() < 0.3 })
	return map[string]sample{
		"scattered":         draw(rng, 3, synthetic.Scattered(rng, 3, 90, 2), "l-ch"),
		"panel":             draw(rng, 2, synthetic.Panel(rng, 2, 5, 30, 2), "l-matern", "station"),
		"short panel":       draw(rng, 1, synthetic.Panel(rng, 1, 9, 6, 2), "gneiting"),
		"one site":          draw(rng, 2, synthetic.Panel(rng, 2, 1, 40, 2), "l-gauss"),
		"gaps and repeats":  draw(rng, 2, append(gappy, gappy[:9]...), "gl-matern", "metric"),
		"a grid with holes": draw(rng, 2, grid(rng, 7, 5, 1, 4), "l-cascade", "station"),
		"a solid grid":      draw(rng, 3, grid(rng, 4, 3, 3, 4), "l-matern"),
		"gaps": draw(rng, 2, slices.DeleteFunc(synthetic.Panel(rng, 2, 5, 40, 2), func(p form.Point) bool {
			return p.T == 7 || p.T >= 20 && p.T < 26 || p.T < 39 && rng.Float64() < 0.15
		}), "l-matern", "station"),
	}
})

func TestExactAndAllNeighboursMatchADenseComputation(t *testing.T) {
	for name, s := range samples() {
		n := len(s.points)
		for _, m := range []Method{{Kind: Exact}, {Kind: Vecchia, Neighbors: new(n - 1)}, {Kind: Vecchia, Neighbors: new(2 * n), Grouped: new(false)}} {
			near(t, name, s.value(t, new(2.0), m).LogLikelihood, s.dense(0, n), 1e-8)
		}
	}
}

func TestAnEstimatedMeanMaximisesTheLikelihood(t *testing.T) {
	s := samples()["panel"]
	for _, m := range []Method{{Kind: Exact}, {Kind: Window, Lags: new(3)}, {Kind: Vecchia, Neighbors: new(8)}} {
		best := s.value(t, nil, m)
		near(t, m.Kind, s.value(t, &best.Mean.Value, m).LogLikelihood, best.LogLikelihood, 1e-8)
		for _, side := range []float64{-1, 1} { // one standard error away costs a half
			near(t, m.Kind, s.value(t, new(best.Mean.Value+side*best.Mean.StandardError), m).LogLikelihood, best.LogLikelihood-0.5, 1e-8)
		}
	}
}

func TestWindowIsAProductOfConditionalDensities(t *testing.T) {
	s, sites := samples()["panel"], 5
	for _, lags := range []int{0, 1, 4, 28} {
		want := s.dense(0, lags*sites)
		for end := (lags + 1) * sites; end <= len(s.points); end += sites {
			want += s.dense(end-(lags+1)*sites, end) - s.dense(end-(lags+1)*sites, end-sites)
		}
		data, l := s.build(t, new(2.0), Method{Kind: Window, Lags: &lags}, nil)
		for name, l := range map[string]Likelihood{"products": l, "recursion": &toeplitz{data: data, order: lags}} {
			got, _ := data.At(t.Context(), l, s.model, false)
			near(t, name, got.LogLikelihood, want, 1e-8)
		}
	}
}

func TestAWindowWithGapsIsAProductOfConditionalDensities(t *testing.T) {
	s := samples()["gaps"]
	from := func(time int) int {
		return sort.Search(len(s.points), func(i int) bool { return s.points[i].T >= float64(time) })
	}
	for _, lags := range []int{0, 1, 4, 38, 39} {
		want := s.dense(0, from(lags))
		for time := lags; time < 40; time++ {
			want += s.dense(from(time-lags), from(time+1)) - s.dense(from(time-lags), from(time))
		}
		near(t, fmt.Sprint(lags, " lags"), s.value(t, new(2.0), Method{Kind: Window, Lags: &lags}).LogLikelihood, want, 1e-8)
	}
}

func TestEveryMethodFollowsAChangeOfTheValuesUnit(t *testing.T) {
	for _, name := range []string{"panel", "gaps"} {
		s := samples()[name]
		model, _ := covariance.Compile(s.model, s.dim)
		for _, m := range []Method{{Kind: Exact}, {Kind: Window, Lags: new(3)}, {Kind: Vecchia, Neighbors: new(8)}} {
			want := s.value(t, nil, m)
			for _, unit := range []float64{1e-20, 1e20} {
				theta := slices.Clone(model.Theta)
				for _, p := range model.Params {
					floats.Scale(math.Pow(unit, float64(p.Unit.Value)), p.In(theta))
				}
				got := sample{model.With(theta), s.dim, s.points, floats.ScaleTo(slices.Clone(s.values), unit, s.values)}.value(t, nil, m)
				near(t, name+", "+m.Kind, got.LogLikelihood+float64(len(s.points))*math.Log(unit), want.LogLikelihood, 1e-8)
				near(t, name+", "+m.Kind+": the mean", got.Mean.Value/unit, want.Mean.Value, 1e-10)
				near(t, name+", "+m.Kind+": its error", got.Mean.StandardError/unit, want.Mean.StandardError, 1e-10)
			}
		}
	}
}

func TestVecchiaIsAProductOfConditionalDensities(t *testing.T) {
	for name, s := range samples() {
		m := Method{Kind: Vecchia, Neighbors: new(6)}
		_, l := s.build(t, nil, m, nil)
		want := 0.0
		for _, b := range l.(*blockSum).blocks {
			part := sample{model: s.model, dim: s.dim}
			for _, row := range b.Members {
				part.points, part.values = append(part.points, s.points[row]), append(part.values, s.values[row])
			}
			for _, i := range b.Responses {
				want += part.dense(0, int(i)+1) - part.dense(0, int(i))
			}
		}
		near(t, name, s.value(t, new(2.0), m).LogLikelihood, want, 1e-8)
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for name, s := range samples() {
		methods := []Method{{Kind: Exact}, {Kind: Vecchia, Neighbors: new(20)}, {Kind: Vecchia, Neighbors: new(5), Grouped: new(false), Ordering: neighbors.Time}}
		if NewLayout(s.points, s.dim).cells() != nil {
			methods = append(methods, Method{Kind: Window, Lags: new(3)})
		}
		// Moving toward another valid model stays valid.
		compiled, _ := covariance.Compile(s.model, s.dim)
		here, other := compiled.Theta, kernels.Model{Nugget: 0.2}
		for _, term := range s.model.Terms {
			other.Terms = append(other.Terms, synthetic.Term(rng, term.Family, s.dim))
		}
		there, _ := covariance.Compile(other, s.dim)
		direction := floats.SubTo(make([]float64, len(here)), there.Theta, here)
		for _, m := range methods {
			for _, restricted := range []bool{false, true} {
				data, l := s.build(t, nil, m, nil)
				at := func(step float64) Value {
					moved := floats.AddScaledTo(make([]float64, len(here)), here, step, direction)
					v, _ := data.At(t.Context(), l, compiled.With(moved), restricted)
					return v
				}
				sums, err := l.Evaluate(t.Context(), s.model, at(0).Contrasts)
				if err != nil {
					t.Fatal(err)
				}
				want := (at(1e-5).LogLikelihood - at(-1e-5).LogLikelihood) / 2e-5
				near(t, name+", "+m.Kind, -floats.Dot(sums.Gradient, direction)/2, want, 1e-5*(1+math.Abs(want)))
			}
		}
	}
}

func TestResultsDoNotDependOnTheNumberOfWorkers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for k, points := range [][]form.Point{synthetic.Scattered(rng, 2, 3000, 9), synthetic.Panel(rng, 2, 6, 500, 2), film(40, 40, 6), film(20, 20, 3)} {
		s, censored := sample{samples()["panel"].model, 2, points, synthetic.Normals(rng, len(points))}, []bool(nil)
		m := Method{Kind: Vecchia}
		if k >= 2 {
			m.Ordering, m.Neighbors = neighbors.Tiles, new(60-20*(k-2))
		}
		if k == 3 {
			s, censored = s.cut(0.5)
		}
		var first Sums
		for workers := 1; workers <= 5; workers += 2 {
			var peers []Peer
			for range workers - 1 {
				server := new(Server)
				peers = append(peers, func(message []byte) func() ([]byte, error) {
					answer, err := server.Answer(message)
					return func() ([]byte, error) { return answer, err }
				})
			}
			before := runtime.GOMAXPROCS(workers)
			pool := &Pool{Peers: func() []Peer { return peers }}
			data, l := s.buildCensored(t, censored, Trend{}, m, pool)
			sums, err := l.Evaluate(t.Context(), s.model, [][]float64{{1, 0.1}})
			runtime.GOMAXPROCS(before)
			if workers == 1 {
				first = sums
			} else if err != nil || loaded.Value() == nil || loaded.Value().data != data || !reflect.DeepEqual(sums, first) {
				t.Errorf("%d workers: %v, %v; one worker: %v", workers, sums, err, first)
			}
		}
	}
}

func TestNeighboursThatFollowAFastDriftComeCloserToExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	s := sample{dim: 2, points: synthetic.Panel(rng, 2, 100, 8, 3), model: kernels.Model{Nugget: 0.01, Terms: []kernels.Term{{
		Family: "l-matern",
		Params: kernels.Params{"variance": {1}, "range": {0.7}, "smoothness": {1}, "velocity": {2, 0.5}, "spread": {0.05, 0, 0, 0.05}},
	}}}}
	s.values = synthetic.Draw(rng, synthetic.Factor(s.model, 2, s.points))
	gap := func(timeScale *float64) float64 {
		m := Method{Kind: Vecchia, Neighbors: new(15), TimeScale: timeScale}
		return math.Abs(s.value(t, nil, Method{Kind: Exact}).LogLikelihood - s.value(t, nil, m).LogLikelihood)
	}
	plain := math.Inf(1)
	for _, timeScale := range []float64{0.03, 0.1, 0.3, 1, 3} {
		plain = min(plain, gap(&timeScale))
	}
	if following := gap(nil); following > plain/4 {
		t.Errorf("the gap is %.1f along the drift, and %.1f at the best plain time scale", following, plain)
	} else {
		t.Logf("gap %.1f along the drift, %.1f plain", following, plain)
	}
}

func TestImpossibleRequestsAreRefusedWithAWayOut(t *testing.T) {
	s := samples()["gaps and repeats"]
	large := NewLayout(synthetic.Scattered(rand.New(rand.NewPCG(5, 5)), 2, 7000, 1), 2)
	for want, m := range map[string]Method{
		"must be auto, exact":       {Kind: "dense"},
		"method.lags belongs":       {Kind: Vecchia, Lags: new(3)},
		"method.neighbors is 0":     {Kind: Vecchia, Neighbors: new(0)},
		"the limit is 1000":         {Kind: Vecchia, Neighbors: new(5000)},
		"method.ordering":           {Kind: Vecchia, Ordering: "random"},
		"not evenly spaced":         {Kind: Window},
		"the limit is 6000 unless":  {Kind: Exact},
		"method.measures[0] needs ": {Kind: Vecchia, Measures: []neighbors.Measure{{Velocity: []float64{1}}}},
	} {
		if _, err := large.Settle(m, s.model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	many := Method{Kind: Vecchia, Neighbors: new(1000)}
	if err := many.Affordable(2_000_000); err == nil || !strings.Contains(err.Error(), "12.6 GB") || many.Affordable(100_000) != nil {
		t.Errorf("1,000 neighbours of 2 million observations gave %v, and of 100,000 %v", err, many.Affordable(100_000))
	}
	s.model.Nugget = 0
	data, l := s.build(t, nil, Method{}, nil)
	if _, err := data.At(t.Context(), l, s.model, false); !errors.Is(err, ErrSingular) {
		t.Errorf("repeats without a nugget gave %v", err)
	}
}

func TestProgressAndEstimatedTimesFollowTheWork(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	points := synthetic.Panel(rng, 2, 30, 200, 2)
	s := sample{kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, "l-matern", 2)}, Nugget: 0.1}, 2, points, synthetic.Normals(rng, len(points))}
	exact, window := Method{Kind: Exact}, Method{Kind: Window, Lags: new(30)}
	// Halfway through the record, the work is quadratic in the steps, or past the last lag linear.
	for _, c := range []struct {
		method    Method
		low, high float64
	}{{exact, 0.24, 0.26}, {window, 0.5, 0.9}} {
		var fractions []float64
		data, l := s.build(t, nil, c.method, &Pool{Progress: func(f float64) { fractions = append(fractions, f) }})
		if _, err := data.At(t.Context(), l, s.model, false); err != nil {
			t.Fatal(err)
		}
		if len(fractions) != 200 || !slices.IsSorted(fractions) || fractions[199] != 1 || fractions[99] < c.low || fractions[99] > c.high {
			t.Errorf("%s reported %.2f", c.method.Kind, fractions)
		}
		few := Method{Kind: Vecchia, Neighbors: new(10)}
		if all := data.Seconds(exact); data.Seconds(window) > all/10 || data.Seconds(few) > all/10 {
			t.Errorf("%v s exactly, %v s by a window and %v s by neighbours", all, data.Seconds(window), data.Seconds(few))
		}
	}
}

func TestCovariatesMatchDenseGeneralisedLeastSquares(t *testing.T) {
	s := samples()["gaps and repeats"]
	n := len(s.points)
	height := synthetic.Normals(rand.New(rand.NewPCG(2, 2)), n)
	design := mat.NewDense(n, 2, nil)
	for i := range height {
		height[i] = 300 + 40*height[i]
		design.SetRow(i, []float64{1, height[i]})
	}
	factor, y := synthetic.Factor(s.model, s.dim, s.points), mat.NewVecDense(n, s.values)
	var whitened, information, inverse mat.Dense
	var score, beta, residual, solved mat.VecDense
	_ = factor.SolveTo(&whitened, design)
	information.Mul(design.T(), &whitened)
	_ = inverse.Inverse(&information)
	score.MulVec(whitened.T(), y)
	beta.MulVec(&inverse, &score)
	residual.MulVec(design, &beta)
	residual.SubVec(y, &residual)
	_ = factor.SolveVecTo(&solved, &residual)
	full := -(float64(n)*math.Log(2*math.Pi) + factor.LogDet() + mat.Dot(&residual, &solved)) / 2

	data, _ := NewData(NewLayout(s.points, s.dim), s.values, Trend{Covariates: []Covariate{{"height", height}}})
	for restricted, want := range map[bool]float64{false: full, true: full + math.Log(2*math.Pi) - math.Log(mat.Det(&information))/2} {
		v, _, err := data.Compute(t.Context(), Method{Kind: Exact}, s.model, restricted, nil)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "the log-likelihood", v.LogLikelihood, want, 1e-8)
		near(t, "the intercept", v.Mean.Value, beta.AtVec(0), 1e-8)
		near(t, "the slope", v.Mean.Coefficients[0].Value, beta.AtVec(1), 1e-10)
		near(t, "its standard error", v.Mean.Coefficients[0].StandardError, math.Sqrt(inverse.At(1, 1)), 1e-10)
	}
}

func TestAMonthlyPanelTakesTheWindow(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	points := synthetic.Panel(rng, 2, 8, 70, 2)
	even := drawFrom(rng, drifting(0.5, 0), points)
	dated := even
	dated.points = slices.Clone(points)
	for i, p := range points { // in mean months, of which these 69 have the same length
		first := func(month float64) float64 {
			return float64(time.Date(2001, time.Month(1+month), 1, 0, 0, 0, 0, time.UTC).Unix())
		}
		dated.points[i].T = 69 * (first(p.T) - first(0)) / (first(69) - first(0))
	}
	data, _ := dated.build(t, nil, Method{Kind: Window, Lags: new(4)}, nil)
	if m, _ := data.Settle(Method{}, dated.model); m.Kind != Window || !strings.Contains(data.Describe(m), "equally long") {
		t.Errorf("auto chose %s", data.Describe(m))
	}
	near(t, "the window", dated.value(t, nil, Method{}).LogLikelihood, even.value(t, nil, Method{}).LogLikelihood, 1e-8)
	near(t, "the exact value", dated.value(t, new(2.0), Method{Kind: Exact}).LogLikelihood, dated.dense(0, len(points)), 1e-8)
}
