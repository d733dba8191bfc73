// Package store keeps data sets and fits, and defines the formats that they are kept in.
// docs/storage.md describes them. A record that cannot be read is reported and left as it is.
package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/operation"
)

// Store is the visitor's data sets and fits.
type Store struct {
	backend     Backend
	whyInMemory string // empty if the backend lasts
	lastSaved   time.Time
}

// New returns a store on a backend that lasts.
func New(backend Backend) *Store { return &Store{backend: backend} }

// InMemory returns a store that lasts as long as the program, and whose listing gives the reason.
func InMemory(reason string) *Store {
	return &Store{backend: Memory{}, whyInMemory: reason}
}

// Default returns the store that the operations act on. A program that has lasting storage sets it.
var Default = sync.OnceValue(func() *Store { return InMemory("this program has no storage") })

// Handler makes an operation of a method of the default store.
func Handler[Request, Result any](method func(*Store, Request) (Result, error)) operation.Handler {
	return operation.Plain(func(request Request) (Result, error) { return method(Default(), request) })
}

type listing struct {
	Persistent bool      `json:"persistent"`
	DataSets   []entry   `json:"dataSets"`
	Fits       []entry   `json:"fits"`
	Problems   []problem `json:"problems"` // the records that cannot be read
	report.Remarks
}

type problem struct {
	ID   string     `json:"id"`
	Code fault.Code `json:"code" ts:"'damaged' | 'newer-version'"`
	Text string     `json:"text"`
}

// List names everything that is stored, oldest first.
func (s *Store) List(struct{}) (l listing, err error) {
	err = s.backend.Transact(false, func(tx Transaction) error {
		l, err = listIn(tx)
		return err
	})
	if l.Persistent = s.whyInMemory == ""; !l.Persistent {
		l.Add(report.NoStorage(s.whyInMemory))
	}
	return l, err
}

func listIn(tx Transaction) (l listing, err error) {
	ids, err := tx.Keys(Entries)
	if err != nil {
		return l, err
	}
	for _, id := range ids {
		record, _, err := tx.Get(Entries, id)
		if err != nil {
			return l, err
		}
		switch e, err := decodeEntry(id, record); {
		case err != nil:
			l.Problems = append(l.Problems, problem{id, fault.CodeOf(err), err.Error()})
		case e.Kind == dataKind:
			l.DataSets = append(l.DataSets, e)
		default:
			l.Fits = append(l.Fits, e)
		}
	}
	oldestFirst := func(a, b entry) int { return cmp.Or(cmp.Compare(a.Saved, b.Saved), cmp.Compare(a.ID, b.ID)) }
	slices.SortFunc(l.DataSets, oldestFirst)
	slices.SortFunc(l.Fits, oldestFirst)
	return l, nil
}

// item is a data set or a fit as the page hands it over. Its id and time are made up if it has none.
type item struct {
	ID      string            `json:"id"`
	Name    string            `json:"name"`
	Saved   string            `json:"saved"`
	Data    *dataset.Exchange `json:"data" ts:"Data"`
	DataSet string            `json:"dataSet"`
	Fit     json.RawMessage   `json:"fit" ts:"Fit"`
	Details json.RawMessage   `json:"details"`
}

// record is an entry with its contents, which only a data set has.
type record struct {
	entry
	contents []byte
}

func (s *Store) recordOf(kind string, it item) (r record, err error) {
	// Each time is later than the last, so that listings keep the order of saving.
	s.lastSaved = time.UnixMilli(max(time.Now().UnixMilli(), s.lastSaved.UnixMilli()+1))
	r.entry = entry{
		Version: 1,
		Kind:    kind,
		ID:      cmp.Or(it.ID, fmt.Sprintf("%s-%016x", kind, rand.Uint64())),
		Saved:   cmp.Or(it.Saved, s.lastSaved.UTC().Format("2006-01-02T15:04:05.000Z")),
		Details: it.Details,
	}
	if r.Name, err = checkedName(it.Name); err != nil {
		return r, err
	}
	if kind == fitKind {
		if r.DataSet, r.Fit = it.DataSet, it.Fit; !isFit(it.Fit) {
			return r, errNotAFit
		}
		if hasLaterModel(it.Fit) {
			r.Version = entryVersion
		}
		return r, nil
	}
	data := *cmp.Or(it.Data, new(dataset.Exchange))
	if err := data.Data().Validate(); err != nil {
		return r, err
	}
	r.Summary = data.Summary
	r.Summary.Observations = len(data.X)
	r.contents, err = encodeContents(data)
	return r, err
}

func (r record) put(tx Transaction) error {
	if r.Kind == fitKind {
		return putEntry(tx, r.entry)
	}
	return cmp.Or(tx.Put(Contents, r.ID, r.contents), putEntry(tx, r.entry))
}

// PutData saves a data set.
func (s *Store) PutData(it item) (entry, error) {
	r, err := s.recordOf(dataKind, it)
	if err != nil {
		return r.entry, err
	}
	return r.entry, s.backend.Transact(true, r.put)
}

type idRequest struct {
	ID string `json:"id"`
}

type openedData struct {
	entry
	Data dataset.Exchange `json:"data"`
}

// GetData opens a data set.
func (s *Store) GetData(req idRequest) (opened openedData, err error) {
	var contents []byte
	err = s.backend.Transact(false, func(tx Transaction) error {
		if opened.entry, err = getEntry(tx, req.ID); err != nil {
			return err
		}
		contents, _, err = tx.Get(Contents, req.ID)
		return err
	})
	if err != nil {
		return opened, err
	}
	if opened.Kind != dataKind {
		return opened, fault.BadOption.Errorf("%q is a fit, not a data set", opened.Name)
	}
	if opened.Data, err = decodeContents(contents); err != nil {
		return opened, fmt.Errorf("the stored data set %q %w", opened.Name, err)
	}
	return opened, nil
}

// PutFit saves a fit, whose data set must be stored already if it names one.
func (s *Store) PutFit(it item) (entry, error) {
	r, err := s.recordOf(fitKind, it)
	if err != nil {
		return r.entry, err
	}
	return r.entry, s.backend.Transact(true, func(tx Transaction) error {
		if r.DataSet != "" {
			if _, err := getEntry(tx, r.DataSet); err != nil {
				return fmt.Errorf("the fit was not saved with its data set: %w", err)
			}
		}
		return r.put(tx)
	})
}

type renameRequest struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// Rename gives a data set or a fit another name.
func (s *Store) Rename(req renameRequest) (e entry, err error) {
	name, err := checkedName(req.Name)
	if err != nil {
		return e, err
	}
	err = s.backend.Transact(true, func(tx Transaction) error {
		if e, err = getEntry(tx, req.ID); err != nil {
			return err
		}
		e.Name = name
		return putEntry(tx, e)
	})
	return e, err
}

// Delete removes a record, readable or not, with the fits that belong to it, and returns all their ids.
func (s *Store) Delete(req idRequest) (ids []string, err error) {
	if req.ID == "" {
		return nil, fault.BadOption.Errorf("id is missing: say what to delete")
	}
	ids = []string{req.ID}
	err = s.backend.Transact(true, func(tx Transaction) error {
		l, err := listIn(tx)
		for _, fit := range l.Fits {
			if fit.DataSet == req.ID {
				ids = append(ids, fit.ID)
			}
		}
		for _, id := range ids {
			err = cmp.Or(err, tx.Delete(Entries, id), tx.Delete(Contents, id))
		}
		return err
	})
	return ids, err
}

func checkedName(name string) (string, error) {
	if name = strings.TrimSpace(name); name == "" {
		return "", fault.BadOption.Errorf("the name is empty: give one")
	}
	return name, nil
}

func getEntry(tx Transaction, id string) (entry, error) {
	record, found, err := tx.Get(Entries, id)
	if err != nil {
		return entry{}, err
	}
	if !found {
		return entry{}, NotStored.Errorf("nothing is stored as %q: it may have been deleted in another tab", id)
	}
	return decodeEntry(id, record)
}

func putEntry(tx Transaction, e entry) error {
	record, err := wire.Text(e)
	if err != nil {
		return err
	}
	return tx.Put(Entries, e.ID, record)
}
