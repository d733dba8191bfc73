package store

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

func TestWorkspaceOfVersionOneOpensAndImportsOnce(t *testing.T) {
	s, file := New(Memory{}), importRequest{sample(t, "workspace.driftfield")}
	if _, err := s.Import(file); err != nil {
		t.Fatal(err)
	}
	checkSample(t, s)
	if _, err := s.Rename(renameRequest{"fit-1", "mine"}); err != nil {
		t.Fatal(err)
	}
	again, err := s.Import(file)
	if l, _ := s.List(struct{}{}); err != nil || again.Present != 2 || len(l.Fits) != 1 || l.Fits[0].Name != "mine" {
		t.Errorf("got %+v, %v and then %+v", again, err, l.Fits)
	}
}

func TestExportTakesTheUnsavedAndNamesTheUnreadable(t *testing.T) {
	memory := versionOne(t)
	s := New(memory)
	data := dataset.Exchange{X: wire.Floats{1}, T: wire.Floats{2}, Value: wire.Floats{3}}
	broken, _ := s.PutData(item{Name: "broken", Data: &data})
	memory[Contents][broken.ID][20]++
	file, err := s.Export(exportRequest{[]item{{ID: "loose", Name: "unsaved", Data: &data}}})
	if err != nil || len(file.Warnings) != 1 || !file.Has("record-left-out") || !strings.Contains(file.Warnings[0], `"broken" is damaged`) {
		t.Fatalf("skipped %q, %v", file.Warnings, err)
	}
	elsewhere := New(Memory{})
	added, err := elsewhere.Import(importRequest{file.Bytes})
	loose, _ := elsewhere.GetData(idRequest{"loose"})
	if err != nil || !slices.Equal(added.DataSets, []string{"data-1", "loose"}) || !reflect.DeepEqual(loose.Data, data) {
		t.Fatalf("got %+v, %v", added, err)
	}
	if _, err := elsewhere.Delete(idRequest{"loose"}); err != nil {
		t.Fatal(err)
	}
	checkSample(t, elsewhere)
}

func TestImportMendsWhatIsDamaged(t *testing.T) {
	memory := versionOne(t)
	memory[Contents]["data-1"][100]++
	memory[Entries]["fit-1"] = []byte("{")
	s := New(memory)
	if _, err := s.Import(importRequest{sample(t, "workspace.driftfield")}); err != nil {
		t.Fatal(err)
	}
	checkSample(t, s)
}

func TestUnreadableWorkspaceImportsNothing(t *testing.T) {
	file := sample(t, "workspace.driftfield")
	changed := func(at int) []byte { return slices.Concat(file[:at], []byte{file[at] + 1}, file[at+1:]) }
	entry := sample(t, "data-entry.json")
	for _, c := range []struct {
		file []byte
		want string
	}{
		{nil, "not a workspace"},
		{sample(t, "fit-file.json"), "not a workspace"},
		{changed(4), "newer version"},
		{changed(len(file) / 2), "damaged"},
		{file[:len(file)-1], "cut short"},
		{workspaceFormat.seal([][]byte{entry}), "damaged"},
		{workspaceFormat.seal([][]byte{entry, nil}), "damaged"},
	} {
		memory := Memory{}
		if _, err := New(memory).Import(importRequest{c.file}); !strings.Contains(fmt.Sprint(err), c.want) || len(memory) > 0 {
			t.Errorf("got %v and %d shelves, want %q", err, len(memory), c.want)
		}
	}
}

// failing is storage that has stopped answering.
type failing struct{}

func (failing) Transact(bool, func(Transaction) error) error { return errors.New("no answer") }

func TestUnsavedWorkIsExportedWhenStorageFails(t *testing.T) {
	data := dataset.Exchange{X: wire.Floats{1}, T: wire.Floats{2}, Value: wire.Floats{3}}
	file, err := New(failing{}).Export(exportRequest{[]item{{Name: "unsaved", Data: &data}}})
	records, _ := decodeWorkspace(file.Bytes)
	if err != nil || len(records) != 1 || !strings.Contains(file.Warnings[0], "no answer") {
		t.Errorf("got %d records, skipped %q, %v", len(records), file.Warnings, err)
	}
}
