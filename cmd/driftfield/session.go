package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

// object is a request, or a part of one, as JavaScript would write it.
type object = map[string]any

// session is one run of one command.
type session struct {
	ctx    context.Context
	stdin  io.Reader
	stdout io.Writer
	status *statusLine

	operand string
	further []string // the FILEs after the first
	asJSON  bool

	// parting shows what a command has so far, if it is interrupted.
	parting atomic.Pointer[func() error]
}

func (s *session) execute(name string, args []string) error {
	c, known := findCommand(name)
	if !known {
		return misuse("there is no command %q", name)
	}
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	action := c.define(flags)
	flags.BoolVar(&s.asJSON, "json", false, "print the result as the JavaScript call returns it")
	flags.BoolVar(&s.status.quiet, "quiet", false, "show no progress")

	operands, err := parseFlags(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		printCommandHelp(s.stdout, c, flags)
		return nil
	case err != nil:
		return err
	case len(operands) > 1 && !strings.Contains(c.operand, "FILE") || len(operands) == 1 && c.operand == "":
		return misuse("%s does not know what to do with %q", name, operands[len(operands)-1])
	case len(operands) > 1 && slices.Contains(operands, "-"):
		return misuse("standard input must be the only file, but there are %s", fault.Quoted(operands))
	case len(operands) == 0 && strings.HasPrefix(c.operand, "FILE"):
		return misuse("%s needs a file, or - for standard input", name)
	case len(operands) > 0:
		s.operand, s.further = operands[0], operands[1:]
	}
	if save := flags.Lookup("save"); save != nil {
		for _, path := range s.further {
			if err := checkDestination(save.Value.String(), path); err != nil {
				return err
			}
		}
	}
	return action(s)
}

// call runs an operation of the engine, and returns its result as JSON.
func (s *session) call(operation string, request object) (json.RawMessage, error) {
	message, err := wire.Encode(request)
	if err != nil {
		return nil, err
	}
	result, err := engine.Call(s.ctx, engine.Local(s.status.show), operation, message)
	s.status.clear()
	if err != nil {
		return nil, err
	}
	return wire.Text(result)
}

// show prints a result: as JSON with --json, and otherwise through print.
func show[Result any](s *session, result Result, print func(io.Writer, Result)) error {
	var page strings.Builder
	if s.asJSON {
		text, err := wire.Text(result)
		if err != nil {
			return err
		}
		fmt.Fprintf(&page, "%s\n", text)
	} else {
		print(&page, result)
	}
	_, err := io.WriteString(s.stdout, page.String())
	return err
}

// present is show for a result in JSON, of which Result is the part that print needs.
func present[Result any](s *session, text json.RawMessage, print func(io.Writer, Result)) error {
	var result Result
	if err := json.Unmarshal(text, &result); err != nil {
		return err
	}
	return show(s, text, func(w io.Writer, _ json.RawMessage) { print(w, result) })
}

// callAndPresent is the whole of most commands.
func callAndPresent[Result any](s *session, operation string, request object, print func(io.Writer, Result)) error {
	text, err := s.call(operation, request)
	if err != nil {
		return err
	}
	return present(s, text, print)
}
