package main

import (
	"os"
	"strings"
	"testing"
)

func TestSeveralFilesAndTheFlagsThatAnswerQuestions(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{
		"A.csv":     "t,level,value\n0,10,1\n0,80,11\n1,10,2\n1,80,12\n",
		"B.csv":     "t,level,value\n0,10,3\n0,80,13\n",
		"sites.csv": "name,x,y\nA,0,0\nB,5,1\n",
		"one.json":  `{"results": []}`,
	}
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for line, want := range map[string]string{
		"read A.csv sites.csv B.csv":                  `--select to level=VALUE, where VALUE is one of "10", "80"`,
		"read one.json":                               "only GeoJSON points",
		"fit A.csv B.csv --model metric --save B.csv": "the data itself",
	} {
		if _, stderr, status := driftfield(t, line, ""); status == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s gave the status %d and %q, want %q", line, status, stderr, want)
		}
	}
	for line, want := range map[string]string{
		"read A.csv sites.csv B.csv --select level=80":                      "Observations: 3. Places: 2. Times: 2.",
		"read A.csv sites.csv B.csv --select level=80 --bounds -1,-1,1,1":   "Observations: 2. Places: 1.",
		"read A.csv sites.csv B.csv --select level=80 --select t=0 --time=": "Observations: 2. Places: 2. Times: 1.",
	} {
		if got := succeed(t, line, ""); !strings.Contains(got, want) {
			t.Errorf("%s printed %q, want %q", line, got, want)
		}
	}
}
