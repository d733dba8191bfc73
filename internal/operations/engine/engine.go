// Package engine holds the operations that the page, the JavaScript API and the command line share.
// A request goes in and a result comes out. [Operations] lists them all.
package engine

import (
	"context"
	"time"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/operation"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// The names that every operation uses.
type (
	Floats   = wire.Floats
	Host     = operation.Host
	Local    = operation.Local
	Progress = operation.Progress
)

// Call runs the named operation and returns its result, ready for wire.Encode or wire.Text.
func Call(ctx context.Context, host Host, name string, request wire.Message) (any, error) {
	return Operations.Call(ctx, host, name, request)
}

var server likelihood.Server

// Share answers a message from the instance whose peer this one is.
func Share(message []byte) (answer []byte, err error) {
	defer operation.Recover("a worker", &err)
	return server.Answer(message)
}

// throttled returns a function that passes progress on at each new stage, and otherwise
// no faster than anyone could read it.
func throttled(host Host) func(Progress) {
	var stage string
	var last time.Time
	return func(p Progress) {
		if now := time.Now(); p.Stage != stage || now.Sub(last) > 80*time.Millisecond {
			stage, last = p.Stage, now
			host.Report(p)
		}
	}
}
