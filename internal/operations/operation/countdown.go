package operation

import "time"

// countdown is a host that tells the time left, from how long the work so far has taken.
type countdown struct {
	Host
	start time.Time
}

func withCountdown(host Host) Host { return countdown{host, time.Now()} }

// Report implements Host.
func (c countdown) Report(p Progress) {
	p.SecondsLeft = secondsLeft(time.Since(c.start).Seconds(), p.Fraction)
	c.Host.Report(p)
}

// secondsLeft is nil until there is enough to go by.
func secondsLeft(elapsed, fraction float64) *float64 {
	const leastSeconds, leastFraction = 0.5, 0.02
	if elapsed < leastSeconds || !(fraction >= leastFraction && fraction < 1) {
		return nil
	}
	return new(elapsed * (1 - fraction) / fraction)
}
