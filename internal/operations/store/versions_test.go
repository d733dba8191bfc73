package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/fit"
)

// The sample is twelve days of rain at six gauges, censored, in normal scores, and fitted with known winds.
func TestRainOfVersionThreeOpensAndIsSavedWhole(t *testing.T) {
	data, err := decodeContents(sample(t, "../v3/data-contents.bin"))
	if err != nil {
		t.Fatal(err)
	}
	original, err := prepare.Original(data.Recipe, data.Data())
	dry := data.Data().CountCensored()
	if err != nil || dry == 0 || len(slices.DeleteFunc(original, func(v float64) bool { return v != 0 })) != dry {
		t.Errorf("%d readings are censored in %+v, %v", dry, data.Recipe, err)
	}
	file, err := ParseFitFile(string(sample(t, "../v3/fit-file.json")))
	var fitted fit.Result
	if err != nil || wire.Decode(wire.Message{JSON: file.Fit}, &fitted) != nil || fitted.Censored != dry || !fitted.Model.HasFlow() || *file.Data.Preparation.CensorAt != 0.1 {
		t.Fatalf("got %+v, %v", file.Data, err)
	}

	memory := Memory{Entries: {}, Contents: {}}
	s := New(memory)
	set, dataErr := s.PutData(item{Name: "Rain", Data: &data})
	saved, fitErr := s.PutFit(item{Name: "Winds", DataSet: set.ID, Fit: file.Fit})
	opened, err := s.GetData(idRequest{set.ID})
	if dataErr != nil || fitErr != nil || err != nil {
		t.Fatal(dataErr, fitErr, err)
	}
	before, _ := wire.Text(data)
	after, _ := wire.Text(opened.Data)
	if !bytes.Equal(before, after) || set.Version != 1 || saved.Version != 2 {
		t.Errorf("the entries have the versions %d and %d, and the data became %s", set.Version, saved.Version, after)
	}
	if _, err := (sealedFormat{"DFLD", 2}).unseal(memory[Contents][set.ID]); fault.CodeOf(err) != NewerVersion {
		t.Errorf("a reader of version 2 says %v", err)
	}
}

func TestAFitFileTakesTheEarliestVersionThatHoldsIt(t *testing.T) {
	const plain = `{"family":"l-matern"}`
	for _, c := range []struct {
		term    string
		data    FittedData
		version int
	}{
		{plain, FittedData{Reading: map[string]any{"sheet": "a", "bounds": nil}, Preparation: &dataset.Preparation{Transform: "log"}}, 1},
		{plain, FittedData{Preparation: &dataset.Preparation{Trend: new(true)}}, 2},
		{plain, FittedData{Preparation: &dataset.Preparation{Transform: "cbrt"}}, 3},
		{plain, FittedData{Preparation: &dataset.Preparation{CensorAt: new(0.0)}}, 3},
		{plain, FittedData{Reading: map[string]any{"select": map[string]any{"level": 500}}}, 3},
		{plain, FittedData{Units: dataset.Units{Timeless: true}}, 3},
		{`{"family":"mixture"}`, FittedData{}, 3},
		{`{"family":"l-matern","flow":{"splines":[]}}`, FittedData{}, 3},
	} {
		text, err := FitFile{Data: &c.data, Fit: json.RawMessage(`{"logLikelihood":1,"model":{"terms":[` + c.term + `]}}`)}.Text()
		file, parseErr := ParseFitFile(text)
		again, _ := file.Text()
		if err != nil || parseErr != nil || again != text || !strings.Contains(text, fmt.Sprintf(`"version": %d,`, c.version)) {
			t.Errorf("wanted version %d, and got %s", c.version, text)
		}
	}
}
