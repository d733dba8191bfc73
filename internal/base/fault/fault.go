// Package fault gives every error a stable code, so that no program need read its text.
package fault

import (
	"context"
	"errors"
	"fmt"
)

// Code is a stable word for a kind of failure. A released code keeps its meaning.
type Code string

// The codes that many packages share. A package declares a code of its own where a caller
// can do something particular about that failure.
const (
	UnknownOption Code = "unknown-option" // a name that the call does not take
	BadOption     Code = "bad-option"     // an option that is missing, of the wrong type or out of range
	BadModel      Code = "bad-model"      // a model that is not a valid covariance
	BadData       Code = "bad-data"       // arrays that do not form a data set
	BadFile       Code = "bad-file"       // a file that cannot be read
	TooFewData    Code = "too-few-data"   // valid data that cannot answer the question
	TooLarge      Code = "too-large"      // a request past a limit of size, memory or time
	Unsupported   Code = "unsupported"    // a method that does not suit this model or this design
	Singular      Code = "singular"       // a covariance matrix that will not factorise
	Overflow      Code = "overflow"       // numbers beyond floating point
	Storage       Code = "storage"        // saved work that cannot be read or written
	Cancelled     Code = "cancelled"
	Internal      Code = "internal" // a fault in Driftfield itself
)

type coded struct {
	error
	code Code
}

func (e coded) Unwrap() error { return e.error }

// Errorf is fmt.Errorf for an error with this code. To add context to an error that has a
// code already, wrap it with fmt.Errorf and %w.
func (c Code) Errorf(format string, args ...any) error { return coded{fmt.Errorf(format, args...), c} }

// ReasonOf returns the text of the error that gives [CodeOf] its code, without the context that was
// put around it, such as "term 1: ". An error without a code is its own reason.
func ReasonOf(err error) string {
	if e, ok := errors.AsType[coded](err); ok {
		return e.Error()
	}
	return err.Error()
}

// CodeOf returns the outermost code in an error's chain, and Internal if there is none.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[coded](err); ok {
		return e.code
	}
	if errors.Is(err, context.Canceled) {
		return Cancelled
	}
	return Internal
}
