package store

import (
	"maps"
	"slices"
)

// Shelf is a collection of records by id: an object store in IndexedDB.
type Shelf string

// A listing reads only Entries, so its cost does not grow with the data.
const (
	Entries  Shelf = "entries"  // a small JSON record for each data set and fit
	Contents Shelf = "contents" // the observations of each data set
)

// Backend holds records.
type Backend interface {
	// Transact runs body, and keeps all of its changes or none.
	Transact(write bool, body func(Transaction) error) error
}

// Transaction reads and changes records. A change may fail as late as the end of Transact.
type Transaction interface {
	Keys(shelf Shelf) ([]string, error)
	Get(shelf Shelf, id string) (record []byte, found bool, err error)
	Put(shelf Shelf, id string, record []byte) error
	Delete(shelf Shelf, id string) error
}

// Memory is a Backend that does not last.
type Memory map[Shelf]map[string][]byte

// Transact implements Backend.
func (m Memory) Transact(_ bool, body func(Transaction) error) error {
	draft := memoryTransaction{Entries: {}, Contents: {}}
	for shelf, records := range m {
		maps.Copy(draft[shelf], records)
	}
	if err := body(draft); err != nil {
		return err
	}
	maps.Copy(m, draft)
	return nil
}

type memoryTransaction Memory

func (m memoryTransaction) Keys(shelf Shelf) ([]string, error) {
	return slices.Sorted(maps.Keys(m[shelf])), nil
}

func (m memoryTransaction) Get(shelf Shelf, id string) ([]byte, bool, error) {
	record, found := m[shelf][id]
	return record, found, nil
}

func (m memoryTransaction) Put(shelf Shelf, id string, record []byte) error {
	m[shelf][id] = record
	return nil
}

func (m memoryTransaction) Delete(shelf Shelf, id string) error {
	delete(m[shelf], id)
	return nil
}
