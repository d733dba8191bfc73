package main

import (
	"strings"
	"testing"

	"github.com/driftfield/driftfield/checks/internal/check"
)

// These few runs can show only a gross fault. Right rates would fail them about once in a hundred seeds.
func TestAFewSimulationsMeetTheTargets(t *testing.T) {
	var details strings.Builder
	drifting, still := measure(1, 4, true, &details), measure(1, 4, false, &details)
	if drifting.clear < 100 || drifting.speedCovered < 75 || still.clear > 25 {
		t.Errorf("with a drift %+v, and without %+v:\n%s", drifting, still, &details)
	}
}

func TestTheIrishExampleDriftsEast(t *testing.T) {
	t.Chdir("../..")
	var lines strings.Builder
	v := verdicts{check.Verdicts{Out: &lines}}
	if v.irish("the Irish example", example("irish-wind.json")); v.Misses > 0 {
		t.Error(&lines)
	}
}
