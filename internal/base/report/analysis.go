package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/numeral"
)

// StageScreening is the first stage of an analysis.
const StageScreening = "Screening the data and choosing how to prepare them"

// StageTrying is the stage in which a candidate gets a quick fit.
func StageTrying(name string) string { return "Trying a model: " + name }

// StageFinishing is the stage in which the chosen model gets its full fit.
func StageFinishing(name string) string { return "Fitting in full: " + name }

// StageFlow is the stage in which the chosen model's velocity may vary.
const StageFlow = "Trying a velocity that varies"

// Features are what a candidate of an analysis can describe.
type Features struct{ Drift, Cascade, Anisotropy, Background, Layer, Station bool }

// CandidateName names a candidate in plain words, such as "Cascade + station effect".
func CandidateName(f Features) string {
	name := "Symmetric"
	if f.Cascade {
		name = "Cascade"
	} else if f.Drift {
		name = "One drift"
	}
	if f.Anisotropy {
		name += ", stretched"
	}
	if f.Background {
		name += " + still background"
	}
	if f.Layer {
		name += " + symmetric layer"
	}
	if f.Station {
		name += " + station effect"
	}
	return name
}

// ModelFacts are the grounds on which a model was chosen.
type ModelFacts struct {
	Features
	Tried           int
	Lead            *float64 // in log-likelihood, over the best candidate that drifts if this one does not, or the reverse
	MissesAsymmetry bool
}

// ModelReason says what the chosen model describes, and how it compares.
func ModelReason(f ModelFacts) string {
	parts := []string{"patterns grow and fade in place"}
	if f.Cascade {
		parts[0] = "large patterns travel while small ones lag or stay"
	} else if f.Drift {
		parts[0] = "patterns of all sizes travel at one velocity"
	}
	if f.Anisotropy {
		parts = append(parts, "they are longer in one direction")
	}
	if f.Background {
		parts = append(parts, "a second layer of patterns stands still")
	}
	if f.Layer {
		parts = append(parts, "a second layer of patterns grows and fades in place")
	}
	if f.Station {
		parts = append(parts, "each site has slow ups and downs of its own")
	}
	if last := len(parts) - 1; last > 0 {
		parts[last] = "and " + parts[last]
	}
	text := "In this model " + strings.Join(parts, ", ") + "."
	if f.Drift && f.Lead != nil && *f.Lead < 0 {
		text += " A symmetric model has a higher likelihood, but leaves out the asymmetry that these data show."
	} else if f.Tried > 1 {
		text += fmt.Sprintf(" It fits best of the %d that were tried, allowing for its number of parameters.", f.Tried)
	}
	if f.Drift && f.Lead != nil && *f.Lead >= 1 {
		text += fmt.Sprintf(" Its log-likelihood is about %s above that of the best symmetric one.", roughly(*f.Lead))
	}
	if f.MissesAsymmetry {
		text += " Even so, it does not reproduce all of the asymmetry in the data."
	}
	return text
}

// Provisional marks an answer so far.
func Provisional() Notice {
	return note("provisional", nil, "This is the answer so far, from a quick fit. A richer model may change it, even from no drift to a clear one.")
}

// FittedToSample says that a fit did not maximise the likelihood of all the readings.
func FittedToSample(sample, all int) Notice {
	return note("fitted-to-sample", Facts{"sample": sample}, "To be quick, the estimates rest on %s of the %s readings, each with its neighbours, "+
		"and the intervals are wider to match. For narrower ones, fit the same model by hand, which can take minutes.", numeral.Count(sample), numeral.Count(all))
}

// TriedOnExcerpt says that the candidates of an analysis met only some of the readings.
func TriedOnExcerpt(readings, sites, times int) Notice {
	return note("excerpt", Facts{"readings": readings, "sites": sites, "times": times},
		"The models were compared on an excerpt of %s readings, at %s sites and %s times.", numeral.Count(readings), numeral.Count(sites), numeral.Count(times))
}

// NoDriftFound is the answer of an analysis whose best model is symmetric.
func NoDriftFound() (headline, backing string) {
	return "No drift was found", "A model in which patterns grow and fade in place describes these data as well as any in which they travel."
}

// PlacesOnly is the answer of an analysis of data that have no times.
const PlacesOnly = "These data have places only, so there is a map but no drift"

// Obstacle is what keeps some data from showing a drift.
type Obstacle string

// The obstacles.
const (
	OneSite           Obstacle = "one-site"
	OneTime           Obstacle = "one-time"
	NoTimes           Obstacle = "no-times"
	TooFewRows        Obstacle = "too-few-rows"
	ConstantValues    Obstacle = "constant-values"
	NearlyAllCensored Obstacle = "nearly-all-censored"
	SitesTooFarApart  Obstacle = "sites-too-far-apart"
)

// CannotAnswer says why an analysis gives no drift, and what it gives all the same.
func CannotAnswer(cause Obstacle) Notice {
	text := "There are too few readings to estimate a velocity. It takes several sites, each read a few dozen times."
	switch cause {
	case OneSite:
		text = "All the readings come from one site, and a drift shows only as a delay between sites. " +
			"The model describes how this site changes over time, and can forecast it."
	case OneTime:
		text = "All the readings were taken at one time, and a drift shows only as a change between times. " +
			"The model describes the pattern in space, and can map it."
	case NoTimes:
		return note("cannot-answer", Facts{"part": "drift", "cause": string(cause)},
			"A drift shows only as a change between times. The model describes the pattern in space, and can map it by kriging.")
	case ConstantValues:
		text = "All the values are equal, so there is no pattern to follow. Check which column holds the value."
	case NearlyAllCensored:
		text = "Nearly all the readings are dry, or below a limit of detection, so there is no pattern to follow. It takes a wetter period or a wider region."
	case SitesTooFarApart:
		text = "The sites are too far apart for any pattern to reach from one to the next, so a drift would not show. " +
			"It takes closer sites. The model still describes how each site changes over time."
	}
	return warning("cannot-answer", Facts{"part": "drift", "cause": string(cause)}, "%s", text)
}

// NoModel says why an analysis has no fit.
func NoModel(cause error) Notice {
	return warning("cannot-answer", Facts{"part": "model", "cause": string(fault.CodeOf(cause))}, "No model could be fitted: %s.", fault.ReasonOf(cause))
}
