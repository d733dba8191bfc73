package store

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
)

func sample(t testing.TB, name string) []byte {
	t.Helper()
	bytes, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return bytes
}

func versionOne(t testing.TB) Memory {
	return Memory{
		Entries:  {"data-1": sample(t, "data-entry.json"), "fit-1": sample(t, "fit-entry.json")},
		Contents: {"data-1": sample(t, "data-contents.bin")},
	}
}

func TestRecordsOfVersionOneOpen(t *testing.T) {
	checkSample(t, New(versionOne(t)))
}

// checkSample expects the one prepared data set and the one fit that the samples hold.
func checkSample(t *testing.T, s *Store) {
	t.Helper()
	l, err := s.List(struct{}{})
	if err != nil || len(l.DataSets) != 1 || len(l.Fits) != 1 || len(l.Problems) != 0 || l.Fits[0].DataSet != "data-1" {
		t.Fatalf("got %+v, %v", l, err)
	}
	checkFit(t, l.Fits[0].Fit)
	opened, err := s.GetData(idRequest{"data-1"})
	if err != nil {
		t.Fatal(err)
	}
	d := opened.Data
	if opened.Name != "Eight stations" || len(d.Value) != 96 || d.Value[0] != 0.8112240242397504 || d.Units.Time != "day" ||
		d.Sites.Names[1] != "North" || d.Covariates["elevation"][1] != 250 || len(d.Recipe.Steps) != 4 || d.Source.Licence != "MIT" {
		t.Errorf("got %+v", opened)
	}
}

func checkFit(t *testing.T, text []byte) {
	t.Helper()
	var result fit.Result
	if err := wire.Decode(wire.Message{JSON: text}, &result); err != nil {
		t.Fatalf("the engine no longer takes this fit: %v", err)
	}
	if result.Model.Terms[0].Family != "l-matern" || result.Mean.Coefficients[0].Name != "elevation" {
		t.Errorf("got %+v", result)
	}
}

func TestFitFileOfVersionOneOpens(t *testing.T) {
	text := string(sample(t, "fit-file.json"))
	file, err := ParseFitFile(text)
	if err != nil || file.Name != "L-Matérn" || file.Data.Units.Time != "day" || file.Data.Summary.Observations != 96 {
		t.Fatalf("got %+v, %v", file, err)
	}
	checkFit(t, file.Fit)
	for changed, want := range map[string]string{
		strings.Replace(text, `"version": 1`, `"version": 99`, 1): "newer version",
		strings.Replace(text, `"model"`, `"modal"`, 1):            "damaged",
		text[:len(text)/2]: "cut short",
		`{"terms": []}`:    "not a saved fit",
	} {
		if _, err := ParseFitFile(changed); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFitFileRisesToVersionTwoOnlyForItsRecipe(t *testing.T) {
	for _, name := range []string{"fit-file.json", "../v2/fit-file.json"} {
		file, err := ParseFitFile(string(sample(t, name)))
		if err != nil {
			t.Fatal(err)
		}
		checkFit(t, file.Fit)
		held := file.Data.Preparation != nil && file.Data.Preparation.HoldOutAfter != nil
		if held && (file.Data.Columns.Value != "speed" || file.Data.Reading["timeUnit"] != "day") || held == (name == "fit-file.json") {
			t.Errorf("%s describes its data as %+v", name, file.Data)
		}
		if text, err := file.Text(); err != nil || strings.Contains(text, `"version": 2,`) != held {
			t.Errorf("%s is written again as %.80s, %v", name, text, err)
		}
	}
}

func TestEveryDamagedByteIsNoticed(t *testing.T) {
	record := sample(t, "data-contents.bin")
	for i := range record {
		flipped := slices.Clone(record)
		flipped[i] ^= 0x10
		for _, damaged := range [][]byte{flipped, record[:i]} {
			if _, err := decodeContents(damaged); !errors.Is(err, errDamaged) && !errors.Is(err, errNewer) {
				t.Fatalf("damage at byte %d gave %v", i, err)
			}
		}
	}
}

func TestUnreadableRecordsAreKept(t *testing.T) {
	memory := versionOne(t)
	memory[Entries]["newer"] = []byte(`{"version": 99, "kind": "fit", "dataSet": "data-1", "name": ["changed"]}`)
	memory[Entries]["torn"] = sample(t, "fit-entry.json")[:40]
	s := New(memory)
	_, renameErr := s.Rename(renameRequest{"newer", "mine now"})
	ids, err := s.Delete(idRequest{"data-1"})
	l, _ := s.List(struct{}{})
	if err != nil || !errors.Is(renameErr, errNewer) || !slices.Equal(ids, []string{"data-1", "fit-1"}) ||
		len(l.Problems) != 2 || l.Problems[0].Code != NewerVersion || l.Problems[1].Code != Damaged || len(memory[Entries]) != 2 || len(memory[Contents]) != 0 {
		t.Errorf("deleted %v (%v), rename gave %v, and left %+v", ids, err, renameErr, l)
	}
}

func TestMemoryKeepsOrderAndRefusesWhatCouldNotBeOpened(t *testing.T) {
	s := InMemory("there is no storage")
	data := dataset.Exchange{X: wire.Floats{1}, T: wire.Floats{2}, Value: wire.Floats{3}}
	for i := range 20 {
		e, _ := s.PutData(item{Name: fmt.Sprint(i), Data: &data})
		if opened, err := s.GetData(idRequest{e.ID}); err != nil || !reflect.DeepEqual(opened.Data, data) {
			t.Fatalf("got %+v, %v", opened, err)
		}
	}
	_, unnamed := s.PutData(item{Name: " ", Data: &data})
	_, empty := s.PutData(item{Name: "empty"})
	_, notFit := s.PutFit(item{Name: "fit", Fit: []byte(`{}`)})
	l, _ := s.List(struct{}{})
	if unnamed == nil || empty == nil || notFit == nil || l.Persistent || !l.Has("no-storage") || len(l.DataSets) != 20 || len(l.Fits) != 0 {
		t.Fatalf("errors %v, %v, %v; listing %+v", unnamed, empty, notFit, l)
	}
	for i, e := range l.DataSets {
		if e.Name != fmt.Sprint(i) {
			t.Errorf("entry %d is called %s", i, e.Name)
		}
	}
}

func TestContentsOfVersionTwoOpenWithTheirNotices(t *testing.T) {
	record, err := os.ReadFile("testdata/v2/data-contents.bin")
	if err != nil {
		t.Fatal(err)
	}
	data, err := decodeContents(record)
	if err != nil || len(data.Value) != 3 || !data.Has("duplicates") || data.Notices[0].Facts == nil || data.Summary.Duplicates != 1 {
		t.Fatalf("got %+v, %v", data, err)
	}
	// A reader of version 1 must call what is written here newer, and not damaged.
	written, _ := encodeContents(data)
	if _, err := (sealedFormat{"DFLD", 1}).unseal(written); fault.CodeOf(err) != NewerVersion {
		t.Errorf("version 1 says %v", err)
	}
}

func TestWarningsOfVersionOneBecomeNotices(t *testing.T) {
	text := `{"x": [1], "t": [2], "value": [3], "units": {}, "warnings": ["Two rows were odd."]}`
	data, err := decodeContents(sealedFormat{"DFLD", 1}.seal([][]byte{[]byte(text)}))
	if err != nil || !slices.Equal(data.Warnings, []string{"Two rows were odd."}) ||
		len(data.Notices) != 1 || data.Notices[0].Text != data.Warnings[0] || data.Notices[0].Level != report.Warning {
		t.Errorf("got %+v, %v", data.Remarks, err)
	}
}
