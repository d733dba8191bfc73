package diagnose

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

func symmetryOf(t *testing.T, dim int, points []form.Point, values []float64) Symmetry {
	t.Helper()
	s, err := record(t, dim, points, values).SymmetryTest(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// carried returns a sum of waves that travel at a velocity, with noise.
func carried(points []form.Point, velocity form.Point) []float64 {
	rng := seeded(5)
	values := synthetic.Normals(rng, len(points))
	for range 200 {
		k, phase := synthetic.Normals(rng, 3), 7*rng.Float64()
		for i, p := range points {
			values[i] += 0.2 * math.Cos(k[0]*(p.X-p.T*velocity.X)+k[1]*(p.Y-p.T*velocity.Y)+k[2]*(p.Z-p.T*velocity.Z)+phase)
		}
	}
	return values
}

func TestADriftIsFoundAndPointedOut(t *testing.T) {
	rng := seeded(6)
	scattered := synthetic.Scattered(rng, 2, 3000, 2)
	for i := range scattered {
		scattered[i].T *= 20
	}
	for _, c := range []struct {
		points   []form.Point
		velocity []float64
		toward   string
	}{
		{untidy(rng, 1, 6, 200), []float64{-1}, "toward smaller x"},
		{untidy(rng, 2, 20, 200), []float64{-0.6, 0.6}, "toward the north-west"},
		{untidy(rng, 3, 30, 200), []float64{0, 0, 1}, "along ("},
		{scattered, []float64{0, -0.5}, "toward the south."},
	} {
		s := symmetryOf(t, len(c.velocity), c.points, carried(c.points, form.Lag(c.velocity, 0)))
		cosine := floats.Dot(s.Direction, c.velocity) / floats.Norm(c.velocity, 2)
		if !s.Rejected || cosine < 0.9 || !strings.Contains(s.Conclusion, c.toward) || s.Downstream <= s.Upstream {
			t.Errorf("the velocity %v gave %+v", c.velocity, s)
		}
	}
}

func TestReversingTimeOrChangingUnitsKeepsThePValue(t *testing.T) {
	rng := seeded(7)
	points := synthetic.Panel(rng, 2, 8, 60, 2)
	values := synthetic.Normals(rng, len(points))
	want := symmetryOf(t, 2, points, values)
	for i, p := range points {
		points[i], values[i] = form.Point{X: 1e3*p.X + 5e6, Y: 1e3 * p.Y, T: -3600 * p.T}, 1e-9*(values[i]+float64(i%8))
	}
	got := symmetryOf(t, 2, points, values)
	near(t, "the p-value", got.PValue, want.PValue, 1e-9)
	near(t, "the cosine between the directions", floats.Dot(got.Direction, want.Direction), -1, 1e-9)
}

func TestSitesInALineAreTestedAlongIt(t *testing.T) {
	points := synthetic.Panel(seeded(8), 1, 5, 200, 2)
	for i := range points {
		points[i].Y = points[i].X
	}
	s := symmetryOf(t, 2, points, carried(points, form.Point{X: 1}))
	if s.DegreesOfFreedom[0] != 1 || s.Toward != "toward the north-east" || !s.Has("flat-network") {
		t.Errorf("got %+v", s)
	}
}

// checks/symmetry does this at length, for many layouts and memories.
func TestPValuesAreUniformOnASymmetricFieldWithMemory(t *testing.T) {
	rng := seeded(9)
	points := untidy(rng, 2, 6, 80)
	factor := synthetic.Factor(drifting(0, 0), 2, points)
	p := make([]float64, 300)
	for i := range p {
		p[i] = symmetryOf(t, 2, points, synthetic.Draw(rng, factor)).PValue
	}
	slices.Sort(p)
	near(t, "the distance from uniform", stat.KolmogorovSmirnov(p, nil, floats.Span(make([]float64, 1000), 0, 1), nil), 0, 0.094) // its 1% point
}

func TestTheCosineTestHoldsItsLevelWhereATTestWouldNot(t *testing.T) {
	const length, draws = 400, 1000
	rng, weights := seeded(10), slices.Repeat([]float64{1}, length)
	var ours, naive float64
	for range draws {
		series := synthetic.Normals(rng, length)
		for i := 1; i < length; i++ {
			series[i] += 0.7 * series[i-1]
		}
		test, _ := meanIsZero([][]float64{series}, weights, 0)
		near(t, "the F tail", test.p, distuv.F{D1: 1, D2: float64(test.freedom[1])}.Survival(test.f), 1e-9)
		if test.p < level {
			ours++
		}
		if average, sd := stat.MeanStdDev(series, nil); !(math.Abs(average) <= z95*sd/math.Sqrt(length)) {
			naive++
		}
	}
	if near(t, "the level", ours/draws, 0.05, 0.02); naive/draws < 0.3 {
		t.Errorf("a t test rejects only %v times", naive)
	}
}

func TestNeitherTiesNorRowOrderMoveTheTest(t *testing.T) {
	for seed := range uint64(20) {
		rng := seeded(seed)
		points := synthetic.Panel(rng, 2, 9, 30, 2)
		points = append(points, points[:40]...)
		values := carried(points, form.Point{X: 0.5})
		for i, v := range values { // a few levels, and stations whose means differ by whole levels
			values[i] = 0.1*math.Round(v/2) + 0.1*float64(i%3)
		}
		want := symmetryOf(t, 2, points, values)
		rng.Shuffle(len(points), func(i, j int) {
			points[i], points[j], values[i], values[j] = points[j], points[i], values[j], values[i]
		})
		floats.AddConst(float64(seed), values)
		near(t, "the statistic", symmetryOf(t, 2, points, values).Statistic, want.Statistic, 1e-9*want.Statistic)
	}
}

func TestTheCorrelationsAreThoseOfStations(t *testing.T) {
	// What a shared cycle leaves of one that travels is large at the edges of the network, and opposite at its two ends.
	for _, sites := range []int{2, 12} {
		rng := seeded(11)
		points := synthetic.Panel(rng, 2, sites, 480, 2)
		values, series := carried(points, form.Point{X: 0.5}), make([][]float64, sites)
		for i, p := range points {
			values[i] += 8 * p.X * math.Sin(2*math.Pi*p.T/24)
			series[i%sites] = append(series[i%sites], values[i])
		}
		var pairs []float64
		for i := range sites * sites {
			if i/sites != i%sites {
				pairs = append(pairs, stat.Correlation(series[i/sites][1:], series[i%sites][:479], nil))
			}
		}
		s := symmetryOf(t, 2, points, values)
		low, high := min(s.Downstream, s.Upstream), max(s.Downstream, s.Upstream)
		if sites == 2 {
			near(t, "the lower correlation", low, slices.Min(pairs), 1e-4)
			near(t, "the higher correlation", high, slices.Max(pairs), 1e-4)
		} else if low < slices.Min(pairs) || high > slices.Max(pairs) {
			t.Errorf("got %v and %v, where the pairs run from %v to %v", low, high, slices.Min(pairs), slices.Max(pairs))
		}
	}
}
