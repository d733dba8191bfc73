package prepare_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/data/read"
)

// network is positive daily values at 8 named stations over three years from 2019, a tenth of them missing.
func network(t *testing.T, seed uint64) dataset.Set {
	random := rand.New(rand.NewPCG(seed, 1))
	var text strings.Builder
	var heights, rain wire.Floats
	text.WriteString("station,lon,lat,year,doy,value (mm)\n")
	for day := range 3 * 365 {
		for site := range 8 {
			if random.Float64() < 0.9 || day == 0 {
				height := float64(site * site % 5 * 100)
				heights, rain = append(heights, height), append(rain, random.Float64())
				value := 20 + 6*math.Cos(float64(day)/58.13) - height/100 + float64(site%3) + (1+float64(site)/8)*random.NormFloat64()
				fmt.Fprintf(&text, "S%d,%d,%d,%d,%d,%g\n", site, site%4, 50+site*3%7, 2019+day/365, 1+day%365, value)
			}
		}
	}
	s, err := read.Table([]byte(text.String()), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s.Data.Covariates = map[string]wire.Floats{"elevation": heights, "rain": rain}
	return s
}

func mustPrepare(t *testing.T, s dataset.Set, o dataset.Preparation) dataset.Set {
	t.Helper()
	prepared, err := prepare.Apply(s, o)
	if err != nil {
		t.Fatal(err)
	}
	return prepared
}

func mustRestore(t *testing.T, s dataset.Set, at dataset.Data) prepare.Restoration {
	t.Helper()
	back, err := prepare.Restore(s.Recipe, at)
	if err != nil {
		t.Fatal(err)
	}
	return back
}

func TestAnyRecipeIsUndoneAfterCrossingTheWire(t *testing.T) {
	raw, random := network(t, 1), rand.New(rand.NewPCG(2, 2))
	before := slices.Clone(raw.Data.Value)
	for range 30 {
		o := dataset.Preparation{
			Transform: []string{"none", "sqrt", "log"}[random.IntN(3)], Harmonics: new(random.IntN(4)),
			CalendarDays: new(random.IntN(2) == 0), Regress: []string{"rain", "x", "elevation", "t"}[:random.IntN(5)],
			SiteMeans: new(random.IntN(2) == 0), Scale: []string{"none", "site", "time"}[random.IntN(3)],
			TrainTo: []any{nil, "2020-12"}[random.IntN(2)],
		}
		if o.Transform != "none" {
			o.Offset = random.Float64()
		}
		message, err := wire.Encode(mustPrepare(t, raw, o).Exchange())
		var crossed dataset.Exchange
		if err != nil || wire.Decode(message, &crossed) != nil {
			t.Fatalf("%+v did not cross: %v", o, err)
		}
		undone := mustPrepare(t, crossed.Set(), dataset.Preparation{})
		if !floats.EqualApprox(undone.Data.Value, before, 1e-12) || undone.Recipe != nil || undone.Units.Value != "mm" {
			t.Errorf("%+v was not undone", o)
		}
	}
	if !slices.Equal(raw.Data.Value, before) {
		t.Error("preparing changed its argument")
	}
}

func TestRegressionMatchesQR(t *testing.T) {
	raw := network(t, 3)
	d := raw.Data
	design := mat.NewDense(d.Len(), 4, nil)
	for i := range d.Len() {
		design.SetRow(i, []float64{1, d.Y[i], d.Covariates["elevation"][i], d.T[i]})
	}
	var want mat.VecDense
	if err := want.SolveVec(design, mat.NewVecDense(d.Len(), d.Value)); err != nil {
		t.Fatal(err)
	}
	got := mustPrepare(t, raw, dataset.Preparation{Regress: []string{"y", "elevation", "t"}}).Recipe.Steps[0].Coefficients
	if !floats.EqualApprox(got, want.RawVector().Data, 1e-10) {
		t.Errorf("got %v, want %v", got, want.RawVector().Data)
	}
}

func TestStepsAreEstimatedFromTheTrainingRowsAlone(t *testing.T) {
	s := mustPrepare(t, network(t, 4), dataset.Preparation{Preset: "forecast", TrainTo: "2020-12-31"})
	p := s.Data.Places()
	for place := range p.First {
		training := dataset.Pick(s.Data.Value, s.Data.RowsWhere(func(i int) bool { return p.Of[i] == int32(place) && s.Data.T[i] <= 730 }))
		if mean, sd := stat.MeanStdDev(training, nil); !(math.Abs(mean) <= 1e-12) || !(math.Abs(sd-1) <= 1e-12) {
			t.Errorf("site %d has the mean %v and the deviation %v in training", place, mean, sd)
		}
	}
}

func TestTemperaturePresetScalesEachDay(t *testing.T) {
	s := mustPrepare(t, network(t, 5), dataset.Preparation{Preset: "temperature"})
	day := dataset.Pick(s.Data.Value, s.Data.RowsWhere(func(i int) bool { return s.Data.T[i] == 100 }))
	if sd := stat.StdDev(day, nil); !(math.Abs(sd-1) <= 1e-12) || !slices.Equal(s.Recipe.Options.Regress, []string{"x", "y", "elevation"}) {
		t.Errorf("day 100 has the deviation %v after %+v", sd, s.Recipe.Options)
	}
	if steps := mustPrepare(t, s, dataset.Preparation{Preset: "temperature", Harmonics: new(0), Scale: "none"}).Recipe.Steps; len(steps) != 1 {
		t.Errorf("options did not override the preset: %d steps", len(steps))
	}
}

func TestChoosingSitesAndDates(t *testing.T) {
	raw := network(t, 6)
	s := mustPrepare(t, raw, dataset.Preparation{Only: []any{"s1", 3.0, "S4"}, Omit: []any{"S4"}, From: "2019-02", To: "2019-03-31"})
	first, last := slices.Min(s.Data.T), slices.Max(s.Data.T)
	names := slices.Sorted(slices.Values(s.Sites.Names))
	if first != 31 || last != 89 || !slices.Equal(names, []string{"S1", "S2"}) || s.Summary.Observations != len(s.Data.Covariates["rain"]) {
		t.Errorf("kept %v from %v to %v: %+v", names, first, last, s.Summary)
	}
	if i := slices.Index(s.Sites.Names, "S2"); s.Sites.Longitude[i] != 2 || s.Sites.Latitude[i] != 56 {
		t.Errorf("S2 has moved: %+v", s.Sites)
	}
	if again := mustPrepare(t, s, dataset.Preparation{Omit: []any{"S4"}, Transform: "log"}); len(again.Recipe.Steps) != 2 {
		t.Errorf("the selection was forgotten: %+v", again.Recipe.Steps)
	}
}

func TestAYearIsAValueOfTAndSaysSo(t *testing.T) {
	raw := network(t, 6)
	for to, doubtful := range map[any]bool{2020.0: true, "20200131": true, 20200131.0: true, 500.0: false, "2020-01": false} {
		if s := mustPrepare(t, raw, dataset.Preparation{To: to}); s.Has("number-not-date") != doubtful {
			t.Errorf("to %v gave the warnings %q", to, s.Warnings)
		}
	}
}

func TestMomentsMatchQuadrature(t *testing.T) {
	raw := network(t, 7)
	for _, transform := range []string{"none", "sqrt", "log"} {
		s := mustPrepare(t, raw, dataset.Preparation{Transform: transform, Harmonics: new(1)})
		back := mustRestore(t, s, s.Data)
		for _, z := range []distuv.Normal{{Mu: 0.3, Sigma: 0.2}, {Mu: -5, Sigma: 0.9}} {
			expect := func(f func(float64) float64) float64 {
				return quad.Fixed(func(v float64) float64 { return f(back.Value(9, v)) * z.Prob(v) }, z.Mu-12*z.Sigma, z.Mu+12*z.Sigma, 4000, nil, 0)
			}
			wantMean := expect(func(v float64) float64 { return v })
			wantVariance := expect(func(v float64) float64 { return (v - wantMean) * (v - wantMean) })
			mean, variance := back.Moments(9, z.Mu, z.Variance())
			lower, upper := back.Interval(9, z.Mu, z.Variance(), 2)
			got, want := []float64{mean, variance, lower, upper}, []float64{wantMean, wantVariance, back.Value(9, z.Mu-2*z.Sigma), back.Value(9, z.Mu+2*z.Sigma)}
			if !floats.EqualApprox(got, want, 1e-7) {
				t.Errorf("%s of %v: got %v, want %v", transform, z, got, want)
			}
		}
	}
}

func TestWhatIsUnknownAtNewPointsIsInterpolatedAndSaid(t *testing.T) {
	line := dataset.Set{Data: dataset.Data{X: []float64{0, 0, 0, 4, 4, 4}, T: []float64{0, 1, 2, 0, 1, 2}, Value: []float64{1, 2, 3, 7, 8, 9}}}
	back := mustRestore(t, mustPrepare(t, line, dataset.Preparation{SiteMeans: new(true)}), dataset.Data{X: []float64{4, 2}, T: []float64{9, 9}})
	atStation, sure := back.Moments(0, 0, 1)
	between, unsure := back.Moments(1, 0, 1)
	if atStation != 8 || sure != 1 || between != 5 || unsure != 1+36.0/2 || len(back.Notices) != 1 {
		t.Errorf("at a station %v ± %v, between %v ± %v: %q", atStation, sure, between, unsure, back.Notices)
	}

	raw := network(t, 8)
	s := mustPrepare(t, raw, dataset.Preparation{Regress: []string{"elevation"}, Scale: "time"})
	scales := s.Recipe.Steps[1].Values
	back = mustRestore(t, s, dataset.Data{X: []float64{raw.Data.X[0], 5}, Y: []float64{raw.Data.Y[0], 5}, T: []float64{0.5, 5000}})
	got := []float64{back.Value(0, 1) - back.Value(0, 0), back.Value(1, 1) - back.Value(1, 0)}
	want := []float64{(scales[0] + scales[1]) / 2, floats.Norm(scales[len(scales)-30:], 2) / math.Sqrt(30)}
	if !floats.EqualApprox(got, want, 1e-12) || len(back.Notices) != 2 {
		t.Errorf("the scales are %v, want %v: %q", got, want, back.Notices)
	}
	_, err := prepare.Restore(mustPrepare(t, raw, dataset.Preparation{Regress: []string{"rain"}}).Recipe, dataset.Data{X: []float64{0}, Y: []float64{0}, T: []float64{0}})
	if !strings.Contains(fmt.Sprint(err), `"rain"`) {
		t.Errorf("a covariate that changes in time was made up: %v", err)
	}
}

func TestPreparingRefusesWithTheCause(t *testing.T) {
	raw := network(t, 9)
	scattered := dataset.Set{Data: dataset.Data{X: []float64{1, 2, 3}, T: []float64{1, 2, 3}, Value: []float64{1, 0, -1}}}
	for _, c := range []struct {
		s    dataset.Set
		o    dataset.Preparation
		want string
	}{
		{scattered, dataset.Preparation{Transform: "sqrt"}, "set an offset above 1"},
		{scattered, dataset.Preparation{Transform: "log", Offset: 1}, "no logarithm"},
		{scattered, dataset.Preparation{Harmonics: new(1)}, "set period"},
		{scattered, dataset.Preparation{Harmonics: new(2), Period: 365}, "too few"},
		{scattered, dataset.Preparation{CalendarDays: new(true)}, "needs dates"},
		{scattered, dataset.Preparation{SiteMeans: new(true)}, "needs stations"},
		{scattered, dataset.Preparation{Scale: "site"}, "needs stations"},
		{scattered, dataset.Preparation{Scale: "time"}, "report together"},
		{scattered, dataset.Preparation{Regress: []string{"x", "t"}}, `"t" is constant, or follows`},
		{scattered, dataset.Preparation{From: "2020-01-01"}, "plain numbers"},
		{dataset.Set{}, dataset.Preparation{}, "data.x is missing"},
		{raw, dataset.Preparation{Preset: "rain"}, "preset must be one of"},
		{raw, dataset.Preparation{Omit: []any{"S9"}}, `"S9", which is not a site: give one of "S0"`},
		{raw, dataset.Preparation{Only: []any{map[string]any{}}}, "not a site"},
		{raw, dataset.Preparation{From: "2030-01-01"}, "from 1 January 2019 to 31 December 2021"},
		{raw, dataset.Preparation{To: "03/04/2020"}, "such as 2024-03-31"},
		{raw, dataset.Preparation{TrainTo: -1.0}, "trainTo is -1"},
		{raw, dataset.Preparation{To: 100.0, CalendarDays: new(true)}, "no observation falls on 12 April"},
		{raw, dataset.Preparation{Regress: []string{"height"}}, `only "elevation", "rain", "t", "x", "y"`},
		{raw, dataset.Preparation{Only: []any{"S1"}, Regress: []string{"x"}}, `"x" is constant`},
		{raw, dataset.Preparation{Harmonics: new(1), Period: 1}, "too few"},
		{raw, dataset.Preparation{Offset: 1}, "also set transform"},
	} {
		if _, err := prepare.Apply(c.s, c.o); !strings.Contains(fmt.Sprint(err), c.want) || fault.CodeOf(err) == fault.Internal {
			t.Errorf("%+v gave the error %v; want %q in it", c.o, err, c.want)
		}
	}
}
