package store

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
)

// largestWorkspace is the most bytes that the page can hand to the engine, and so could import.
const largestWorkspace = 200 << 20

type exportRequest struct {
	// Unsaved holds what the page has only in memory. It replaces a stored record of the same id.
	Unsaved []item `json:"unsaved"`
}

type exported struct {
	Bytes          []byte `json:"bytes"`
	report.Remarks        // a warning for each record that is left out
}

// Export writes every readable data set and fit to one file.
func (s *Store) Export(req exportRequest) (file exported, err error) {
	var records []record
	err = s.backend.Transact(false, func(tx Transaction) (err error) {
		records, file.Remarks, err = readableRecords(tx)
		return err
	})
	if err != nil {
		// When storage has failed, a file is the only way to keep what is in memory.
		if len(req.Unsaved) == 0 {
			return file, err
		}
		records, file.Remarks = nil, report.Remarks{}
		file.Add(report.StorageUnread(err))
	}
	for _, it := range req.Unsaved {
		kind := dataKind
		if it.Data == nil {
			kind = fitKind
		}
		r, err := s.recordOf(kind, it)
		if err != nil {
			return file, err
		}
		records = append(slices.DeleteFunc(records, func(old record) bool { return old.ID == r.ID }), r)
	}
	file.Bytes, err = encodeWorkspace(records)
	return file, err
}

func readableRecords(tx Transaction) (records []record, skipped report.Remarks, err error) {
	l, err := listIn(tx)
	if err != nil {
		return nil, skipped, err
	}
	for _, p := range l.Problems {
		skipped.Add(report.RecordLeftOut(p.ID, p.Text))
	}
	for _, e := range l.DataSets {
		contents, _, err := tx.Get(Contents, e.ID)
		if err != nil {
			return nil, skipped, err
		}
		if _, err := contentsFormat.unseal(contents); err != nil {
			skipped.Add(report.RecordLeftOut(e.ID, fmt.Sprintf("The stored data set %q %v", e.Name, err)))
			continue
		}
		records = append(records, record{e, contents})
	}
	for _, e := range l.Fits {
		records = append(records, record{entry: e})
	}
	return records, skipped, nil
}

func encodeWorkspace(records []record) ([]byte, error) {
	var parts [][]byte
	size := 12
	for _, r := range records {
		text, err := wire.Text(r.entry)
		if err != nil {
			return nil, err
		}
		parts, size = append(parts, text, r.contents), size+8+len(text)+len(r.contents)
	}
	switch {
	case len(parts) == 0:
		return nil, NotStored.Errorf("there is nothing to export yet")
	case size > largestWorkspace:
		return nil, fault.TooLarge.Errorf("the workspace has %d MB, and a file of over 200 MB could not be imported: "+
			"download the largest data sets as CSV and delete them here", size>>20+1)
	}
	return workspaceFormat.seal(parts), nil
}

func decodeWorkspace(file []byte) (records []record, err error) {
	if !bytes.HasPrefix(file, []byte(workspaceFormat.signature)) {
		return nil, fault.BadFile.Errorf(`this is not a workspace: use a file made by "Export everything"`)
	}
	parts, err := workspaceFormat.unseal(file)
	for ; err == nil && len(parts) >= 2; parts = parts[2:] {
		r := record{contents: parts[1]}
		if r.entry, err = decodeEntry("", parts[0]); err == nil && r.Kind == dataKind {
			_, err = decodeContents(r.contents)
		}
		records = append(records, r)
	}
	switch {
	case errors.Is(err, errNewer):
		return nil, fmt.Errorf("this workspace %w", errNewer)
	case err != nil, len(parts) > 0:
		return nil, Damaged.Errorf("this workspace is damaged or cut short, so nothing was imported: export it again")
	}
	return records, nil
}

type importRequest struct {
	Bytes []byte `json:"bytes"`
}

type imported struct {
	DataSets []string `json:"dataSets"`
	Fits     []string `json:"fits"`
	Present  int      `json:"present"` // how many were stored already
}

// Import adds all of a workspace file or none. It replaces only records that are damaged.
func (s *Store) Import(req importRequest) (added imported, err error) {
	records, err := decodeWorkspace(req.Bytes)
	if err != nil {
		return added, err
	}
	err = s.backend.Transact(true, func(tx Transaction) error {
		for _, r := range records {
			switch held, err := holds(tx, r.ID); {
			case err != nil:
				return err
			case held:
				added.Present++
				continue
			case r.Kind == dataKind:
				added.DataSets = append(added.DataSets, r.ID)
			default:
				added.Fits = append(added.Fits, r.ID)
			}
			if err := r.put(tx); err != nil {
				return err
			}
		}
		return nil
	})
	return added, err
}

// holds reports whether an id is taken by a record that is sound, or that a newer version wrote.
func holds(tx Transaction, id string) (bool, error) {
	text, found, err := tx.Get(Entries, id)
	if err != nil || !found {
		return false, err
	}
	e, flaw := decodeEntry(id, text)
	if flaw == nil && e.Kind == dataKind {
		var contents []byte
		contents, _, err = tx.Get(Contents, id)
		_, flaw = contentsFormat.unseal(contents)
	}
	return !errors.Is(flaw, errDamaged), err
}
