//go:build js && wasm

package main

import (
	"syscall/js"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/operation"
	"github.com/driftfield/driftfield/wasm/bridge"
)

// workerHost is the engine's view of the worker that it runs in.
type workerHost struct {
	peers []operation.Peer
}

func (*workerHost) Report(progress operation.Progress) {
	// Progress that holds an infinite log-likelihood does not encode, and is not worth showing.
	if message, err := wire.Encode(progress); err == nil {
		bridge.Worker.Call("report", bridge.MessageToJS(message))
	}
}

func (h *workerHost) Peers() []operation.Peer {
	if h.peers == nil {
		ports := bridge.Worker.Call("startPeers")
		h.peers = make([]operation.Peer, ports.Length())
		for i := range h.peers {
			h.peers[i] = peerAt(ports.Index(i))
		}
	}
	return h.peers
}

// peerAt talks to the instance at the other end of a MessagePort, which answers in order.
func peerAt(port js.Value) operation.Peer {
	var waiting []chan js.Value
	port.Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		first := waiting[0]
		waiting = waiting[1:]
		first <- args[0].Get("data")
		return nil
	}))
	return func(message []byte) func() ([]byte, error) {
		answer := make(chan js.Value, 1)
		waiting = append(waiting, answer)
		bytes := bridge.BytesToJS(message)
		port.Call("postMessage", bytes, []any{bytes.Get("buffer")})
		return func() ([]byte, error) {
			reply := <-answer
			if code := reply.Get("code"); code.Truthy() {
				return nil, fault.Code(code.String()).Errorf("%s", reply.Get("message").String())
			}
			return bridge.BytesFromJS(reply), nil
		}
	}
}
