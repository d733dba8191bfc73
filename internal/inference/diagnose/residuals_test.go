package diagnose

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func standardise(t *testing.T, points []form.Point, values []float64, trend likelihood.Trend, model kernels.Model, count int) []float64 {
	t.Helper()
	data, err := likelihood.NewData(likelihood.NewLayout(points, 2), values, trend)
	if err != nil {
		t.Fatal(err)
	}
	residuals, err := Standardise(t.Context(), data, model, count, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return residuals
}

func TestResidualsAreTheInnovationsOfADenseFactor(t *testing.T) {
	rng := seeded(11)
	points, model := synthetic.Scattered(rng, 2, 120, 2), drifting(1, 0)
	slices.SortFunc(points, func(a, b form.Point) int { return int(math.Copysign(1, a.T-b.T)) })
	factor := synthetic.Factor(model, 2, points)
	values, covariate := synthetic.Draw(rng, factor), synthetic.Normals(rng, 120)
	floats.AddConst(3, values)
	columns := mat.NewDense(120, 3, nil)
	for i := range 120 {
		columns.SetRow(i, []float64{values[i], 1, covariate[i]})
	}
	var whitened, coefficients, fitted mat.Dense
	if err := whitened.Solve(factor.RawU().T(), columns); err != nil {
		t.Fatal(err)
	}
	if err := coefficients.Solve(whitened.Slice(0, 120, 1, 3), whitened.ColView(0)); err != nil {
		t.Fatal(err)
	}
	fitted.Mul(whitened.Slice(0, 120, 1, 3), &coefficients)

	for _, column := range [][]float64{values, covariate} {
		slices.Reverse(column)
	}
	slices.Reverse(points)
	known := standardise(t, points, values, likelihood.Trend{Known: new(3.0)}, model, 200)
	estimated := standardise(t, points, values, likelihood.Trend{Covariates: []likelihood.Covariate{{Name: "c", Values: covariate}}}, model, 200)
	few := standardise(t, points, values, likelihood.Trend{Known: new(3.0)}, model, 30)
	for i := range 120 {
		near(t, "with a known mean, a residual", known[119-i], whitened.At(i, 0)-3*whitened.At(i, 1), 1e-7)
		near(t, "with an estimated mean, a residual", estimated[119-i], whitened.At(i, 0)-fitted.At(i, 0), 1e-7)
	}
	near(t, "the error from 30 neighbours", floats.Distance(few, known, 2)/math.Sqrt(120), 0, 0.05)
}

func TestEachFlawOfAModelIsNamed(t *testing.T) {
	rng := seeded(12)
	long, truth := synthetic.Panel(rng, 2, 8, 400, 1.5), drifting(1, 0)
	values := synthetic.Draw(rng, synthetic.Factor(truth, 2, long[:800]))
	changed := func(change func(i int, value float64) float64) []float64 {
		copied := slices.Clone(values)
		for i, value := range values {
			copied[i] = change(i, value)
		}
		return copied
	}
	for _, c := range []struct {
		flaw   report.ResidualFlaw
		words  string
		values []float64
		model  kernels.Model
	}{
		{"", "plain noise", values, truth},
		{report.ResidualsTooLarge, "are too large", changed(func(_ int, v float64) float64 { return 1.5 * v }), truth},
		{report.LongUpperTail, "are not normal", changed(func(_ int, v float64) float64 { return math.Exp(v) }), truth},
		{report.PositiveAutocorrelation, "are correlated in time", changed(func(i int, v float64) float64 { return v + float64(i%8%2) }), truth},
		{report.ResidualDrift, "still travel toward the east", carried(long, form.Point{X: 1}), drifting(0, 0)},
	} {
		points := long[:len(c.values)]
		a, err := record(t, 2, points, standardise(t, points, c.values, likelihood.Trend{}, c.model, 30)).Adequacy(t.Context(), report.Tried{})
		if err != nil || !a.has(c.flaw) || !strings.Contains(a.Conclusion, c.words) || a.Adequate != (c.flaw == "") || len(a.Findings) != 4 {
			t.Errorf("got %v and %+v, want %q", err, a.Findings, c.flaw)
		}
		if a.Adequate && floats.Distance(a.QQ.Normal, a.QQ.Sample, 1)/float64(len(a.QQ.Normal)) > 0.1 {
			t.Errorf("the right model has the quantiles %+v", a.QQ)
		}
	}
}

func TestTheSpreadKeepsItsDecimals(t *testing.T) {
	for size, want := range map[float64]string{1.001: "1.00", 1234.5: "1,234.50", 0.0003: "0.0003"} {
		if text := checkSpread([]float64{size, -size}).Text; !strings.Contains(text, "square of "+want+", where") {
			t.Errorf("got %q, want %s", text, want)
		}
	}
}

func TestScatteredNoiseStaysWithinItsBounds(t *testing.T) {
	rng := seeded(13)
	points := synthetic.Scattered(rng, 2, 2000, 2)
	var outside mean
	for range 25 {
		a := record(t, 2, points, synthetic.Normals(rng, 2000)).table().autocorrelation()
		for i, value := range a.Value {
			outside.add(max(0, math.Copysign(1, math.Abs(value)-a.Bound[i])))
		}
	}
	near(t, "the share outside", outside.value(), 0.05, 0.035)
}

func TestTooFewNeighboursAreNotBlamedOnTheModel(t *testing.T) {
	rng, truth := seeded(14), drifting(1, 0)
	station, _ := kernels.Lookup("station")
	lasting := station.Default(2)
	lasting.Params["variance"], lasting.Params["timeRange"] = []float64{1}, []float64{1e9}
	// The weather is drawn in stretches, which keeps the factor small, and each station keeps one offset.
	points, factor := synthetic.Panel(rng, 2, 16, 600, 1.5), synthetic.Factor(truth, 2, synthetic.Panel(seeded(14), 2, 16, 50, 1.5))
	offsets := synthetic.Normals(rng, 16)
	var values []float64
	for len(values) < len(points) {
		values = append(values, synthetic.Draw(rng, factor)...)
	}
	for i := range values {
		values[i] += offsets[i%16]
	}
	truth.Terms = append(truth.Terms, lasting)
	data, err := likelihood.NewData(likelihood.NewLayout(points, 2), values, likelihood.Trend{})
	if err != nil {
		t.Fatal(err)
	}
	for _, count := range []*int{new(30), nil} {
		r, err := CheckResiduals(t.Context(), data, dataset.Units{}, nil, ResidualOptions{Model: truth, Neighbors: count}, func(int, float64) {})
		if err != nil || r.Adequate != (count == nil) {
			t.Errorf("with %d neighbours: %v, %+v", r.Neighbors, err, r.Findings)
		}
	}
}

func TestAdviceDoesNotRepeatTheRecipe(t *testing.T) {
	rng := seeded(31)
	points := synthetic.Panel(rng, 2, 6, 100, 2)
	values := synthetic.Normals(rng, len(points))
	for i, v := range values {
		values[i] = math.Exp(v)
	}
	data, _ := likelihood.NewData(likelihood.NewLayout(points, 2), values, likelihood.Trend{})
	for transform, want := range map[string]string{
		"": "a square root or a logarithm", "sqrt": "even after the square root: try a logarithm", "log": "even after the logarithm: look",
	} {
		o := ResidualOptions{Model: drifting(0, 0), Neighbors: new(5), Recipe: &dataset.Recipe{Options: dataset.Preparation{Transform: transform}}}
		r, err := CheckResiduals(t.Context(), data, dataset.Units{}, nil, o, func(int, float64) {})
		if err != nil || !strings.Contains(r.Findings[1].Text, want) {
			t.Errorf("after %q: got %+v, %v", transform, r.Findings, err)
		}
	}
}

func TestResidualsInPiecesAreNearlyThoseOfTheWhole(t *testing.T) {
	rng := seeded(32)
	for name, points := range map[string][]form.Point{"long": synthetic.Panel(rng, 2, 1, 1500, 2), "wide": synthetic.Panel(rng, 2, 150, 10, 12)} {
		model := drifting(0.5, 0)
		for i := range points { // so that the order is the same in every piece
			points[i].T += 1e-4 * float64(i%150)
		}
		data, _ := likelihood.NewData(likelihood.NewLayout(points, 2), synthetic.Draw(rng, synthetic.Factor(model, 2, points)), likelihood.Trend{})
		whole, _ := standardiseInPieces(t.Context(), data, model, 30, len(points), func(float64) {})
		cut, err := standardiseInPieces(t.Context(), data, model, 30, 400, func(float64) {})
		if err != nil || slices.Contains(cut, 0) {
			t.Fatalf("%s: a row was left out, or %v", name, err)
		}
		near(t, name+": the correlation", stat.Correlation(whole, cut, nil), 1, 0.01)
		near(t, name+": the variance", stat.Variance(cut, nil), stat.Variance(whole, nil), 0.02)
	}
}

func TestResidualsOfACensoredFieldAreStandardNormalOnlyUnderItsModel(t *testing.T) {
	rng := seeded(21)
	points, truth := synthetic.Panel(rng, 2, 20, 45, 1.5), drifting(1, 0)
	field := synthetic.Draw(rng, synthetic.Factor(truth, 2, points))
	for _, limit := range []float64{-0.5, 0.7} {
		layout, values, censored := likelihood.NewLayout(points, 2), make([]float64, len(field)), make([]bool, len(field))
		for i, v := range field {
			values[i], censored[i] = 5+max(v, limit), v <= limit
		}
		layout.Censor(censored)
		data, _ := likelihood.NewData(layout, values, likelihood.Trend{})
		judge := func(model kernels.Model) Residuals {
			r, err := CheckResiduals(t.Context(), data, dataset.Units{}, nil, ResidualOptions{Model: model, Neighbors: new(20)}, func(int, float64) {})
			if err != nil {
				t.Fatal(err)
			}
			return r
		}
		right := judge(truth)
		mean, sd := stat.MeanStdDev(right.Value, nil)
		near(t, "the mean", mean, 0, 0.1)
		near(t, "the standard deviation", sd, 1, 0.07)
		near(t, "the skewness", stat.Skew(right.Value, nil), 0, 0.25)
		near(t, "the correlation in time", stat.Correlation(right.Value[20:], right.Value[:880], nil), 0, 0.1)
		tame := truth.Clone()
		tame.Terms[0].Params["variance"][0] /= 4
		// Drawn residuals dilute a flaw, so where most are drawn it need only show in the right direction.
		if wrong := judge(tame); stat.StdDev(wrong.Value, nil) <= sd || limit < 0 && wrong.Findings[0].Passed {
			t.Errorf("a quarter of the variance gives %v", wrong.Findings[0])
		}
	}
}
