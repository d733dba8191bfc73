package prepare_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

// anySteps asks for a random recipe that suits a network.
func anySteps(random *rand.Rand) dataset.Preparation {
	either := func() *bool { return new(random.IntN(2) == 0) }
	return dataset.Preparation{
		Preset: []string{"", "wind", "temperature"}[random.IntN(3)], Transform: []string{"none", "sqrt", "log"}[random.IntN(3)],
		Cycles: []dataset.Cycle{{Harmonics: 2}, {Period: 7, Harmonics: 1}}[:1+random.IntN(2)],
		Trend:  either(), CyclesBySite: either(), SiteMeans: either(), SeasonalVariance: either(),
		Regress: []string{"rain", "elevation"}[:random.IntN(3)], Scale: []string{"none", "site", "time"}[random.IntN(3)],
		HoldOutAfter: []any{nil, "2020-12"}[random.IntN(2)],
	}
}

func crossed(t *testing.T, s dataset.Set) dataset.Set {
	t.Helper()
	message, err := wire.Encode(s.Exchange())
	var e dataset.Exchange
	if err != nil || wire.Decode(message, &e) != nil {
		t.Fatalf("the set did not cross: %v", err)
	}
	return e.Set()
}

func TestRecordedOptionsRepeatAnyRecipe(t *testing.T) {
	named, random := network(t, 11), rand.New(rand.NewPCG(12, 1))
	unnamed := named
	unnamed.Sites.Names = nil
	for i := range 12 {
		raw := []dataset.Set{named, unnamed}[i%2]
		first, second := anySteps(random), anySteps(random)
		first.Omit, first.From, first.Without = []any{2.0}, "2019-01-01", []dataset.Reading{{Site: "1", Date: "2019-03"}}
		second.Omit, second.To = []any{3.0}, "2021-10"
		s := crossed(t, mustPrepare(t, crossed(t, mustPrepare(t, raw, first)), second))
		if again := mustPrepare(t, raw, s.Recipe.Options); !floats.EqualApprox(again.Data.Value, s.Data.Value, 1e-9) || len(again.Warnings) > 0 {
			t.Errorf("%+v gave other values, or %v", s.Recipe.Options, again.Warnings)
		}
	}
}

func TestAmendingChoosesRowsAndKeepsTheSteps(t *testing.T) {
	raw := network(t, 13)
	o := dataset.Preparation{Preset: "wind-anomalies", Omit: []any{2.0}}
	got, err := prepare.Amend(mustPrepare(t, raw, o), dataset.Preparation{To: "2020-06-30"})
	o.To = "2020-06-30"
	if err != nil || !floats.EqualApprox(got.Data.Value, mustPrepare(t, raw, o).Data.Value, 1e-10) {
		t.Errorf("the steps were not kept: %v", err)
	}
	if replaced := mustPrepare(t, got, dataset.Preparation{To: "2020-01-31"}); !replaced.Has("recipe-dropped") || got.Has("recipe-dropped") {
		t.Errorf("choosing rows without keeping the steps says %v", replaced.Notices)
	}
}

func TestWithoutLeavesOutJustTheNamedReadings(t *testing.T) {
	raw := network(t, 14)
	d := raw.Data
	at := func(row int, value *float64) dataset.Reading {
		return dataset.Reading{X: d.X[row], Y: d.Y[row], T: d.T[row], Value: value}
	}
	o := dataset.Preparation{Without: []dataset.Reading{at(50, nil), at(60, &d.Value[60]), at(70, new(-5.0)), {Site: "s3", Date: "2019-01-01"}}}
	s := mustPrepare(t, raw, o)
	want := dataset.Pick(d.Value, d.RowsWhere(func(i int) bool { return i != 50 && i != 60 && i != 3 }))
	if !slices.Equal(s.Data.Value, want) || s.Summary.Observations != len(want) {
		t.Errorf("%d of %d readings are left", s.Data.Len(), d.Len())
	}
	if len(s.Notices) != 1 || s.Notices[0].Code != "readings-not-found" || s.Notices[0].Facts["count"] != 1 {
		t.Errorf("the notices are %v", s.Notices)
	}
	if again := mustPrepare(t, s, o); again.Data.Len() != len(want) || len(again.Notices) > 0 {
		t.Errorf("a second time leaves %d readings, and %v", again.Data.Len(), again.Notices)
	}
}

func TestHeldOutValuesDoNotTouchTheRecipe(t *testing.T) {
	raw, random := network(t, 15), rand.New(rand.NewPCG(16, 1))
	changed := raw
	changed.Data.Value = slices.Clone(raw.Data.Value)
	for _, row := range raw.Data.RowsWhere(func(i int) bool { return raw.Data.T[i] > 730 }) {
		changed.Data.Value[row] *= 3
	}
	for range 8 {
		o := anySteps(random)
		o.HoldOutAfter = "2020-12-31"
		a, b := mustPrepare(t, raw, o), mustPrepare(t, changed, o)
		if last, ok := a.Recipe.HoldOut(); !ok || last != 729 || a.Data.Len() != raw.Data.Len() {
			t.Fatalf("the hold-out is %v, %v", last, ok)
		}
		if !slices.Equal(a.Recipe.Training(a.Data).Value, b.Recipe.Training(b.Data).Value) {
			t.Errorf("%+v saw the later values", o)
		}
	}
	if _, ok := mustPrepare(t, raw, dataset.Preparation{HoldOutAfter: "2030-01-01"}).Recipe.HoldOut(); ok {
		t.Error("rows after the last are held out")
	}
}

func TestRefittingIsPreparingWithoutTheStation(t *testing.T) {
	raw, random := network(t, 17), rand.New(rand.NewPCG(18, 1))
	for station, rows := range raw.Data.Places().Rows() {
		o := anySteps(random)
		refitter, err := prepare.NewRefitter(mustPrepare(t, raw, o))
		if err != nil {
			t.Fatal(err)
		}
		values, recipe, err := refitter.Without(rows)
		if err != nil {
			t.Fatal(err)
		}
		o.Omit = []any{station + 1}
		others := raw.Data.RowsWhere(func(i int) bool { return !slices.Contains(rows, int32(i)) })
		if !floats.EqualApprox(dataset.Pick(values, others), mustPrepare(t, raw, o).Data.Value, 1e-9) {
			t.Errorf("%+v saw the station", o)
		}
		left := raw.Data.Rows(rows)
		want := left.Value
		left.Value = dataset.Pick(values, rows)
		if got, err := prepare.Original(recipe, left); err != nil || !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%+v does not restore the station: %v", o, err)
		}
	}
}

func TestJacobianMatchesDifferences(t *testing.T) {
	raw, random := network(t, 19), rand.New(rand.NewPCG(20, 1))
	for range 8 {
		s := mustPrepare(t, raw, anySteps(random))
		back, want := mustRestore(t, s, s.Data), 0.0
		for i, z := range s.Data.Value {
			want -= math.Log((back.Value(i, z+1e-5) - back.Value(i, z-1e-5)) / 2e-5)
		}
		if got, err := prepare.LogJacobian(s.Recipe, s.Data); err != nil || !(math.Abs(got-want) < 1e-4) {
			t.Errorf("got %v, want %v (%v)", got, want, err)
		}
	}
	// The 0 stands for [0, 2], over which the root rises by √2.
	rain := mustPrepare(t, dataset.Set{Data: dataset.Data{X: []float64{0, 1, 2}, T: []float64{0, 0, 0}, Value: []float64{0, 4, 9}}}, dataset.Preparation{Transform: "sqrt"})
	if got, _ := prepare.LogJacobian(rain.Recipe, rain.Data); !(math.Abs(got-math.Log(math.Sqrt2/2/4/6)) < 1e-12) {
		t.Errorf("with a zero it is %v", got)
	}
}
