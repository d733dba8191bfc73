package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// ThresholdBelowLimit says that a threshold lies among the censored values.
func ThresholdBelowLimit(threshold, limit float64) Notice {
	return note("threshold-below-limit", Facts{"threshold": threshold, "limit": limit},
		"The model cannot tell readings at or below %g apart, so it gives them all one value in judging the threshold %g.", limit, threshold)
}

// FewMembers says that an ensemble is too small for its intervals.
func FewMembers(members, needed int, level float64) Notice {
	return warning("few-members", Facts{"members": members, "needed": needed},
		"The intervals run from the least to the greatest of the %d members, which gives them a probability of %.0f%% and not %.6g%%. Draw %d members or more.",
		members, 100*float64(members-1)/float64(members+1), 100*level, needed)
}

// Aggregate is the facts of a total over a period, averaged over a region.
type Aggregate struct {
	Places, Times, Members    int
	Mean, Lower, Upper, Level float64
	Unit                      string // of the values
	IsRate                    bool   // so that the total has another unit
}

// Text gives the total with its interval.
func (a Aggregate) Text() string {
	what := "The value"
	if a.Times > 1 || a.IsRate {
		what = fmt.Sprintf("The total over %d time %s", a.Times, map[bool]string{true: "step", false: "steps"}[a.Times == 1])
	}
	if a.Places > 1 {
		what += fmt.Sprintf(", averaged over %d places,", a.Places)
	}
	if a.IsRate {
		a.Unit = ""
	}
	return fmt.Sprintf("%s is expected to be %s, with a %.6g%% interval from %s to %s, by %d members.", what,
		strings.TrimSpace(numeral.Significant(a.Mean)+" "+a.Unit), 100*a.Level, numeral.Significant(a.Lower), numeral.Significant(a.Upper), a.Members)
}
