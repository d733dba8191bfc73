package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Stop says why the search for a maximum ended.
type Stop string

// The ways in which a search ends.
const (
	Converged Stop = "converged" // the curvature predicts no further gain
	Rippled   Stop = "rippled"   // the broad shape of a likelihood with small cusps predicts little
	Stalled   Stop = "stalled"   // no step gains, though the gradient is not 0
)

// StopReason puts a stop in words, given the gain in log-likelihood that may be left.
func StopReason(stop Stop, gain float64) string {
	switch stop {
	case Converged:
		return fmt.Sprintf("Converged: a further step would raise the log-likelihood by less than %.1g.", gain)
	case Rippled:
		return fmt.Sprintf("Converged: the likelihood has small ripples, and its broad shape promises a gain of less than %g.", gain)
	}
	return "Stopped: no step that was tried raised the log-likelihood, though its slope is not zero."
}

// The names of a search's starting points.
const (
	StartGiven      = "the given start"
	StartAtScales   = "the data's own scales"
	StartAtRest     = "no drift"
	StartFirstPeak  = "the peak of the lagged correlations"
	StartSecondPeak = "their second peak"
	StartOneWind    = "that peak for every term"
	StartSplitWind  = "one wind split in two"
	StartBothPeaks  = "both peaks"
	StartSlowDrift  = "a slow drift along their asymmetry"
	StartFastDrift  = "a fast drift along their asymmetry"
	StartLongMemory = "a long memory"
	StartSiteMemory = "each site's own memory"
)

// RepeatedReadings says that some rows share a place and a time, but not a value.
func RepeatedReadings(rows int) Notice {
	return warning("repeated-readings", Facts{"rows": rows},
		"%s rows repeat the place and time of another. They are kept as duplicate readings, and their differences inform the nugget.", numeral.Count(rows))
}

// CopiedRows says that exact copies of rows were left out of a fit.
func CopiedRows(rows int) Notice {
	return warning("copied-rows", Facts{"rows": rows},
		"%s repeated rows are exact duplicates of others, value included. They were left out, since copies would force the nugget to 0.", numeral.Count(rows))
}

// FitAtOneTime says what a single time leaves to be fitted.
func FitAtOneTime() Notice {
	return warning("one-time", nil, "All observations are at one time, so only the spatial parameters are fitted. A drift needs at least two times.")
}

// FitAtOneSite says what a single site leaves to be fitted.
func FitAtOneSite() Notice {
	return warning("one-site", nil, "All observations are at one site, so only the parameters of time are fitted. A drift or a range needs several sites.")
}

// FlatSites says that the sites span only one or two of the dimensions of space.
func FlatSites(span int) Notice {
	return warning("flat-sites", Facts{"span": span},
		"All sites lie on a %s, so the drift and spread across that %[1]s cannot be identified. Read only their parts along it.", []string{"line", "plane"}[span-1])
}

// StationAsNugget says that a station term was fitted to sites that are never revisited.
func StationAsNugget() Notice {
	return warning("station-as-nugget", nil, "No site is observed twice, so the station term cannot be told from the nugget.")
}

// FewerNeighbours says that the curvature was measured with few neighbours, and the rest with all.
func FewerNeighbours(few, all int) Notice {
	return warning("fewer-neighbours", Facts{"neighbors": few},
		"To save time, the standard errors are those of %d neighbours, which tend to be wider. The estimates and the log-likelihood use all %d.", few, all)
}

// WindowErrors says that the curvature was measured on a window of some lags, and the rest by Vecchia's likelihood.
func WindowErrors(lags int) Notice {
	return note("window-errors", Facts{"lags": lags},
		"To save time, the standard errors are those of a window of %d lags, which may be a little wider. The estimates and the log-likelihood use the neighbours.", lags)
}

// SearchStalled says that a fit did not converge.
func SearchStalled() Notice {
	return warning("not-converged", nil,
		"The optimiser did not converge, so the estimates may fall short of the optimum. Try fewer terms, or fix a parameter that the data cannot identify.")
}

// FitKeepsJitter says that a share of the variance stays in the nugget for the arithmetic's sake.
func FitKeepsJitter(share float64) Notice {
	return warning("jitter", Facts{"share": share},
		"The field is very smooth and shows no noise. A jitter of %.0e of the variance stays in the nugget, so that the covariance matrices can be factorised.", share)
}

// UnidentifiedParameters names at least one parameter whose standard error is too large to be worth giving.
func UnidentifiedParameters(names []string) Notice {
	list := names[len(names)-1]
	if len(names) > 1 {
		list = strings.Join(names[:len(names)-1], ", ") + " or " + list
	}
	return warning("unidentified", Facts{"parameters": names}, "The data cannot identify the %s. A simpler model would fit about as well.", list)
}

func conditioningUnit(window bool) string {
	if window {
		return "lags"
	}
	return "neighbours"
}

// DoublingMatters says how the log-likelihood changes when the lags of a window, or else the neighbours, double to count.
// It is a note, since only a comparison turns on it, and that has a warning of its own. A share above 0 is that of the readings from which the change was scaled up.
func DoublingMatters(window bool, count int, change, share float64, siteMeansRemain bool) Notice {
	signed, cause := numeral.Decimal(change, 1), ""
	if change > 0 {
		signed = "+" + signed
	}
	if share > 0 {
		signed = "roughly " + signed + ", to judge from " + numeral.Decimal(100*share, 0) + "% of the readings"
	}
	if siteMeansRemain {
		cause = " The sites’ own means are still in the data and act as a long memory, so removing them should help."
	}
	return note("doubling", Facts{"count": count, "change": change},
		"Doubling the %s to %d changes the log-likelihood by %s. To compare this fit with one that is closer than that, refit both with more %[1]s.%[4]s",
		conditioningUnit(window), count, signed, cause)
}

// DoublingFailed says why there is no check with twice the lags or neighbours.
func DoublingFailed(window bool, cause error) Notice {
	return warning("doubling-failed", nil, "The check with twice the %s could not be made: %v.", conditioningUnit(window), cause)
}

// CandidateLeftOut says why a comparison lacks one of its models.
func CandidateLeftOut(name string, cause error) Notice {
	return warning("left-out", Facts{"name": name}, "%s was left out: %v.", name, cause)
}

// ProfileOfOtherData says that a fit's log-likelihood is not the one found on the data given for its profile.
func ProfileOfOtherData(fitted, found float64) Notice {
	return warning("other-data", Facts{"fitted": fitted, "found": found},
		"The fit has a log-likelihood of %s, but %s on these data, so the interval may be wrong. Pass the data that it was fitted to, prepared in the same way.",
		numeral.Decimal(fitted, 1), numeral.Decimal(found, 1))
}

// UncodedWarning carries a warning that was stored as text alone.
func UncodedWarning(text string) Notice { return warning("uncoded", nil, "%s", text) }

// ProfileUnbounded says that a profile stays within its interval's cutoff below the estimate, above it, or both.
func ProfileUnbounded(below, above bool) Notice {
	side := "on either side of"
	if !above {
		side = "below"
	} else if !below {
		side = "above"
	}
	return note("profile-unbounded", Facts{"below": below, "above": above},
		"The interval has no end %s the estimate: as far as the profile could be followed, the likelihood does not fall enough.", side)
}
