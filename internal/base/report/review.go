package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// DriftInBrief gives a drift and its standing in a few words, for a table.
func DriftInBrief(reason Reason, words string) string {
	switch reason {
	case ReasonSignificant, ReasonVaries:
		return words
	case ReasonWildReadings:
		return words + ", but it rests on wild readings"
	case ReasonWithinChance, ReasonNotAsymmetric:
		return words + ", but it could be none"
	case ReasonNoError:
		return cmp.Or(words, "none") + ", with no interval"
	case ReasonUnidentified:
		return "cannot be identified"
	case ReasonHeld:
		return "held at " + cmp.Or(words, "zero")
	case ReasonAtRest:
		return "none found"
	}
	return "none in the model"
}

// TermShare follows a term's name with its share of the variance, and with its drift in brief if it has one.
func TermShare(share float64, drift string) string {
	text := fmt.Sprintf("has %.0f%% of the variance.", 100*share)
	if share <= 0.005 {
		text = "has under 1% of the variance."
	}
	if drift != "" {
		text += " Drift: " + drift + "."
	}
	return text
}

// SearchEffort says what a search cost, and how many of its starts ended within some log-likelihood of the best.
func SearchEffort(evaluations, starts, agreeing int, within float64) string {
	text := fmt.Sprintf("It took %s evaluations.", numeral.Count(evaluations))
	if starts > 1 {
		text += fmt.Sprintf(" Of %d starts, %d came within %g of the best.", starts, agreeing, within)
	}
	return text
}

// NoApproximation says that a fit's likelihood needs no check.
func NoApproximation() Notice {
	return note("exact-likelihood", nil, "The likelihood is exact, so there is no approximation to check.")
}

// Approximation says how the log-likelihood changes with twice the lags of a window, or else the neighbours.
func Approximation(window bool, change float64, matters bool) Notice {
	verb, verdict := "rises", ", too little to matter."
	if change < 0 {
		verb = "falls"
	}
	if matters {
		verdict = ". Do not trust a smaller gap between two fits."
	}
	effect := verb + " by " + numeral.Decimal(math.Abs(change), 1) + verdict
	if math.Abs(change) < 0.05 { // which would be written as 0.0
		effect = "moves by less than 0.1."
	}
	return note("approximation", Facts{"change": change}, "With twice the %s, the log-likelihood %s", conditioningUnit(window), effect)
}

// TryDrift advises on a symmetric model.
func TryDrift() Notice { return note("try-drift", nil, "See whether a drift would do better.") }

// TryTwoTerms advises on a single term that finds no drift. Data from stations can bear a station effect as well.
func TryTwoTerms(stations bool) Notice {
	code := "try-two-terms"
	if stations {
		code = "try-station-effect"
	}
	return note(code, nil, "A slow background can hide a moving pattern from a single term. Two terms can hold both.")
}

// TryIrishAnomalies advises on a fit of the Irish wind with one drifting term, which is still or else too slow.
func TryIrishAnomalies(still, siteMeansRemoved bool) Notice {
	opening := "This understates how fast the weather crosses Ireland"
	if still {
		opening = "This model truly finds no drift, and neither did the paper. Yet the weather does cross Ireland"
	}
	cure := "Take out each station’s mean, and give each of the two a term of its own."
	if siteMeansRemoved {
		cure = "Give each of the two a term of its own."
	}
	return note("try-irish-anomalies", nil, "%s: one term cannot hold both the passing storms and the slow background. %s", opening, cure)
}

// TryNoDrift advises on a fit that finds a drift.
func TryNoDrift() Notice {
	return note("try-no-drift", nil, "To see how much the drift explains, fit the same model standing still and compare the two.")
}
