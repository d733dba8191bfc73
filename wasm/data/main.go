//go:build js && wasm

// Command data reads files, and keeps data sets and fits in IndexedDB: dist/data.wasm.
package main

import (
	"sync"

	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/operations/operation"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/wasm/bridge"
)

func main() {
	// Storage opens at the first need, so that a worker that only reads files never opens it.
	store.Default = sync.OnceValue(func() *store.Store {
		backend, err := openIndexedDB()
		if err != nil {
			return store.InMemory(err.Error())
		}
		return store.New(backend)
	})
	netcdf.OpenHDF5 = openHDF5
	bridge.Serve(Operations, operation.Local(nil))
}
