package store

import (
	"encoding/json"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
)

func TestTwoTabsAnnotateWithoutLosingEachOthersChanges(t *testing.T) {
	memory := versionOne(t)
	one, other := New(memory), New(memory)
	annotate := func(s *Store, details string) (entry, error) {
		return s.Annotate(annotateRequest{"fit-1", json.RawMessage(details)})
	}
	if _, err := annotate(one, `{"place": {"x": 1}, "passing": 2}`); err != nil {
		t.Fatal(err)
	}
	if _, err := other.Rename(renameRequest{"fit-1", "Renamed"}); err != nil {
		t.Fatal(err)
	}
	if _, err := annotate(other, `{"profiles": [3], "passing": null}`); err != nil {
		t.Fatal(err)
	}
	e, err := annotate(one, `{"place": {"x": 4}}`)
	var details struct {
		Place    struct{ X int }
		Profiles []int
		Passing  *int
	}
	if err != nil || json.Unmarshal(e.Details, &details) != nil ||
		e.Name != "Renamed" || details.Place.X != 4 || len(details.Profiles) != 1 || details.Passing != nil {
		t.Errorf("got %q with %s, %v", e.Name, e.Details, err)
	}
	checkSample(t, one)

	if _, err := annotate(one, `[]`); fault.CodeOf(err) != fault.BadOption {
		t.Errorf("a list of details gave %v", err)
	}
	if _, err := other.Delete(idRequest{"fit-1"}); err != nil {
		t.Fatal(err)
	}
	if _, err := annotate(one, `{"place": 5}`); fault.CodeOf(err) != NotStored || memory[Entries]["fit-1"] != nil {
		t.Errorf("annotating a deleted fit gave %v", err)
	}
}
