// Command driftfield runs the engine of the page on all cores, for large data and batch jobs.
// Run "driftfield help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/base/wire"
)

// The exit statuses of a failure.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// usageError is a mistake in the command line itself.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func misuse(format string, args ...any) error {
	return usageError{fault.BadOption.Errorf(format, args...)}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run is the whole program, and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	progress := newStatusLine(stderr)
	stdout, stderr = &harmless{out: stdout}, &harmless{out: stderr}
	if len(args) == 0 {
		printHelp(stderr)
		return exitUsage
	}
	if help := []string{"help", "--help", "-help", "-h"}; slices.Contains(help, args[0]) {
		if len(args) == 1 || slices.Contains(help, args[1]) {
			printHelp(stdout)
			return 0
		}
		args = []string{args[1], "--help"}
	}
	if slices.Contains([]string{"version", "--version", "-version"}, args[0]) {
		fmt.Fprintln(stdout, "driftfield", version.Number)
		return 0
	}
	s := &session{ctx: ctx, stdin: stdin, stdout: stdout, status: progress}
	finished := make(chan error, 1)
	go func() { finished <- s.execute(args[0], args[1:]) }()

	// Waiting on the side makes Ctrl-C act at once, even in the middle of reading or of a long factorisation.
	var err error
	select {
	case err = <-finished:
	case <-ctx.Done():
		err = ctx.Err()
	}
	s.status.close()
	if err == nil {
		return 0
	}
	status, advice := exitFailure, ""
	if ctx.Err() != nil {
		status, err = exitInterrupted, fault.Cancelled.Errorf("interrupted")
		if parting := s.parting.Swap(nil); parting != nil {
			err = errors.Join(err, (*parting)())
		}
	} else if _, isMisuse := errors.AsType[usageError](err); isMisuse {
		status, advice = exitUsage, "Run \"driftfield help\" or \"driftfield help COMMAND\" for the options.\n"
	}
	fmt.Fprintf(stderr, "driftfield: %v\n%s", err, advice)
	if asksForJSON(args) {
		fmt.Fprintf(stderr, "%s\n", failureAsJSON(err))
	}
	return status
}

// asksForJSON looks at the words themselves, since a failure may come before they are all parsed.
func asksForJSON(args []string) bool {
	return slices.ContainsFunc(args, func(arg string) bool {
		return slices.Contains([]string{"--json", "-json", "--json=true", "-json=true"}, arg)
	})
}

// failureAsJSON has the fields of the Error that the JavaScript call would be rejected with.
func failureAsJSON(err error) []byte {
	code := fault.CodeOf(err)
	if _, isFile := errors.AsType[*fs.PathError](err); isFile && code == fault.Internal {
		code = fault.BadFile
	}
	text, _ := wire.Text(object{"code": code, "message": err.Error()}) // text always encodes
	return text
}
