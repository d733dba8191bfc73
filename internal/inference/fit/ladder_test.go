package fit

import (
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

func TestALadderRanksItsRungsAndEndsWhereAFitDoes(t *testing.T) {
	for name, points := range map[string][]form.Point{
		"a panel":   synthetic.Panel(seeded(40), 2, 12, 50, 2),
		"scattered": synthetic.Scattered(seeded(40), 2, 250, 2),
	} {
		request := drawn(seeded(41), drifting(1.2, -0.5), 2, points)
		ladder := NewLadder(t.Context(), request)
		var rungs []*Rung
		for _, terms := range [][]TermRequest{termsOf("metric"), termsOf("l-matern"), {{Family: "l-matern", Anisotropic: true}}} {
			rung, err := ladder.Try(terms)
			if err != nil {
				t.Fatal(err)
			}
			rungs = append(rungs, rung)
		}
		if _, err := ladder.Try(termsOf("l-mattern")); err == nil {
			t.Errorf("%s: an unknown family passed", name)
		}
		// The field drifts, and is round.
		if s := ladder.Scores(); len(s) != 3 || !(s[1] > s[0]+10 && s[2] > s[1]-1 && s[2] < s[1]+6) || ladder.Observations() != len(points) {
			t.Errorf("%s: the scores are %v, on %d readings", name, s, ladder.Observations())
		}
		sketch, err := ladder.Sketch(rungs[1])
		if err != nil {
			t.Fatal(err)
		}
		near(t, name+": the sketch's log-likelihood", likelihoodAt(t, request, sketch, sketch.Model), sketch.LogLikelihood, 1e-8)
		finished, err := ladder.Finish(rungs[1])
		if err != nil {
			t.Fatal(err)
		}
		near(t, name+": the finished log-likelihood", finished.LogLikelihood, fitted(t, request).LogLikelihood, 0.3)
		near(t, name+": the sketch's speed", sketch.Drift.Speed, finished.Drift.Speed, 0.1)
	}
}
