package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/kernels"
)

const gauss = "--model l-gauss --set variance=2 --set range=3 --set velocity=1 --set spread=0.05 --set nugget=0.01"

// driftfield runs a command line whose arguments hold no spaces.
func driftfield(t *testing.T, line, stdin string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = run(t.Context(), strings.Fields(line), strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), status
}

func succeed(t *testing.T, line, stdin string) string {
	t.Helper()
	stdout, stderr, status := driftfield(t, line, stdin)
	if status != 0 {
		t.Fatalf("%s: status %d: %s", line, status, stderr)
	}
	return stdout
}

// numberAfter finds the number that follows a label at the start of a line.
func numberAfter(t *testing.T, text, label string) float64 {
	t.Helper()
	match := regexp.MustCompile(`(?m)^ *` + regexp.QuoteMeta(label) + ` +(\S+)`).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("no %q in:\n%s", label, text)
	}
	n, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestSimulateFitAndUseTheSavedFit(t *testing.T) {
	t.Chdir(t.TempDir())
	csv := succeed(t, "simulate --grid 0:14:15,1:20:20 "+gauss, "")
	report := succeed(t, "fit - --model l-gauss --fix range=3 --start velocity=0.5 --mean 0 --lags 3 --save fit.json", csv)
	velocity := numberAfter(t, report, "velocity.1")
	if !(math.Abs(velocity-1) <= 0.2) || !regexp.MustCompile(`range +3 +fixed`).MatchString(report) {
		t.Errorf("the truth is velocity 1 with range fixed at 3:\n%s", report)
	}
	text, _ := os.ReadFile("fit.json")
	var saved struct {
		WrittenBy string
		Fit       struct{ Version string }
	}
	if err := json.Unmarshal(text, &saved); err != nil || saved.WrittenBy != version.Number || saved.Fit.Version != version.Number {
		t.Errorf("the saved fit names the versions %+v (%v)", saved, err)
	}
	fitted := numberAfter(t, report, "log-likelihood")
	if again := numberAfter(t, succeed(t, "loglik - --model fit.json --mean 0 --lags 3", csv), "log-likelihood"); !(math.Abs(again-fitted) <= 0.006) {
		t.Errorf("the saved fit has the log-likelihood %v, not %v", again, fitted)
	}
	exact := numberAfter(t, succeed(t, "loglik - --model fit.json --method exact", csv), "log-likelihood")
	if limit := numberAfter(t, succeed(t, "convergence - --model fit.json --exact", csv), "exact"); !(math.Abs(limit-exact) <= 0.006) {
		t.Errorf("convergence ends at %v, not %v", limit, exact)
	}
	profile := succeed(t, "profile - --fit fit.json --parameter 1.velocity.1", csv)
	if lower := numberAfter(t, profile, "95% interval:"); lower >= velocity || lower < 0.5 {
		t.Errorf("the estimate is %v, but:\n%s", velocity, profile)
	}
}

func TestCovarianceAlongTheDrift(t *testing.T) {
	got := numberAfter(t, succeed(t, "covariance --lag 2,2 --lag -2,2 "+gauss, ""), "2,2")
	if want := 2 / math.Sqrt(1+4*0.05); !(math.Abs(got-want) <= 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHelpComesFromTheRegistry(t *testing.T) {
	help := succeed(t, "help fit", "")
	for _, family := range kernels.Families() {
		details := succeed(t, "families "+family.ID, "")
		if last := family.Parameters[len(family.Parameters)-1]; !strings.Contains(help, family.ID) || !strings.Contains(details, last.Meaning) {
			t.Errorf("%s is not described", family.ID)
		}
	}
}

func TestFailuresGoToStandardErrorAndExitNonZero(t *testing.T) {
	const table = "x,t,a,b\n1,2,3,4\n"
	file := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(file, []byte(table), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		line, want string
		status     int
		code       fault.Code
	}{
		{"krige", `no command "krige"`, exitUsage, fault.BadOption},
		{"fit", "needs a file", exitUsage, fault.BadOption},
		{"fit - extra", `"extra"`, exitUsage, fault.BadOption},
		{"fit - --neighbours 5", "unknown option --neighbours", exitUsage, fault.UnknownOption},
		{"fit - --reml=perhaps", `invalid value "perhaps" for --reml`, exitUsage, fault.BadOption},
		{"fit - --model", "a value must follow --model", exitUsage, fault.BadOption},
		{"fit - --fix rang=1", `no parameter "rang": term 1 (l-matern) has variance, range`, exitUsage, fault.BadOption},
		{"fit - --fix range=NaN", "not a finite number", exitUsage, fault.BadOption},
		{"fit - --model l-matern+station --fix variance=1", "as in 2.variance", exitUsage, fault.BadOption},
		{"fit " + file + " --save " + file, "the data itself", exitUsage, fault.BadOption},
		{"fit - --save absent/fit.json", "no folder absent", exitFailure, fault.BadFile},
		{"fit - --model l-matter", "l-matter", exitFailure, fault.BadModel},
		{"read absent.csv", "absent.csv", exitFailure, fault.BadFile},
		{"read -- -absent.csv", "-absent.csv", exitFailure, fault.BadFile},
		{"read -", `Set the option --value to one of "a", "b"`, exitFailure, "ambiguous"},
		{"loglik - --value a", "--model is missing", exitUsage, fault.BadOption},
		{"loglik - --value a --model " + file, "not a JSON object", exitFailure, fault.BadFile},
		{"loglik - --value a --lags many " + gauss, "lags must be a whole number", exitFailure, fault.BadOption},
		{"simulate --grid 0:1:2 " + gauss, "axes of space", exitUsage, fault.BadOption},
		{"simulate --grid 0:1:1e9,0:1:1e9 " + gauss, "limit is 2 million", exitFailure, fault.TooLarge},
	} {
		stdout, stderr, status := driftfield(t, c.line, table)
		if stdout != "" || status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%q: status %d, output %q, error %q; want status %d and %q", c.line, status, stdout, stderr, c.status, c.want)
		}
		// With --json, one more line follows the same message.
		command, rest, _ := strings.Cut(c.line, " ")
		stdout, longer, _ := driftfield(t, command+" --json "+rest, table)
		var failure struct{ Code, Message string }
		err := json.Unmarshal([]byte(strings.TrimPrefix(longer, stderr)), &failure)
		if err != nil || stdout != "" || failure.Code != string(c.code) || !strings.Contains(failure.Message, c.want) {
			t.Errorf("%q with --json: output %q, error %q; want the code %s", c.line, stdout, longer, c.code)
		}
	}
	if _, stderr, status := driftfield(t, "", ""); status != exitUsage || !strings.Contains(stderr, "Usage") {
		t.Errorf("no arguments gave status %d and %q", status, stderr)
	}
}

func TestVersion(t *testing.T) {
	if got := succeed(t, "--version", ""); got != "driftfield "+version.Number+"\n" {
		t.Errorf("got %q", got)
	}
}

func TestUnits(t *testing.T) {
	known := dataset.Units{Length: "km", Time: "day", Value: "m/s"}
	for unit, want := range map[kernels.Unit]string{{}: "", {Length: 1, Time: -1}: "km/day", {Time: -2}: "1/day²", {Value: 2}: "(m/s)²"} {
		if got := unitText(unit, known); got != want {
			t.Errorf("%+v is %q, want %q", unit, got, want)
		}
	}
}
