//go:build js && wasm

// Command wasm is the engine as a WebAssembly program. Built with one part of the table of
// operations or another, it is dist/driftfield.wasm, dist/predict.wasm or dist/fit.wasm.
package main

import (
	"syscall/js"

	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/wasm/bridge"
)

func main() {
	bridge.Worker.Set("share", js.FuncOf(func(_ js.Value, args []js.Value) any {
		message, reply := bridge.BytesFromJS(args[0]), args[1]
		go share(message, reply)
		return nil
	}))
	bridge.Serve(engine.Operations, &workerHost{})
}

// share does this instance's part of another's work, and replies with bytes or a failure.
func share(message []byte, reply js.Value) {
	if answer, err := engine.Share(message); err != nil {
		reply.Invoke(bridge.FailureToJS(err))
	} else {
		reply.Invoke(bridge.BytesToJS(answer))
	}
}
