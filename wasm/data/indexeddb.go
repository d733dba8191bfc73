//go:build js && wasm

package main

import (
	"cmp"
	"context"
	"errors"
	"syscall/js"
	"time"

	"github.com/hack-pad/go-indexeddb/idb"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/wasm/bridge"
)

// The database's version counts changes to its shelves. Each record has a version of its own.
const (
	databaseName    = "driftfield"
	databaseVersion = 1
)

const (
	openPatience        = 10 * time.Second
	transactionPatience = 2 * time.Minute
)

// indexedDB is a store.Backend. It connects anew for each transaction, since go-indexeddb closes
// a connection without notice when another tab upgrades or deletes the database.
type indexedDB struct{ factory *idb.Factory }

// openIndexedDB checks that the database can be used.
func openIndexedDB() (backend indexedDB, err error) {
	defer func() {
		if recover() != nil { // idb.Global panics where there is no IndexedDB
			err = fault.Storage.Errorf("this browser offers no storage (IndexedDB)")
		}
	}()
	backend.factory = idb.Global()
	return backend, backend.Transact(false, func(store.Transaction) error { return nil })
}

func (b indexedDB) connect() (*idb.Database, error) {
	// The upgrader must outlive our patience, or a late upgrade would leave a database without shelves.
	request, err := b.factory.Open(context.Background(), databaseName, databaseVersion, createShelves)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), openPatience)
	defer cancel()
	db, err := request.Await(ctx)
	return db, cmp.Or(err, ctx.Err())
}

// createShelves returns no error, which would end the program. A missing shelf fails the first transaction.
func createShelves(db *idb.Database, _, _ uint) error {
	for _, shelf := range []store.Shelf{store.Entries, store.Contents} {
		_, _ = db.CreateObjectStore(string(shelf), idb.ObjectStoreOptions{})
	}
	return nil
}

// Transact implements store.Backend. The body may wait for nothing but its own transaction.
func (b indexedDB) Transact(write bool, body func(store.Transaction) error) error {
	db, err := b.connect()
	if err != nil {
		return explain(err)
	}
	defer db.Close()
	mode := idb.TransactionReadOnly
	if write {
		mode = idb.TransactionReadWrite
	}
	txn, err := db.Transaction(mode, string(store.Entries), string(store.Contents))
	if err != nil {
		return explain(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), transactionPatience)
	defer cancel()
	if err = body(transaction{ctx, txn}); err == nil {
		// The transaction is still open, since the body has not yielded after its last request.
		// A full quota shows only here.
		err = explain(txn.Await(ctx))
	}
	if err != nil {
		_ = txn.Abort() // fails if it has ended already
	}
	return err
}

// explain words a failure of IndexedDB for the visitor.
func explain(err error) error {
	named := func(name string) bool {
		thrown, ok := errors.AsType[js.Error](err)
		return errors.Is(err, idb.NewDOMException(name)) || ok && thrown.Get("name").Equal(js.ValueOf(name))
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return fault.Storage.Errorf("the browser's storage does not answer: close other Driftfield tabs and reload")
	case named("QuotaExceededError"):
		return fault.Storage.Errorf("the browser's storage is full, so this was not saved: delete a data set or free some disk space")
	case named("VersionError"):
		return fault.Storage.Errorf("the storage belongs to a newer version of Driftfield: reload the page")
	case named("SecurityError"), named("NotAllowedError"):
		return fault.Storage.Errorf("the browser denies this page storage: allow site data, or open the page in its own tab")
	}
	return fault.Storage.Errorf("the browser's storage failed (%w)", err)
}

// transaction is a store.Transaction. An Await that runs out of time returns no error, so each checks ctx.
type transaction struct {
	ctx context.Context
	txn *idb.Transaction
}

func (t transaction) on(shelf store.Shelf, action func(*idb.ObjectStore) error) error {
	objects, err := t.txn.ObjectStore(string(shelf))
	if err == nil {
		err = action(objects)
	}
	return explain(cmp.Or(t.ctx.Err(), err))
}

func (t transaction) Keys(shelf store.Shelf) (ids []string, err error) {
	err = t.on(shelf, func(objects *idb.ObjectStore) error {
		request, err := objects.GetAllKeys()
		if err != nil {
			return err
		}
		keys, err := request.Await(t.ctx)
		for _, key := range keys {
			if key.Type() == js.TypeString {
				ids = append(ids, key.String())
			}
		}
		return err
	})
	return ids, err
}

// Get returns no bytes for a record of another type, which then counts as damaged.
func (t transaction) Get(shelf store.Shelf, id string) (record []byte, found bool, err error) {
	err = t.on(shelf, func(objects *idb.ObjectStore) error {
		request, err := objects.Get(js.ValueOf(id))
		if err != nil {
			return err
		}
		value, err := request.Await(t.ctx)
		if found = !value.IsUndefined(); value.InstanceOf(js.Global().Get("Uint8Array")) {
			record = bridge.BytesFromJS(value)
		}
		return err
	})
	return record, found, err
}

func (t transaction) Put(shelf store.Shelf, id string, record []byte) error {
	return t.on(shelf, func(objects *idb.ObjectStore) error {
		_, err := objects.PutKey(js.ValueOf(id), bridge.BytesToJS(record))
		return err
	})
}

func (t transaction) Delete(shelf store.Shelf, id string) error {
	return t.on(shelf, func(objects *idb.ObjectStore) error {
		_, err := objects.Delete(js.ValueOf(id))
		return err
	})
}
