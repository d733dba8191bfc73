package prepare_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

// hourly is readings at scattered sites, of a function of the place, the hour and a standard normal error.
func hourly(seed uint64, sites, hours int, value func(x, y, t, e float64) float64) dataset.Set {
	random := rand.New(rand.NewPCG(seed, 5))
	s := dataset.Set{Units: dataset.Units{Time: "hour"}}
	d := &s.Data
	for range sites {
		x, y := random.Float64(), random.Float64()
		for hour := range hours {
			t := float64(hour)
			d.X, d.Y, d.T, d.Value = append(d.X, x), append(d.Y, y), append(d.T, t), append(d.Value, value(x, y, t, random.NormFloat64()))
		}
	}
	return s
}

// sunrise has a daily cycle that arrives later at smaller x, a weekly one and a trend.
func sunrise(x, y, t, e float64) float64 {
	return 10*y + 5*math.Sin(2*math.Pi*(t+6*x)/24) + 2*math.Cos(2*math.Pi*t/168) + t*x/200 + e
}

var dayAndWeek = []dataset.Cycle{{Period: 24, Harmonics: 2}, {Period: 168, Harmonics: 1}}

// residualsByQR regresses the values of some rows on dayAndWeek and a trend.
func residualsByQR(t *testing.T, d dataset.Data) []float64 {
	columns := mat.NewDense(d.Len(), 8, nil)
	for i, at := range d.T {
		day, week := 2*math.Pi*at/24, 2*math.Pi*at/168
		columns.SetRow(i, []float64{1, at, math.Cos(day), math.Sin(day), math.Cos(2 * day), math.Sin(2 * day), math.Cos(week), math.Sin(week)})
	}
	var slopes, fitted mat.VecDense
	if err := slopes.SolveVec(columns, mat.NewVecDense(d.Len(), d.Value)); err != nil {
		t.Fatal(err)
	}
	fitted.MulVec(columns, &slopes)
	return floats.SubTo(make([]float64, d.Len()), d.Value, fitted.RawVector().Data)
}

func TestCyclesAndTrendMatchQR(t *testing.T) {
	raw := hourly(1, 5, 400, sunrise)
	raw.Data = raw.Data.Rows(raw.Data.RowsWhere(func(i int) bool { return i%7 != 3 }))
	o := dataset.Preparation{Cycles: dayAndWeek, Trend: new(true)}
	if !floats.EqualApprox(mustPrepare(t, raw, o).Data.Value, residualsByQR(t, raw.Data), 1e-9) {
		t.Error("the shared cycles are not those of least squares")
	}
	o.CyclesBySite = new(true)
	for _, o.Regress = range [][]string{nil, {"y"}} {
		got := mustPrepare(t, raw, o).Data.Value
		for site, rows := range raw.Data.Places().Rows() {
			if !floats.EqualApprox(dataset.Pick(got, rows), residualsByQR(t, raw.Data.Rows(rows)), 1e-9) {
				t.Errorf("regressing on %v, the cycles of site %d are not its own", o.Regress, site)
			}
		}
	}
}

func TestAShortRecordBorrowsItsCycles(t *testing.T) {
	whole := hourly(2, 30, 336, sunrise)
	raw := whole
	raw.Data = whole.Data.Rows(whole.Data.RowsWhere(func(i int) bool { return i >= 336 || whole.Data.T[i] < 30 }))
	s := mustPrepare(t, raw, dataset.Preparation{Cycles: dayAndWeek, Trend: new(true), CyclesBySite: new(true)})
	later := whole.Data.Rows(whole.Data.Places().Rows()[0])
	back := mustRestore(t, s, later)
	for i, at := range later.T {
		if miss := back.Value(i, 0) - sunrise(later.X[i], later.Y[i], at, 0); !(math.Abs(miss) < 2.5) {
			t.Fatalf("the curve from 30 readings is off by %v at hour %v", miss, at)
		}
	}
}

func TestIntervalsCoverAtNewPlacesAndLaterTimes(t *testing.T) {
	field := func(x, y, t, e float64) float64 { return sunrise(x, y, t, e*math.Exp(0.7*math.Cos(2*math.Pi*t/24))) }
	const stations, hours = 25, 500
	var inside, all [2]float64 // where the variance is high, and where it is low
	for seed := range uint64(6) {
		raw := hourly(seed, 2*stations, hours+100, field)
		d := raw.Data
		raw.Data = d.Rows(d.RowsWhere(func(i int) bool { return i < d.Len()/2 && d.T[i] < hours }))
		s := mustPrepare(t, raw, dataset.Preparation{Cycles: dayAndWeek, Trend: new(true), CyclesBySite: new(true), SeasonalVariance: new(true)})
		elsewhere := d.Rows(d.RowsWhere(func(i int) bool { return i >= d.Len()/2 && d.T[i] >= hours }))
		back := mustRestore(t, s, elsewhere)
		if len(back.Notices) != 1 || back.Notices[0].Code != "site-cycles-interpolated" {
			t.Fatalf("the notices are %v", back.Notices)
		}
		for i, v := range elsewhere.Value {
			half := (int(elsewhere.T[i]) + 6) % 24 / 12
			all[half]++
			if lower, upper := back.Interval(i, 0, 1, 1.645); lower < v && v < upper {
				inside[half]++
			}
		}
	}
	for half := range all {
		if share := inside[half] / all[half]; !(share > 0.85 && share < 0.95) {
			t.Errorf("90%% intervals cover %.3f in half %d of the day", share, half)
		}
	}
}

func TestSeasonalVarianceFindsTheTrueScale(t *testing.T) {
	scale := func(t float64) float64 { return 3e15 * math.Exp(1.2*math.Sin(2*math.Pi*t/24)) }
	s := mustPrepare(t, hourly(3, 20, 480, func(_, _, t, e float64) float64 { return e * scale(t) }),
		dataset.Preparation{Cycles: dayAndWeek[:1], SeasonalVariance: new(true)})
	back := mustRestore(t, s, s.Data)
	for i, at := range s.Data.T[:24] {
		if _, variance := back.Moments(i, 0, 1); !(math.Abs(math.Sqrt(variance)/scale(at)-1) < 0.08) {
			t.Errorf("the scale at hour %v is %v, not %v", at, math.Sqrt(variance), scale(at))
		}
	}
	if sd := stat.StdDev(s.Data.Value, nil); !(math.Abs(sd-1) < 0.01) {
		t.Errorf("the prepared values have the deviation %v", sd)
	}
}

func TestCyclesThatCannotBeFittedAreRefused(t *testing.T) {
	raw, on := hourly(4, 3, 100, sunrise), new(true)
	for _, c := range []struct {
		o    dataset.Preparation
		code fault.Code
	}{
		{dataset.Preparation{Cycles: []dataset.Cycle{{Period: 24}}}, fault.BadOption},
		{dataset.Preparation{Cycles: []dataset.Cycle{{Period: -1, Harmonics: 1}}}, fault.BadOption},
		{dataset.Preparation{Cycles: []dataset.Cycle{{Period: 24, Harmonics: 2}, {Period: 12, Harmonics: 1}}}, fault.BadOption},
		{dataset.Preparation{Cycles: []dataset.Cycle{{Period: 24, Harmonics: 13}}, CyclesBySite: on}, fault.TooFewData},
		{dataset.Preparation{Cycles: dayAndWeek, CyclesBySite: on, To: 10.0}, fault.TooFewData},
		{dataset.Preparation{Trend: on, To: 0.0}, fault.TooFewData},
		{dataset.Preparation{CyclesBySite: on}, fault.BadOption},
	} {
		if _, err := prepare.Apply(raw, c.o); fault.CodeOf(err) != c.code {
			t.Errorf("%+v gave %v", c.o, err)
		}
	}
	s := mustPrepare(t, raw, dataset.Preparation{Cycles: dayAndWeek[:1], CyclesBySite: on})
	s.Recipe.Steps[0].Coefficients = slices.Delete(s.Recipe.Steps[0].Coefficients, 0, 1)
	if _, err := prepare.Restore(s.Recipe, s.Data); fault.CodeOf(err) != fault.BadData {
		t.Errorf("a damaged recipe gave %v", err)
	}
}

func TestASineThatVanishesAtEveryReadingIsLeftOut(t *testing.T) {
	raw := hourly(5, 3, 240, sunrise)
	for _, bySite := range []bool{false, true} {
		s := mustPrepare(t, raw, dataset.Preparation{Harmonics: new(12), Period: 24, CyclesBySite: &bySite})
		halfPast := raw.Data.Rows([]int32{7})
		halfPast.T[0] += 0.5
		if got := mustRestore(t, s, halfPast).Value(0, 0); !(got > slices.Min(raw.Data.Value) && got < slices.Max(raw.Data.Value)) {
			t.Errorf("between two readings the cycle is %v", got)
		}
	}
}
