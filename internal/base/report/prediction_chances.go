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

// PITShape is the shape of a histogram of where readings fell in their predicted distributions.
type PITShape string

// The shapes of a PIT histogram.
const (
	PITFlat    PITShape = "flat"
	PITRising  PITShape = "rising"
	PITFalling PITShape = "falling"
	PITHollow  PITShape = "hollow"
	PITHumped  PITShape = "humped"
)

// Text says what a shape means.
func (s PITShape) Text() string {
	switch s {
	case PITRising:
		return "The PIT histogram rises to the right, so the predictions tend to be too low."
	case PITFalling:
		return "The PIT histogram falls to the right, so the predictions tend to be too high."
	case PITHollow:
		return "The PIT histogram is high at its ends, so the predictions are more certain than they should be."
	case PITHumped:
		return "The PIT histogram is high in its middle, so most readings lie nearer to their predictions than the model expects."
	}
	return "The PIT histogram is nearly flat, so the readings fall in each part of their predicted distributions about as often as they should."
}

// Event is the facts of the chances that readings pass a threshold.
type Event struct {
	Threshold, Frequency, MeanChance, Brier float64
	Unit, Baseline                          string
	// The skill over each reference, if it has one.
	OverClimatology, OverBaseline, OverAdvection *float64
}

// Text sets the chances beside the outcomes, and the Brier score beside those of the references.
func (e Event) Text() string {
	var against []string
	compare := func(skill *float64, reference string) {
		switch {
		case skill == nil:
		case *skill >= 0:
			against = append(against, fmt.Sprintf("%.0f%% better than %s", 100**skill, reference))
		default:
			against = append(against, fmt.Sprintf("%.0f%% worse than %s", -100**skill, reference))
		}
	}
	compare(e.OverClimatology, "climatology")
	compare(e.OverBaseline, "taking "+e.Baseline)
	compare(e.OverAdvection, "plain advection")
	brier := numeral.Significant(e.Brier)
	if last := len(against) - 1; last > 0 {
		brier += ", which is " + strings.Join(against[:last], ", ") + " and " + against[last]
	} else if last == 0 {
		brier += ", which is " + against[0]
	}
	return fmt.Sprintf("%.1f%% of the readings are above %s, and the model gave that a mean chance of %.1f%%. Its Brier score is %s.",
		100*e.Frequency, strings.TrimSpace(fmt.Sprintf("%g %s", e.Threshold, e.Unit)), 100*e.MeanChance, brier)
}
