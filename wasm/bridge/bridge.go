//go:build js && wasm

// Package bridge connects a Go program to the worker that runs it (web/engine/worker.js).
package bridge

import (
	"context"
	"fmt"
	"syscall/js"
	"unsafe"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/operation"
)

// Worker is the object through which the worker and the program call each other.
var Worker = js.Global().Get("driftfieldWorker")

var (
	uint8Array   = js.Global().Get("Uint8Array")
	float64Array = js.Global().Get("Float64Array")
)

// Serve answers the worker's calls from a table, and never returns.
func Serve(table operation.Table, host operation.Host) {
	Worker.Set("call", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A callback must not block, so the work goes to a goroutine.
		go func() {
			if reply, err := answer(table, host, args[0].String(), args[1]); err != nil {
				Worker.Call("reject", FailureToJS(err))
			} else {
				Worker.Call("resolve", reply)
			}
		}()
		return nil
	}))
	select {}
}

func answer(table operation.Table, host operation.Host, name string, request js.Value) (reply js.Value, err error) {
	defer operation.Recover(name, &err)
	result, err := table.Call(context.Background(), host, name, messageFromJS(request))
	if err != nil {
		return js.Undefined(), err
	}
	message, err := wire.Encode(result)
	if err != nil {
		return js.Undefined(), fmt.Errorf("%s has no result: %w", name, err)
	}
	return MessageToJS(message), nil
}

// FailureToJS describes an error as a JavaScript {code, message, reason}.
func FailureToJS(err error) js.Value {
	return js.ValueOf(map[string]any{"code": string(fault.CodeOf(err)), "message": err.Error(), "reason": fault.ReasonOf(err)})
}

// messageFromJS copies a JavaScript {json, arrays} into Go.
func messageFromJS(value js.Value) wire.Message {
	arrays := value.Get("arrays")
	message := wire.Message{JSON: []byte(value.Get("json").String()), Arrays: make([]any, arrays.Length())}
	for i := range message.Arrays {
		array := arrays.Index(i)
		if !array.InstanceOf(float64Array) {
			message.Arrays[i] = BytesFromJS(array)
			continue
		}
		message.Arrays[i] = FloatsFromJS(uint8Array.New(array.Get("buffer"), array.Get("byteOffset"), array.Get("byteLength")))
	}
	return message
}

// MessageToJS copies a message into a JavaScript {json, arrays}.
func MessageToJS(message wire.Message) js.Value {
	arrays := make([]any, len(message.Arrays))
	for i, array := range message.Arrays {
		switch array := array.(type) {
		case wire.Floats:
			arrays[i] = float64Array.New(BytesToJS(memoryOf(array)).Get("buffer"))
		case []byte:
			arrays[i] = BytesToJS(array)
		}
	}
	return js.ValueOf(map[string]any{"json": string(message.JSON), "arrays": arrays})
}

// BytesFromJS copies a Uint8Array into Go.
func BytesFromJS(array js.Value) []byte {
	bytes := make([]byte, array.Length())
	js.CopyBytesToGo(bytes, array)
	return bytes
}

// BytesToJS copies bytes into a new Uint8Array.
func BytesToJS(bytes []byte) js.Value {
	array := uint8Array.New(len(bytes))
	js.CopyBytesToJS(array, bytes)
	return array
}

// FloatsFromJS copies a Uint8Array over the memory of a Float64Array into Go.
func FloatsFromJS(view js.Value) wire.Floats {
	floats := make(wire.Floats, view.Length()/8)
	js.CopyBytesToGo(memoryOf(floats), view)
	return floats
}

func memoryOf(floats wire.Floats) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(floats))), 8*len(floats))
}
