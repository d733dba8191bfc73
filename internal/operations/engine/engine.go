// Package engine holds the operations that the page, the JavaScript API and the command line share.
// A request goes in and a result comes out. Each file registers its own operations by name.
package engine

import (
	"context"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/wire"
)

// Floats is an array of numbers that crosses to JavaScript as a Float64Array.
type Floats = wire.Floats

// Progress says how far a long operation has come.
type Progress struct {
	Stage         string   `json:"stage"`
	Fraction      float64  `json:"fraction"`
	LogLikelihood *float64 `json:"logLikelihood,omitempty"`
	Evaluations   int      `json:"evaluations,omitempty"`
}

// Peer posts a message to another instance of the engine at once, and returns a function that
// waits for the answer. The other instance answers its messages in order, with Share.
type Peer = func(message []byte) (wait func() ([]byte, error))

// Host is what an operation can ask of the program that runs it.
type Host interface {
	// Report passes progress on to the user.
	Report(Progress)
	// Peers returns the other instances of the pool, and starts them if need be.
	// A native host has none: goroutines serve there.
	Peers() []Peer
}

// Local is a Host without peers that passes progress to a function. Local(nil) discards it.
type Local func(Progress)

// Report implements Host.
func (report Local) Report(progress Progress) {
	if report != nil {
		report(progress)
	}
}

// Peers implements Host.
func (Local) Peers() []Peer { return nil }

type operation func(ctx context.Context, host Host, request wire.Message) (any, error)

var operations = map[string]operation{}

// register makes a function callable by name, with its request decoded strictly.
//
// To keep each download small, the engine is built as two WebAssembly programs. The tag
// fitting leaves only the operations of registerFitting, and nofitting only the others.
func register[Request, Result any](name string, run func(context.Context, Host, Request) (Result, error)) {
	if holdsOthers {
		add(name, run)
	}
}

// registerFitting is register for the likelihood and the optimiser.
func registerFitting[Request, Result any](name string, run func(context.Context, Host, Request) (Result, error)) {
	if holdsFitting {
		add(name, run)
	}
}

//go:noinline
func add[Request, Result any](name string, run func(context.Context, Host, Request) (Result, error)) {
	if operations[name] != nil {
		panic("engine: two operations are called " + name)
	}
	operations[name] = func(ctx context.Context, host Host, message wire.Message) (any, error) {
		var request Request
		if err := wire.Decode(message, &request); err != nil {
			return nil, err
		}
		return run(ctx, host, request)
	}
}

// Call runs the named operation and returns its result, ready for wire.Encode or wire.Text.
// A panic in the operation comes back as an error.
func Call(ctx context.Context, host Host, name string, request wire.Message) (result any, err error) {
	run := operations[name]
	if run == nil {
		return nil, fmt.Errorf("unknown operation %q", name)
	}
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("%s failed through a fault in Driftfield: %v", name, cause)
		}
	}()
	return run(ctx, host, request)
}
