//go:build js && wasm

// Command wasm is the engine as a WebAssembly program. The tag nofitting makes it
// dist/driftfield.wasm, and the tag fitting dist/fit.wasm.
package main

import (
	"context"
	"syscall/js"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/wasm/bridge"
)

func main() {
	bridge.Worker.Set("share", js.FuncOf(func(_ js.Value, args []js.Value) any {
		message, reply := bridge.BytesFromJS(args[0]), args[1]
		go share(message, reply)
		return nil
	}))
	host := &workerHost{}
	bridge.Serve(func(operation string, request wire.Message) (any, error) {
		return engine.Call(context.Background(), host, operation, request)
	})
}

// share does this instance's part of another's work, and replies with bytes or an error's text.
func share(message []byte, reply js.Value) {
	if answer, err := engine.Share(message); err != nil {
		reply.Invoke(err.Error())
	} else {
		reply.Invoke(bridge.BytesToJS(answer))
	}
}
