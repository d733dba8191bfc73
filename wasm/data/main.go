//go:build js && wasm

// Command data reads files, and keeps data sets and fits in IndexedDB: dist/data.wasm.
package main

import (
	"fmt"
	"sync"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/wasm/bridge"
)

// storeOperations opens storage at the first need, so that a worker that only reads files never does.
var storeOperations = sync.OnceValue(func() map[string]wire.Handler {
	backend, err := openIndexedDB()
	if err != nil {
		return store.InMemory(fmt.Sprintf("Nothing can be saved here, because %v.", err)).Operations()
	}
	return store.New(backend).Operations()
})

func main() {
	bridge.Serve(func(operation string, request wire.Message) (any, error) {
		handle := intake.Operations[operation]
		if handle == nil {
			handle = storeOperations()[operation]
		}
		if handle == nil {
			return nil, fmt.Errorf("unknown operation %q", operation)
		}
		return handle(request)
	})
}
