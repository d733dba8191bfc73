package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"time"

	"github.com/driftfield/driftfield/internal/operations/engine"
)

// statusLine writes progress and warnings to standard error. On a terminal, progress is one line
// that is redrawn; in a log, it is a line now and then.
type statusLine struct {
	quiet bool

	mutex    sync.Mutex
	out      io.Writer // unfiltered, as redrawing takes a carriage return
	terminal bool
	width    int // of the text now on the terminal's line
	stage    string
	shownAt  time.Time
}

func newStatusLine(out io.Writer) *statusLine {
	line := &statusLine{out: out}
	if file, ok := out.(*os.File); ok {
		info, err := file.Stat()
		line.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return line
}

func (l *statusLine) show(p engine.Progress) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	pause := 5 * time.Second
	if l.terminal {
		pause = 100 * time.Millisecond
	}
	if l.quiet || p.Stage == l.stage && time.Since(l.shownAt) < pause {
		return
	}
	l.stage, l.shownAt = p.Stage, time.Now()
	text := fmt.Sprintf("%3.0f%%  %s%s", 100*p.Fraction, timeLeft(p.SecondsLeft), oneLine(p.Stage))
	if p.LogLikelihood != nil {
		text += fmt.Sprintf(", log-likelihood %.1f", *p.LogLikelihood)
	}
	if !l.terminal {
		fmt.Fprintln(l.out, text)
		return
	}
	fmt.Fprintf(l.out, "\r%-*.79s", l.width, text)
	l.width = min(len(text), 79)
}

// timeLeft comes before the stage, which a narrow terminal cuts short.
func timeLeft(seconds *float64) string {
	switch {
	case seconds == nil:
		return ""
	case *seconds < 90:
		return fmt.Sprintf("%.0f s left  ", math.Ceil(*seconds))
	}
	return fmt.Sprintf("%.0f min left  ", *seconds/60)
}

func (l *statusLine) clear() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.width > 0 {
		fmt.Fprintf(l.out, "\r%*s\r", l.width, "")
		l.width = 0
	}
}

func (l *statusLine) warn(warnings []string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, warning := range warnings {
		fmt.Fprintln(l.out, "warning:", oneLine(warning))
	}
}

// note tells what was done, unless the line is quiet.
func (l *statusLine) note(sentences ...string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for i := 0; i < len(sentences) && !l.quiet; i++ {
		fmt.Fprintln(l.out, oneLine(sentences[i]))
	}
}

// close silences whatever is still running.
func (l *statusLine) close() {
	l.clear()
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.out = io.Discard
}
