package report

import (
	"fmt"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// FlowKind says how a velocity may vary.
type FlowKind string

// The kinds of flow.
const (
	FlowInSpace FlowKind = "space"
	FlowInTime  FlowKind = "time"
	FlowInBoth  FlowKind = "space-time"
	FlowOfWinds FlowKind = "covariates"
)

// ReasonVaries says that the field clearly moves, but in no one direction.
const ReasonVaries Reason = "varies"

func (k FlowKind) words() string {
	switch k {
	case FlowInSpace:
		return "from place to place"
	case FlowInTime:
		return "with time"
	case FlowInBoth:
		return "with place and time"
	}
	return "with the known wind"
}

// FlowingName returns the name of a term whose velocity may vary.
func FlowingName(name string, kind FlowKind) string {
	return name + " with a velocity that varies " + kind.words()
}

// FlowText describes a fitted field by its typical speed and its typical departure from its mean.
func FlowText(kind FlowKind, speed, variation float64, unit string) string {
	return fmt.Sprintf("The velocity varies %s. It typically departs from its mean by %s %s, and the typical speed is %s %[3]s.",
		kind.words(), numeral.Significant(variation), unit, numeral.Significant(speed))
}

// WindsText describes the factor of a known wind, with its 95% interval.
func WindsText(factor, low, high float64, isClear bool) string {
	text := fmt.Sprintf("The velocity changes by %s for each unit of the known wind, with a 95%% interval from %s to %s",
		numeral.Significant(factor), numeral.Significant(low), numeral.Significant(high))
	if !isClear {
		return text + ", so the data do not show that the wind carries the field."
	}
	return text + "."
}

// FlowShrank says that a velocity which was free to vary does not.
func FlowShrank(kind FlowKind) Notice {
	return note("flow-constant", Facts{"kind": kind},
		"The data show no change of the velocity %s beyond chance, so its field has shrunk to a constant.", kind.words())
}

// WanderingDrift gives the words, the headline and its backing for a field that moves in no one direction.
func WanderingDrift(kind FlowKind, speed float64, unit string) (words, headline, backing string) {
	words = fmt.Sprintf("%s %s in a direction that changes %s", numeral.Significant(speed), unit, kind.words())
	return words, "The field moves about " + words, "Its mean velocity says little, so read the velocity at each place and time."
}

// VaryingDrift qualifies the headline and the backing of a mean drift.
func VaryingDrift(headline, backing, flow string) (string, string) {
	return headline + " on average", backing + " " + flow
}

// FlowHeld says what is assumed at points beyond a fitted field: outside its region, before its first time or past its last.
func FlowHeld(outside, before, after bool) (notices []Notice) {
	const caveat = " The errors do not allow for any change."
	if outside {
		notices = append(notices, note("flow-held-outside", nil,
			"Some points lie outside the region of the data. The velocity there is taken to be that at the nearest edge."+caveat))
	}
	if before {
		notices = append(notices, note("flow-held-before", nil,
			"Some points lie before the first time of the data. The velocity then is taken to be that at the first time."+caveat))
	}
	if after {
		notices = append(notices, note("flow-held-after", nil,
			"Some points lie past the last time of the data. The velocity is taken to stay as it was at the last time."+caveat))
	}
	return notices
}

// VelocityWithoutErrors says why the velocity of a fit comes alone.
func VelocityWithoutErrors() Notice {
	return note("velocity-without-errors", nil, "The fit gives this velocity no standard error: its estimates say why.")
}

// FlowLeftOut says that curves against the lag cannot show a velocity that varies.
func FlowLeftOut() Notice {
	return note("flow-left-out", nil, "The model's velocity varies, so it has no one covariance for each lag. "+
		"Its curves here are those at its parameter velocity, and may lie far from the data's even if the model is good.")
}

// ApproximationUnchecked says that the fit of a flow does not try more neighbours or lags.
func ApproximationUnchecked() Notice {
	return note("approximation-unchecked", nil, "The likelihood is approximate. A fit whose velocity varies does not check by how much, but its convergence can be asked for.")
}
