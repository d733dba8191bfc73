// Command driftfield runs the engine of the page on all cores, for large data and batch jobs.
// Run "driftfield help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// The exit statuses of a failure.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// usageError is a mistake in the command line itself.
type usageError struct{ error }

func misuse(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run is the whole program, and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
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
	s := &session{ctx: ctx, stdin: stdin, stdout: stdout, status: newStatusLine(stderr)}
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
	_, isMisuse := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "driftfield: interrupted")
		return exitInterrupted
	case isMisuse:
		fmt.Fprintf(stderr, "driftfield: %v\nRun \"driftfield help\" or \"driftfield help COMMAND\" for the options.\n", err)
		return exitUsage
	}
	fmt.Fprintln(stderr, "driftfield:", err)
	return exitFailure
}
