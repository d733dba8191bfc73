// Package operation says what an operation is: a named function from a request to a result,
// which a host calls. The table of all of them is engine.Operations.
package operation

import (
	"context"
	"reflect"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
)

// Lane names a queue of calls in JavaScript, with workers of its own. Calls in different lanes
// never wait for one another.
type Lane string

// The lanes. Drawing never waits for a fit or a file, and cancelling cannot interrupt a write to storage.
const (
	Quick   Lane = "quick"
	Long    Lane = "long"
	Fitting Lane = "fitting"
	Reading Lane = "reading"
	Storage Lane = "storage"
)

// Lanes says how each lane runs.
var Lanes = map[Lane]struct {
	File          string `json:"file"`          // holds the lane's operations, and is downloaded at the first call
	Pooled        bool   `json:"pooled"`        // its worker may start peers
	Interruptible bool   `json:"interruptible"` // cancelling ends a running call, and does not just drop its result
}{
	Quick:   {File: "driftfield.wasm"},
	Long:    {File: "predict.wasm", Pooled: true, Interruptible: true},
	Fitting: {File: "fit.wasm", Pooled: true, Interruptible: true},
	Reading: {File: "data.wasm", Interruptible: true},
	Storage: {File: "data.wasm"},
}

// Audience says who may call an operation.
type Audience bool

// The audiences.
const (
	Public Audience = true  // a method of the JavaScript API, which every release keeps
	Page   Audience = false // the page's own, which may change in any release
)

// Handler answers a request with a result that is ready for wire.Encode or wire.Text.
type Handler func(ctx context.Context, host Host, request wire.Message) (any, error)

// Mender is a request that can put right a small flaw in its own data before it runs. The result gains its notices.
type Mender interface{ Mend() []report.Notice }

// Completer is a request whose model needs something of its data, once those are mended. The result gains its notices.
type Completer interface {
	Complete() ([]report.Notice, error)
}

func mend(request any) []report.Notice {
	if m, ok := request.(Mender); ok {
		return m.Mend()
	}
	return nil
}

// remark adds notices to a result, which is given both as it is and by its address.
func remark(notices []report.Notice, forms ...any) {
	for _, form := range forms {
		if r, ok := form.(interface{ Add(...report.Notice) }); ok {
			r.Add(notices...)
			return
		}
	}
}

// Hosted makes a Handler of a function that can be cancelled, report progress and use peers.
// The request is decoded strictly, and a model in it must be of a size that can be worked with.
//
//go:noinline
func Hosted[Request, Result any](run func(context.Context, Host, Request) (Result, error)) Handler {
	return func(ctx context.Context, host Host, message wire.Message) (any, error) {
		var request Request
		if err := wire.Decode(message, &request); err != nil {
			return nil, err
		}
		if err := checkModels(reflect.ValueOf(&request)); err != nil {
			return nil, err
		}
		notices := mend(&request)
		if c, ok := any(&request).(Completer); ok {
			more, err := c.Complete()
			if notices = append(notices, more...); err != nil {
				return nil, err
			}
		}
		result, err := run(ctx, withCountdown(host), request)
		if err == nil && notices != nil {
			remark(notices, &result, result)
		}
		return result, err
	}
}

// Plain is Hosted for a function that needs only its request.
func Plain[Request, Result any](run func(Request) (Result, error)) Handler {
	return Hosted(func(_ context.Context, _ Host, request Request) (Result, error) { return run(request) })
}

// Listing is Hosted for a function that takes no options and cannot fail.
func Listing[Result any](list func() Result) Handler {
	return Hosted(func(context.Context, Host, struct{}) (Result, error) { return list(), nil })
}

// Table holds operations by name.
type Table map[string]struct {
	Lane     Lane
	Audience Audience
	Run      Handler
}

// Call runs the named operation. A panic in it comes back as an error.
func (t Table) Call(ctx context.Context, host Host, name string, request wire.Message) (result any, err error) {
	row, known := t[name]
	if !known {
		return nil, fault.UnknownOption.Errorf("unknown operation %q", name)
	}
	defer Recover(name, &err)
	return row.Run(ctx, host, request)
}

// Recover, when deferred, turns a panic into an error that says what failed.
func Recover(what string, err *error) {
	if cause := recover(); cause != nil {
		*err = fault.Internal.Errorf("%s failed through a fault in Driftfield: %v", what, cause)
	}
}
