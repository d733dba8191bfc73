package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode"
)

func TestControlCharactersInNamesAreNeverPrinted(t *testing.T) {
	const odd = "\x1b[2J\a\u009b1m\x7f\u202e"
	file := "station,x,y,t,wind" + odd + ",height" + odd + "\n"
	for i := range 120 {
		value := math.Sin(float64(i * i))
		if i == 50 {
			value = 999 // a notice names its station
		}
		file += fmt.Sprintf("S%d%s,%d,%d,%d,%v,%d\n", i%4, odd, i%4, i%4/2, i/4, value, i%4*(i%4))
	}
	const model = " --model metric --set variance=1 --set range=1 --set smoothness=0.5 --set timeRange=1 --set nugget=0.1"
	const read = " - --value wind" + odd
	for line, wantStatus := range map[string]int{
		"read" + read: 0, "read --json" + read: 0, "prepare --omit 1 --regress height" + odd + read: 0, "asymmetry" + read: 0,
		"fit --model metric" + read: 0, "cross-validate" + read + model: 0, "predict --ahead 1" + read + model: 0,
		"read - --value absent": exitFailure, "read - --value absent --json": exitFailure, "read absent" + odd: exitFailure, "read - --" + odd: exitUsage,
	} {
		stdout, stderr, status := driftfield(t, line, file)
		if status != wantStatus || strings.ContainsFunc(stdout+stderr, func(r rune) bool { return r != '\n' && unicode.IsControl(r) || r == '\u202e' }) {
			t.Errorf("%q has the status %d, and printed %.2000q", line, status, stdout+stderr)
		}
	}
	var result struct{ Sites struct{ Names []string } }
	if err := json.Unmarshal([]byte(succeed(t, "read --json"+read, file)), &result); err != nil || result.Sites.Names[0] != "S0"+odd {
		t.Errorf("the JSON holds %q: %v", result.Sites.Names, err)
	}
}

func TestACharacterMaySpanTwoWrites(t *testing.T) {
	var out strings.Builder
	filter := harmless{out: &out}
	for _, b := range []byte("δ€𝛿\u009b\x9b.") {
		filter.Write([]byte{b})
	}
	if want := "δ€𝛿\\u009b\ufffd."; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
