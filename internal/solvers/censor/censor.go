// Package censor conditions a small Gaussian vector on censored readings, which say only that an entry
// is at or below a limit. Likelihoods, residuals and kriging all apply it to one block of neighbours at a time.
package censor

import "github.com/driftfield/driftfield/internal/base/fault"

// A field is refused unless at least fewestReadings, and one in rarest, lie above the limit.
const fewestReadings, rarest = 10, 200

// Count returns the number of censored readings.
func Count(censored []bool) (count int) {
	for _, is := range censored {
		if is {
			count++
		}
	}
	return count
}

// Check refuses data in which so few readings lie above the limit that no covariance can be learnt from them.
func Check(censored []bool) error {
	n := len(censored)
	above, needed := n-Count(censored), max(fewestReadings, n/rarest)
	switch {
	case above == n || above >= needed:
		return nil
	case above == 0:
		return fault.TooFewData.Errorf("all %d readings are at or below the limit, so they say nothing of how the field varies: "+
			"lower censorAt, or take a period or a region with larger values", n)
	}
	return fault.TooFewData.Errorf("only %d of the %d readings are above the limit, and a censored field needs at least %d: "+
		"lower censorAt, or take a period or a region with larger values", above, n, needed)
}
