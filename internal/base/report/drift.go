package report

import (
	"cmp"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Status says how firmly a fit shows a feature of the field, such as a drift.
type Status string

// The statuses of a feature.
const (
	StatusClear   Status = "clear"   // its absence lies outside the 95% confidence region
	StatusUnclear Status = "unclear" // this fit cannot say whether it is real
	StatusNone    Status = "none"    // the fitted model does not have it
)

// Reason says why a feature has its status.
type Reason string

// The reasons for a status.
const (
	ReasonSignificant   Reason = "significant"    // its absence lies outside the 95% confidence region
	ReasonWithinChance  Reason = "within-chance"  // its absence lies inside
	ReasonNotAsymmetric Reason = "not-asymmetric" // patterns that go both ways fit about as well
	ReasonWildReadings  Reason = "wild-readings"  // without a few wild readings the data do not show it
	ReasonNoError       Reason = "no-error"       // the estimate has no standard error
	ReasonUnidentified  Reason = "unidentified"   // the data leave it undetermined
	ReasonHeld          Reason = "held"           // the request fixed it
	ReasonAtRest        Reason = "at-rest"        // the likelihood is highest at a velocity of exactly 0
	ReasonSymmetric     Reason = "symmetric"      // the model has no velocity
)

// SpeedUnit writes a unit such as km/day. Either part may be unknown.
func SpeedUnit(length, time string) string {
	return cmp.Or(length, "units") + "/" + cmp.Or(time, "time unit")
}

// DriftWords returns words such as "250 km/day toward the east".
func DriftWords(speed float64, unit, direction string) string {
	return fmt.Sprintf("%s %s %s", numeral.Significant(speed), unit, direction)
}

// DriftText qualifies the words for a drift, which are empty if it has no speed to give.
func DriftText(reason Reason, words string) string {
	switch {
	case reason == ReasonUnidentified:
		return "The drift cannot be identified"
	case words == "":
		return "No drift"
	case reason == ReasonWildReadings:
		return words + ", which rests on wild readings"
	case reason == ReasonWithinChance || reason == ReasonNotAsymmetric:
		return words + ", which is within chance of no drift"
	}
	return words
}

// DriftVerdict answers "does the field move?" with a headline and a sentence that backs it.
// The term counts from 1, and is 0 unless several terms have a velocity.
func DriftVerdict(reason Reason, words string, term int) (headline, backing string) {
	switch reason {
	case ReasonSignificant:
		if term > 0 {
			backing = fmt.Sprintf("That is the pace of term %d. ", term)
		}
		return "The field drifts " + words, backing + "Standing still lies outside the 95% confidence region of the velocity."
	case ReasonWithinChance:
		return "No clear drift", "The estimate is " + words + ", but its 95% confidence region includes standing still."
	case ReasonNotAsymmetric:
		return "No clear drift", "The estimate is " + words + ", but chance could have made it: patterns that travel both ways fit about as well."
	case ReasonWildReadings:
		return "No clear drift", "The estimate is " + words + ", but it rests on wild readings. Fit again without them."
	case ReasonNoError:
		return "The best estimate is " + cmp.Or(words, "no drift"), "It has no standard error, so this fit cannot say whether the drift is real."
	case ReasonUnidentified:
		return "This data cannot show a drift", "Its places and times leave the velocity undetermined."
	case ReasonHeld:
		return "The drift was held at " + cmp.Or(words, "zero"), "Its AIC, beside that of a fit with the velocity free, shows what this costs."
	case ReasonAtRest:
		return "This model finds no drift", "Its likelihood is highest with the velocity at zero."
	}
	return "This model has no drift", "It is symmetric by construction, which makes it the baseline that a drifting model has to beat."
}
