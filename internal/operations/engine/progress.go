package engine

import "time"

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
