package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/store"
)

func writeFile(t *testing.T, name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestPrepareAWideTable(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "sites.csv", "name,x,=height\nA,0,5\n\"B,C\",1,6\nD,2,7\n")
	const wide = "date,A,\"B,C\",D\n2024-01-01,1,1,16\n2024-01-02,4,1,M\n2024-01-03,9,1,25\n2024-01-04,M,1,36\n2024-01-05,0,0,0\n"
	stdout, stderr, _ := driftfield(t, `prepare - --sites sites.csv --missing M --omit "B,C" --to 2024-01-04 --transform sqrt --site-means`, wide)
	const want = `x,t,value,'=height,date,station
0,0,-1,5,2024-01-01T00:00:00Z,A
2,0,-1,7,2024-01-01T00:00:00Z,D
0,1,0,5,2024-01-02T00:00:00Z,A
0,2,1,5,2024-01-03T00:00:00Z,A
2,2,0,7,2024-01-03T00:00:00Z,D
2,3,1,7,2024-01-04T00:00:00Z,D
`
	if stdout != want || !strings.Contains(stderr, "from 2 to 5") {
		t.Errorf("got:\n%s%s", stdout, stderr)
	}
	if _, stderr, _ := driftfield(t, "prepare - --sites sites.csv --missing M --train-to 2020-01-01", wide); !strings.Contains(stderr, "--train-to is 2020") {
		t.Errorf("the error does not name the flag: %s", stderr)
	}
}

func TestFlagsAmendTheRecipeOfAnExample(t *testing.T) {
	line := "read " + filepath.Join("..", "..", "examples", "irish-wind.json") + " --preparation anomalies --to 1962-12"
	summary, message, _ := driftfield(t, line+" --coordinates geographic", "")
	if !strings.Contains(message, "flags for reading were not used") {
		t.Errorf("a flag was passed over, with the message %q", message)
	}
	if !strings.Contains(summary, "Observations: 8030. Places: 11.") || !strings.Contains(summary, "site’s mean") {
		t.Error(summary)
	}
}

func TestASavedFitBringsItsRecipe(t *testing.T) {
	t.Chdir(t.TempDir())
	const table = "x,t,value\n0,0,4\n1,0,9\n0,1,1\n1,1,16\n"
	const fit = `{"logLikelihood": 0, "model": {"nugget": 1, "terms": [{"family": "l-gauss", "variance": 1, "range": 1, "velocity": [0], "spread": [[1]]}]}}`
	text, err := store.FitFile{Fit: json.RawMessage(fit), Data: &store.FittedData{Preparation: &dataset.Preparation{Transform: "sqrt"}}}.Text()
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, "saved.json", text)
	writeFile(t, "bare.json", fit)
	loglik := func(flags string) string { return succeed(t, "loglik - "+flags, table) }
	roots, values := loglik("--model bare.json --transform sqrt"), loglik("--model bare.json")
	if roots == values || loglik("--model saved.json") != roots {
		t.Errorf("the saved fit should give\n%s", roots)
	}
	writeFile(t, "undotted", "\ufeff"+text)
	for _, source := range []string{"undotted", strings.Join(strings.Fields(text), "")} {
		if got := loglik("--model " + source); got != roots {
			t.Errorf("%.20s gave\n%s", source, got)
		}
	}
}

func TestASavedFitIsCheckedAgainstItsUse(t *testing.T) {
	t.Chdir(t.TempDir())
	table := succeed(t, "simulate --grid 0:5:6,1:10:10 "+gauss, "")
	succeed(t, "fit - --model l-gauss --time-unit day --save fit.json", table)
	writeFile(t, "model.json", `{"terms": []}`)
	for line, want := range map[string]string{
		"loglik - --model fit.json --time-unit day":     "",
		"loglik - --model fit.json --time-unit hour":    "time is day in fit.json but hour in these data",
		"simulate - --model fit.json":                   "but unknown in these data",
		"profile - --fit fit.json --parameter velocity": "which has velocity.1",
		"profile - --fit model.json --parameter range":  "model.json is not a fit",
		"fit - --model fit.json":                        "a sum of families",
	} {
		if _, message, _ := driftfield(t, line+" --quiet", table); !strings.Contains(message, want) || (message == "") != (want == "") {
			t.Errorf("%s said %q, want %q", line, message, want)
		}
	}
}
