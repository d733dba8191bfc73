package analyse

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

func prepared(t *testing.T, request Request) *analysis {
	t.Helper()
	a := &analysis{Request: request, ctx: context.Background()}
	if err := a.prepare(); err != nil {
		t.Fatal(err)
	}
	return a
}

// steps lists the choices that change the data.
func steps(choices []Choice) (taken []string) {
	for _, c := range choices {
		if c.Value != none && c.Value != keep && c.Topic != report.TopicModel {
			taken = append(taken, string(c.Topic)+"="+c.Value)
		}
	}
	return taken
}

// A test that took the readings for independent would take some step in nearly every run.
func TestCorrelationAloneSeldomCallsForAStep(t *testing.T) {
	const runs = 40
	counts := map[string]int{}
	for seed := range uint64(runs) {
		set := panel{sites: 10, times: 150, memory: []float64{0, 0.6, 0.85}[seed%3], velocity: [2]float64{float64(seed%2) * 15, 0}}.draw(seed)
		for _, step := range steps(prepared(t, Request{Set: changed(set, func(_, _, _, v float64) float64 { return 10 + v })}).choices) {
			counts[step]++
		}
	}
	t.Log(counts)
	for step, count := range counts {
		if count > runs/8 {
			t.Errorf("%s was chosen in %d of %d runs", step, count, runs)
		}
	}
}

func TestEachFaultGetsItsOwnStep(t *testing.T) {
	set := panel{sites: 12, times: 240, memory: 0.6}.draw(1)
	first := set.Data.Value[100]
	for want, fault := range map[string]func(x, y, t, v float64) float64{
		"transform=log":      func(_, _, _, v float64) float64 { return math.Exp(0.7 * v) },
		"transform=sqrt":     func(_, _, _, v float64) float64 { return (4.5 + v) * (4.5 + v) },
		"cycles=pooled":      func(_, _, t, v float64) float64 { return v + travellingCycle(0, t) },
		"trend=time":         func(_, _, t, v float64) float64 { return v + t/80 },
		"site-means=remove":  func(x, y, _, v float64) float64 { return v + level(x, y) },
		"scale=site":         func(x, y, _, v float64) float64 { return v * math.Exp(level(x, y)/3) },
		"outliers=leave-out": func(_, _, _, v float64) float64 { return map[bool]float64{true: 999.9, false: 10 + v}[v == first] },
	} {
		if got := steps(prepared(t, Request{Set: changed(set, fault)}).choices); !slices.Equal(got, []string{want}) {
			t.Errorf("got %v, want %s alone", got, want)
		}
	}
}

func troubled(p panel, seed uint64) dataset.Set {
	return changed(p.draw(seed), func(x, y, t, v float64) float64 {
		return math.Exp((v + level(x, y) + t/60 + travellingCycle(x, t)) / 3)
	})
}

func TestACycleOfUnknownPeriodIsFoundBesideATrend(t *testing.T) {
	const period = 13.4
	set := changed(panel{sites: 12, times: 120, memory: 0.6}.draw(2), func(x, _, t, v float64) float64 {
		return v + t/25 + 0.7*travellingCycle(x, 24*t/period)
	})
	set.Units = dataset.Units{}
	o := prepared(t, Request{Set: set}).prepared.Recipe.Options
	if len(o.Cycles) != 1 || math.Abs(o.Cycles[0].Period-period) > 0.2 || !dataset.IsOn(o.CyclesBySite) || !dataset.IsOn(o.Trend) {
		t.Errorf("the recipe is %+v", o)
	}
}

func TestTheChoicesDoNotDependOnUnitsOrRowOrder(t *testing.T) {
	set := troubled(panel{sites: 10, times: 144, memory: 0.6}, 3)
	want := steps(prepared(t, Request{Set: set}).choices)
	if !slices.Equal(want, []string{"transform=log", "cycles=by-site", "trend=time", "site-means=remove"}) {
		t.Fatalf("the steps are %v", want)
	}
	reversed := set
	rows := set.Data.RowsWhere(func(int) bool { return true })
	slices.Reverse(rows)
	reversed.Data = set.Data.Rows(rows)
	for name, other := range map[string]dataset.Set{
		"reversed": reversed,
		"huge":     changed(set, func(_, _, _, v float64) float64 { return 1e20 * v }),
		"tiny":     changed(set, func(_, _, _, v float64) float64 { return 1e-20 * v }),
	} {
		if got := steps(prepared(t, Request{Set: other}).choices); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestTheRecipeRepeatsAndIsNotStackedOnAnEarlierOne(t *testing.T) {
	set := troubled(panel{sites: 10, times: 144, memory: 0.6}, 4)
	set.Data.Value[77] = 1e6
	first := prepared(t, Request{Set: set}).prepared
	repeated, err := prepare.Apply(set, first.Recipe.Options)
	if err != nil || first.Data.Len() != set.Data.Len()-1 || !slices.Equal(repeated.Data.Value, first.Data.Value) {
		t.Fatalf("%d rows are left, and the repeat has %d (%v)", first.Data.Len(), repeated.Data.Len(), err)
	}
	again := prepared(t, Request{Set: first}).prepared
	for i, v := range again.Data.Value {
		if math.Abs(v-first.Data.Value[i]) > 1e-9 {
			t.Fatalf("row %d is %g the second time, and was %g", i, v, first.Data.Value[i])
		}
	}
}

func TestHeldOutRowsHaveNoSay(t *testing.T) {
	const last = 119.0
	set := troubled(panel{sites: 10, times: 160, memory: 0.6}, 5)
	other := changed(set, func(_, _, t, v float64) float64 { return v + max(0, t-last)*1000 })
	a, b := prepared(t, Request{Set: set, HoldOutAfter: last}), prepared(t, Request{Set: other, HoldOutAfter: last})
	if b.prepared.Data.Len() != set.Data.Len() || !slices.Equal(trainingSet(a.prepared).Data.Value, trainingSet(b.prepared).Data.Value) {
		t.Errorf("later values changed the recipe from %v to %v", steps(a.choices), steps(b.choices))
	}
}

// A logarithm that suits the training rows must not fail on a later 0.
func TestHeldOutRowsCanTakeTheTransform(t *testing.T) {
	set := changed(panel{sites: 10, times: 100, memory: 0.6}.draw(6), func(_, _, _, v float64) float64 { return math.Exp(v) })
	set.Data.Value[990] = 0
	if o := prepared(t, Request{Set: set, HoldOutAfter: 80.0}).prepared.Recipe.Options; o.Transform == "" {
		t.Errorf("the recipe is %+v", o)
	}
}

func TestACodeForMissingDoesNotBarTheLogarithm(t *testing.T) {
	set := changed(panel{sites: 10, times: 100, memory: 0.6}.draw(6), func(_, _, _, v float64) float64 { return math.Exp(0.7 * v) })
	set.Data.Value[500] = -999
	if o := prepared(t, Request{Set: set}).prepared.Recipe.Options; o.Transform != logarithm || o.Offset != 0 || len(o.Without) != 1 || *o.Without[0].Value != -999 {
		t.Errorf("the recipe is %+v", o)
	}
}

func TestEveryOptionOfAChoiceCanBeForced(t *testing.T) {
	set := troubled(panel{sites: 10, times: 144, memory: 0.6}, 7)
	set.Data.Value[77] = 1e6
	for i, choice := range prepared(t, Request{Set: set}).choices {
		for _, option := range choice.Options {
			var o Overrides
			*[]*string{&o.Outliers, &o.Transform, &o.Cycles, &o.Trend, &o.SiteMeans, &o.Scale}[i] = option.Value
			choices := prepared(t, Request{Set: set, Overrides: o}).choices
			if got := choices[i]; got.Value != option.Value || !got.Given {
				t.Errorf("%s=%s gave %+v", choice.Topic, option.Value, got)
			}
		}
	}
}

func TestAHeapThatIsNotCensoredGetsNoLogarithm(t *testing.T) {
	set := panel{sites: 10, times: 100, memory: 0.6}.draw(8)
	rain := changed(set, func(_, _, _, v float64) float64 { return math.Pow(max(v, 0), 3) })
	a := prepared(t, Request{Set: rain, Overrides: Overrides{Censoring: none}})
	if a.prepared.Recipe.Options.Transform != squareRoot || !a.remarks.Has(report.HeapCode) {
		t.Errorf("rain: %v, %v", steps(a.choices), a.remarks.Warnings)
	}
}
