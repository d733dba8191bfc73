// Package check holds what the long checks share: calling operations as a user does, and printing figures beside their targets.
package check

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

// Object is a request, or a part of one.
type Object = map[string]any

// Must ends the program on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// Call runs an operation as the page and the command line do.
func Call(operation string, request Object) any {
	return Must(engine.Call(context.Background(), engine.Local(nil), operation, Must(wire.Encode(request))))
}

// Decode reads some fields of an answer from its JSON.
func Decode[Result any](answer any) Result {
	var result Result
	err := json.Unmarshal(Must(wire.Text(answer)), &result)
	return Must(result, err)
}

// Verdicts prints each figure beside its target, and counts the misses.
type Verdicts struct {
	Out    io.Writer
	Misses int
}

// Add prints one figure.
func (v *Verdicts) Add(met bool, format string, args ...any) {
	mark := "ok  "
	if !met {
		mark, v.Misses = "MISS", v.Misses+1
	}
	fmt.Fprintln(v.Out, mark, fmt.Sprintf(format, args...))
}

// Conclude fails the program if a target was missed.
func (v *Verdicts) Conclude() {
	if v.Misses > 0 {
		log.Fatalf("%d targets were missed", v.Misses)
	}
}
