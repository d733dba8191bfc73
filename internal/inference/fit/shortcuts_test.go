package fit

import (
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// The shortcuts of heavy fits are forced on a light one, and held against the fit that takes none.
func TestShortcutsKeepTheOptimumAndItsErrors(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(41), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(41), 2, 8, 110, 2))
	request.Method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(24), TimeScale: new(1.0)}
	plain := fitted(t, request)
	for code, force := range map[string]func(*objective.Settings){
		"window-errors": func(s *objective.Settings) { s.StandInSeconds = 0 },
		"fewer-neighbours": func(s *objective.Settings) {
			s.HeavyWork, s.StandInNeighbors, s.StandInSize, s.DoublingSeconds, s.LeastDoublingShare = 0, 11, 600, 0, 0.4
			s.ManyObservations = 0 // as they are wherever a stand-in is thinned
		},
	} {
		f, _ := newFitter(t.Context(), request)
		force(&f.Settings)
		r, err := f.finish(f.explore())
		if err != nil || !r.Has(code) || !r.Converged || math.Abs(r.LogLikelihood-plain.LogLikelihood) > 0.01 {
			t.Fatalf("%s: %v reaches %v for %v, with %+v", code, err, r.LogLikelihood, plain.LogLikelihood, r.Notices)
		}
		for k, e := range r.Estimates {
			// So few readings hardly determine the spread, whose error may then be any wider.
			if want := plain.Estimates[k].StandardError; e.StandardError < 0.75*want || e.StandardError > 1.5*want && e.Parameter != "spread" {
				t.Errorf("%s: %s has the error %v, for %v", code, e.Parameter, e.StandardError, want)
			}
		}
		if d := r.Doubling; math.Abs(d.Share-f.doublingShare(d.Method)) > 0.02 && (d.Share != 0 || f.DoublingSeconds == 0) {
			t.Errorf("%s: the doubling is %+v", code, d)
		}
	}
}

func TestAPartOfTheDataForetellsTheDoubling(t *testing.T) {
	t.Parallel()
	truth := drifting(0.8, 0.3)
	request := drawn(seeded(42), truth, 2, synthetic.Panel(seeded(42), 2, 10, 120, 2))
	request.Method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(2), Grouped: new(false), TimeScale: new(1.0)}
	f, _ := newFitter(t.Context(), request)
	value, method, _ := f.Data.Compute(t.Context(), f.Method, truth, false, nil)
	r := Result{Model: truth, Method: method, LogLikelihood: value.LogLikelihood}
	whole := f.double(r)
	f.DoublingSeconds, f.LeastDoublingShare = 0, 0.45
	// A change c has a variance of about 2c.
	if part := f.double(r); whole.Share != 0 || part.Share < 0.4 || part.Share > 0.5 || math.Abs(part.Change-whole.Change) > 3*math.Sqrt(2*whole.Change) || whole.Change < 50 {
		t.Errorf("a part gives %+v, and the whole %+v", part, whole)
	}
}

func TestAComparisonCountsItsModelsOnce(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(43), drifting(0.8, 0.3), 2, synthetic.Scattered(seeded(43), 2, 130, 2))
	request.Method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(6)}
	var counts []string
	var fractions []float64
	count := regexp.MustCompile(`\d of 2`)
	request.Report = func(p Progress) {
		counts, fractions = append(counts, count.FindString(p.Stage)), append(fractions, p.Fraction)
	}
	if _, err := Compare(t.Context(), request, [][]TermRequest{termsOf("metric"), termsOf("frozen-matern")}); err != nil {
		t.Fatal(err)
	}
	if counts = slices.Compact(counts); !slices.Equal(counts, []string{"", "1 of 2", "2 of 2"}) || !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
		t.Errorf("the counts are %q, and the bar ends at %v", counts, fractions[len(fractions)-1])
	}
}

func TestAWindowThatSeesNoEndToASiteEffectGivesWayToNeighbours(t *testing.T) {
	t.Parallel()
	truth := kernels.Model{Terms: []kernels.Term{{Family: "station", Params: kernels.Params{"variance": {1}, "timeRange": {15}}}}, Nugget: 0.3}
	request := drawn(seeded(44), truth, 2, synthetic.Panel(seeded(44), 2, 4, 100, 2)[1:])
	request.Terms, request.Method = termsOf("station"), likelihood.Method{Kind: likelihood.Window, Lags: new(2)}
	f, _ := newFitter(t.Context(), request)
	list := f.explore()
	best, method := f.final(list.space, list.candidates)
	best.W = list.space.Locate([]float64{1, 1e5, 0.3})
	if _, kept := f.lookFurther(best, method); kept.Kind != likelihood.Window {
		t.Fatalf("a window that was asked for became %+v", kept)
	}
	f.mayChangeMethod = true
	best, method = f.lookFurther(best, method)
	if memory := list.space.Theta(best.W)[1]; method.Kind != likelihood.Vecchia || !best.Converged() || memory < 5 || memory > 45 {
		t.Errorf("%+v finds a memory of %v", method, memory)
	}
}
