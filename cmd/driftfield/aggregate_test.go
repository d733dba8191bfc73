package main

import (
	"math"
	"strings"
	"testing"
)

func TestChancesMembersAndTotalsHaveTheirFlags(t *testing.T) {
	table := succeed(t, "simulate --grid 0:19:20,1:8:8 "+gauss, "")
	const given = " - --censor-at 0 --mean 0 "
	p := columnsOf(t, succeed(t, "predict"+given+"--ahead 1 --thresholds 0,1 --quantiles 0.975 "+gauss, table))
	for i, mean := range p["mean"] {
		wet := math.Erfc(-mean/math.Sqrt(2*(p["variance"][i]+0.01))) / 2
		if !(math.Abs(p["over_0"][i]-wet) < 1e-9 && p["over_1"][i] <= wet && math.Abs(p["quantile_0.975"][i]-p["upper"][i]) < 1e-9) {
			t.Fatalf("row %d of %v", i, p)
		}
	}

	draw := "simulate" + given + "--grid 0:3:4,9:10:2 --members 3 " + gauss
	members, want := columnsOf(t, succeed(t, draw, table)), 0.0
	for _, name := range []string{"original_1", "original_2", "original_3"} {
		want += (members[name][1] + members[name][5]) / 3
	}
	totals := columnsOf(t, succeed(t, draw+" --aggregate totals --polygon 0.5,-1,2.5,-1,2.5,1,0.5,1", table))
	if len(totals["x"]) != 2 || math.Abs(totals["total"][0]-want) > 1e-9 {
		t.Errorf("the totals are %v, and the members' at x = 1 is %v", totals, want)
	}
	if got := numberAfter(t, succeed(t, draw+" --box 1,0,1,0 --per 0.5", table), "total"); math.Abs(got-2*want) > 1e-3*math.Abs(want) {
		t.Errorf("as a rate the total is %v, not %v", got, 2*want)
	}

	scores := succeed(t, "cross-validate"+given+"--horizons 1,2 --diagrams "+gauss, table)
	for _, part := range []string{"advection", "Brier, over 0", "at horizon 2", "0.9 to 1.0", "chance over 0", "better than climatology"} {
		if !strings.Contains(scores, part) {
			t.Errorf("%q is not in\n%s", part, scores)
		}
	}
}
