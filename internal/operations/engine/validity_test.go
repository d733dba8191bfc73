package engine

import "testing"

func TestValidityJudgesItsEigenvalues(t *testing.T) {
	for values, want := range map[string]validityResult{
		"[0.5]":          {Text: "Negative: this is not a covariance."},
		"[1]":            {Text: "Not negative: it passes on this grid.", Valid: true},
		"[0.25, 0.5, 2]": {Text: "It is negative from 0.25 to 0.5."},
		"[1, 2]":         {Text: "It is never negative.", Valid: true},
	} {
		got := explore[validityResult](t, "validity", `"form": "gl-any-decay", "values": `+values)
		if got.Valid != want.Valid || got.Text != want.Text {
			t.Errorf("decays %s: got %+v, want %+v", values, got, want)
		}
	}
}
