package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// The two are computed apart: one from the formulas of a normal variable, and the other by restoring each draw.
func TestChancesAndQuantilesAgreeWithAnEnsembleUnderEveryTransform(t *testing.T) {
	const members = 4000
	raw := skewedStations(t, 4, datesEvery(0, 1, 8))
	thresholds, probabilities := []float64{9, 13, 20}, []float64{0.1, 0.5, 0.9}
	for _, o := range []dataset.Preparation{
		{}, {Transform: "sqrt"}, {Transform: "log", SiteMeans: new(true)}, {Transform: "cbrt", CensorAt: new(11.0)}, {Transform: "normal-scores"},
	} {
		set := preparedBy(t, raw, o)
		at := points{X: Floats{raw.Data.X[0], raw.Data.X[0], 5}, Y: Floats{raw.Data.Y[0], raw.Data.Y[0], 5}, T: Floats{8, 9, 3}} // a station, and a new place
		p := answer[predictResult](t, "predict", set, map[string]any{"at": at, "thresholds": thresholds, "quantiles": probabilities})
		draws := answer[simulateResult](t, "simulate", set, map[string]any{"at": at, "members": members})
		if draws.Original != nil {
			draws.Members = draws.Original.Members
		}
		shareAbove := func(i int, y float64) (share float64) {
			for _, member := range draws.Members {
				if member[i] > y {
					share += 1.0 / members
				}
			}
			return share
		}
		const slack = 4 * 0.5 / 63 // four binomial standard errors
		for i := range p.Mean {
			for k, y := range thresholds {
				if got, want := p.Reading.Exceedance[k][i], shareAbove(i, y); !(math.Abs(got-want) < slack) {
					t.Errorf("%s: the chance above %v is %.3f, and %.3f of the members are", o.Transform, y, got, want)
				}
			}
			for k, probability := range probabilities {
				q := p.Reading.Quantiles[k][i]
				if atMost, below := 1-shareAbove(i, q), 1-shareAbove(i, q-1e-9); !(below-slack < probability && probability < atMost+slack) {
					t.Errorf("%s: %.3f of the members are below the quantile at %v", o.Transform, below, probability)
				}
			}
		}
		if p.Has("threshold-below-limit") != (o.CensorAt != nil) {
			t.Errorf("%s: the notices are %v", o.Transform, p.Notices)
		}
	}
}

func TestAMemberDoesNotDependOnThoseAfterIt(t *testing.T) {
	set := preparedBy(t, skewedStations(t, 4, datesEvery(0, 1, 8)), dataset.Preparation{Transform: "log"})
	at := points{X: Floats{0, 10, 10}, Y: Floats{0, 0, 0}, T: Floats{3, 8, 9}}
	for _, kind := range []string{"exact", "waves", "vecchia"} {
		draw := func(members any) simulateResult {
			return answer[simulateResult](t, "simulate", set, map[string]any{"at": at, "seed": 4, "method": map[string]any{"kind": kind}, "members": members})
		}
		one, three, five := draw(nil), draw(3), draw(5)
		if one.Members != nil || len(five.Original.Members) != 5 || !floats.EqualApprox(one.Original.Value, five.Original.Members[0], 1e-9) ||
			!floats.EqualApprox(three.Members[2], five.Members[2], 1e-9) || floats.EqualApprox(five.Members[1], five.Members[2], 0.01) {
			t.Errorf("%s: one draw is %v, three are %v and five are %v", kind, one.Value, three.Members, five.Members)
		}
	}
}

func TestTotalsAddUpTheMembersInADatedPeriodAndARegionInDegrees(t *testing.T) {
	set := preparedBy(t, skewedStations(t, 4, datesEvery(0, 1, 8)), dataset.Preparation{Transform: "log"})
	var at points
	var inBox, inTriangle []int
	for step := range 4 {
		for cell := range 9 {
			x, y, _ := set.Units.FromLonLat(8+float64(cell%3)/2, 50+float64(cell/3)/2)
			at.X, at.Y, at.T = append(at.X, x), append(at.Y, y), append(at.T, set.Data.T[0]+8+float64(step)/2)
			if inPeriod := step >= 2; inPeriod && cell%3 > 0 {
				inBox = append(inBox, len(at.X)-1)
			}
			if cell%3+cell/3 <= 2 {
				inTriangle = append(inTriangle, len(at.X)-1)
			}
		}
	}
	for _, c := range []struct {
		options       map[string]any
		rows          []int
		times, weight float64
	}{
		{map[string]any{"from": "2021-01-10", "box": []float64{8.5, 50, 9, 51}}, inBox, 2, 1},
		{map[string]any{"polygon": [][]float64{{8, 50}, {9, 50}, {8, 51}}, "per": 2}, inTriangle, 4, 0.25},
	} {
		c.options["level"], c.options["thresholds"] = 0.9, []float64{0}
		result := answer[simulateResult](t, "simulate", set, map[string]any{"at": at, "members": 19, "aggregate": c.options})
		got, want := result.Aggregate, make([]float64, 19)
		for m, member := range result.Original.Members {
			for _, row := range c.rows {
				want[m] += member[row] * c.weight * c.times / float64(len(c.rows))
			}
		}
		mean, sd := stat.MeanStdDev(want, nil)
		o := got.Overall
		if !floats.EqualApprox(got.Members, want, 1e-12) || len(result.Warnings) > 1 || result.Has("few-members") || !floats.EqualApprox(
			[]float64{o.Mean[0], o.SD[0], o.Lower[0], o.Upper[0], o.Exceedance[0][0], stat.Mean(got.Total.Mean, nil), c.weight * floats.Sum(got.Mean.Mean)},
			[]float64{mean, sd, slices.Min(want), slices.Max(want), 1, mean, mean}, 1e-12) {
			t.Errorf("%v: got %+v, want the members %v", c.options, got, want)
		}
	}
	if few := answer[simulateResult](t, "simulate", set, map[string]any{"at": at, "members": 19, "aggregate": struct{}{}}); !few.Has("few-members") {
		t.Errorf("19 members gave 95%% intervals with the notices %v", few.Notices)
	}
}

func TestBadChancesAndEnsemblesAreRefusedByName(t *testing.T) {
	const given = `{"model": {"terms": [{"family": "metric", "variance": 1, "range": 1, "smoothness": 0.5, "timeRange": 1}]},
		"data": {"x": [0, 1], "t": [0, 0], "value": [1, 2]}, "at": {"x": [0, 1, 0], "t": [1, 1, 2]}, `
	for options, want := range map[string]string{
		`"quantiles": [0.5, 1]`: "quantiles must", `"quantiles": [90]`: "quantiles must", `"members": 0`: "members is 0",
		`"aggregate": {}`: "need an ensemble", `"members": 2, "aggregate": {}`: "each place once",
		`"members": 2, "aggregate": {"from": 3}`: "no point", `"members": 2, "aggregate": {"box": [0, 1]}`: "four numbers",
		`"members": 2, "aggregate": {"polygon": [[0, 1], [1], [2, 2]]}`: "three corners", `"members": 2, "aggregate": {"to": 1, "per": 0}`: "per must",
	} {
		name := map[bool]string{true: "predict", false: "simulate"}[strings.Contains(options, "quantiles")]
		if err := refusal(t, name, given+options+"}"); fault.CodeOf(err) != fault.BadOption || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", options, err)
		}
	}
}
