// Package censor conditions a small Gaussian vector on censored readings, which say only that an entry
// is at or below a limit. Likelihoods, residuals and kriging all apply it to one block of neighbours at a time.
package censor

// Count returns the number of censored readings.
func Count(censored []bool) (count int) {
	for _, is := range censored {
		if is {
			count++
		}
	}
	return count
}
