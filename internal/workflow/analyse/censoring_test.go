package analyse

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
)

func TestHeapsAreCensoredWithTheirOwnLimitAndTransform(t *testing.T) {
	field := panel{sites: 12, times: 300, memory: 0.5}.draw(2)
	round := func(v, step float64) float64 { return step * math.Round(v/step) }
	unless := func(isFaint bool, substitute, v float64) float64 {
		if isFaint {
			return substitute
		}
		return v
	}
	for _, c := range []struct {
		want    string
		limit   float64
		reading func(v float64) float64
	}{
		{"censoring=censor transform=cbrt", 0.1, func(v float64) float64 { return round(math.Pow(max(2*v, 0), 3), 0.2) }},
		{"censoring=censor transform=log", 0.495, func(v float64) float64 { return unless(v < math.Log(0.5), 0.25, round(math.Exp(v), 0.01)) }},
		{"censoring=censor", -0.05, func(v float64) float64 { return unless(v < -0.05, -32, round(v, 0.1)) }},
		{"censoring=censor transform=normal-scores", 0.005, func(v float64) float64 { return round(max(v+5*max(0, min(v-0.8, 0.4)), 0), 0.01) }},
		{"", 0, func(v float64) float64 { return round(v/1.5, 1) }},
		{"outliers=leave-out censoring=censor transform=sqrt", 0.05, func(v float64) float64 {
			return unless(v == field.Data.Value[50], 9999, round(math.Pow(max(3*v, 0), 2), 0.1))
		}},
	} {
		a := prepared(t, Request{Set: changed(field, func(_, _, _, v float64) float64 { return c.reading(v) })})
		limit := a.prepared.Recipe.Options.CensorAt
		if got := strings.Join(steps(a.choices), " "); got != c.want || limit != nil && (*limit != c.limit || a.remarks.Has(report.HeapCode)) {
			t.Errorf("wanted %s at %g, and got %s, with %+v", c.want, c.limit, got, a.prepared.Recipe.Steps)
		}
	}
}

func TestNearlyDryDataGetNoModel(t *testing.T) {
	r := run(t, Request{Set: changed(moving.draw(5), func(x, _, t, v float64) float64 { return max(0, 1-t) * max(0, x-50) })})
	if r.Fit != nil || !slices.ContainsFunc(r.Notices, func(n report.Notice) bool { return n.Facts["cause"] == string(report.NearlyAllCensored) }) {
		t.Error(r.Warnings)
	}
}

// The field has a variance of 1, of which its positive part alone would show about a third.
func TestRainIsFittedAsTheFieldUnderIt(t *testing.T) {
	short := moving
	short.times = 60
	r := run(t, Request{Set: changed(short.draw(3), func(_, _, _, v float64) float64 { return math.Pow(max(v, 0), 2) }), Overrides: Overrides{Model: drifting}})
	miss, variance := r.Drift.Drift, r.Fit.Model.Terms[0].Params["variance"][0]
	miss.Velocity = []float64{miss.Velocity[0] - short.velocity[0], miss.Velocity[1] - short.velocity[1]}
	if dry := r.Data.Data().CountCensored(); !mayStandStill(miss) || variance < 0.7 || variance > 1.4 || dry == 0 || r.Fit.Censored != dry {
		t.Errorf("the velocity is %v and the variance %v, with %d of %d dry readings censored", r.Drift.Velocity, variance, r.Fit.Censored, dry)
	}
}
