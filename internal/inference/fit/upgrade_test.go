package fit

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// asVersionOne returns a fit without the fields that version 0.1.0 lacked, and with its notes in other words.
func asVersionOne(t *testing.T, r Result) (old Result) {
	t.Helper()
	text, _ := json.Marshal(r)
	if err := json.Unmarshal(text, &old); err != nil {
		t.Fatal(err)
	}
	old.Drift, old.Stop, old.Notices, old.Version = uncertainty.Headline{}, "", nil, ""
	for i, e := range old.Estimates {
		old.Estimates[i].NoteCode, old.Estimates[i].Note = "", strings.ToUpper(e.Note)
	}
	for i := range old.Boundaries {
		old.Boundaries[i].Code = ""
	}
	for _, term := range old.Terms {
		if d := term.Drift; d != nil {
			*d = uncertainty.Drift{Speed: d.Speed, Unit: d.Unit, Bearing: d.Bearing, Ellipse: d.Ellipse}
		}
	}
	return old
}

func TestAStoredFitRegainsItsCodes(t *testing.T) {
	t.Parallel()
	reasons := map[report.Reason]bool{}
	for i, speed := range []float64{0.9, 0, 0.9, 0} {
		request := drawn(seeded(60+uint64(i)), drifting(speed, speed/3), 2, synthetic.Panel(seeded(60), 2, 8, 25, 2))
		request.Terms, request.Units.KmPerUnit = termsOf([]string{"l-matern", "l-gauss", "cox-isham", "metric"}[i]), []float64{60, 111}
		want := fitted(t, request)
		got := asVersionOne(t, want)
		Upgrade(&got)
		if a, b := got.Drift, want.Drift; a.Status != b.Status || a.Text != b.Text || a.Verdict != b.Verdict || !slices.Equal(a.Velocity, b.Velocity) {
			t.Errorf("the drift is %+v, want %+v", a, b)
		}
		if got.Stop != want.Stop || len(got.Notices) != len(want.Warnings) || !reflect.DeepEqual(got.Boundaries, want.Boundaries) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		for k, e := range want.Estimates {
			if got.Estimates[k].NoteCode != e.NoteCode {
				t.Errorf("%s has the code %q, want %q", e.Parameter, got.Estimates[k].NoteCode, e.NoteCode)
			}
		}
		reasons[want.Drift.Reason] = true
	}
	if len(reasons) < 3 {
		t.Errorf("the fits cover only %v", reasons)
	}
}

func TestAProfileOfAStoredFitHoldsWhatTheDesignHides(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(61), drifting(0.5, 0.2), 2, synthetic.Panel(seeded(61), 2, 100, 1, 3))
	old := asVersionOne(t, fitted(t, request))
	if _, err := NewProfile(t.Context(), request, old, uncertainty.Entry{Parameter: "velocity", Index: []int{0}}); fault.CodeOf(err) != fault.BadOption {
		t.Errorf("a velocity at one time has a profile: %v", err)
	}
	if p, err := NewProfile(t.Context(), request, old, uncertainty.Entry{Parameter: "variance"}); err != nil || p.Lower == nil || p.Has("other-data") {
		t.Errorf("%+v, %v", p, err)
	}
}

func TestAStoredWarningOnDoublingBecomesANote(t *testing.T) {
	r := Result{Model: drifting(1, 0), Dimension: 2, Terms: make([]Term, 1)}
	r.Doubling = &Doubling{Method: likelihood.Method{Kind: likelihood.Window, Lags: new(26)}, Change: 12.34}
	r.Warnings = []string{
		"Doubling the lags to 26 changes the log-likelihood by +12.3. To compare this fit with one that is closer than that, refit both with more lags.",
		"Something else.",
	}
	Upgrade(&r)
	if len(r.Notices) != 2 || r.Notices[0].Code != "doubling" || r.Notices[0].Level != "note" || r.Notices[1].Level != "warning" {
		t.Errorf("the notices are %+v", r.Notices)
	}
}
