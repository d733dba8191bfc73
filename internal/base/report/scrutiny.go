package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// The codes of the notices that hold a fit against its data.
const (
	MissedAsymmetryCode   = "missed-asymmetry"
	SymmetryDisagreesCode = "symmetry-disagrees"
	SparseSitesCode       = "sparse-sites"
)

// Remedy is something to try when a model misses an asymmetry.
type Remedy string

// The remedies.
const (
	TrySiteMeans    Remedy = "site-means"
	TryFreeVelocity Remedy = "free-velocity"
	TryCascade      Remedy = "l-cascade"
	TryStation      Remedy = "station"
	TrySecondTerm   Remedy = "second-term"
)

func (r Remedy) words() string {
	switch r {
	case TrySiteMeans:
		return "removing each site’s mean"
	case TryFreeVelocity:
		return "freeing the velocity"
	case TryCascade:
		return "the family l-cascade, in which large patterns travel and small ones stay"
	case TryStation:
		return "adding a station term"
	}
	return "a second term for the slow background"
}

// MissedAsymmetry says that the correlation downstream exceeds that upstream by far more than a model expects.
func MissedAsymmetry(toward string, p, observed, expected float64, remedies []Remedy) Notice {
	var advice []string
	for _, r := range remedies {
		advice = append(advice, r.words())
	}
	share, try := "none of that", "The drift may differ from place to place, or a cycle may be travelling."
	if expected > 0.01*observed {
		share = fmt.Sprintf("only %.0f%% of that", 100*expected/observed)
	}
	if len(advice) > 0 {
		advice[len(advice)-1] = strings.Repeat("or ", min(1, len(advice)-1)) + advice[len(advice)-1]
		try = "Try " + strings.Join(advice, "; ") + ". The call analyse makes such choices for you."
	}
	return warning(MissedAsymmetryCode, Facts{"pValue": p, "observed": observed, "expected": expected, "try": append([]Remedy{}, remedies...)},
		"The data move %s more than this model does. One step later, the correlation is %.2f higher downstream than upstream, and the model gives %s. %s",
		toward, observed, share, try)
}

// AsymmetryWithoutDrift says why the test of symmetry rejects it, though a fit has no clear drift and misses no clear asymmetry.
func AsymmetryWithoutDrift(toward string, p float64, canDrift bool) Notice {
	why := "this model has no drift"
	if canDrift {
		why = "this fit finds no clear drift"
	}
	return note(SymmetryDisagreesCode, Facts{"pValue": p},
		"The test of symmetry sees movement %s, while %s. What the model leaves unexplained is slight, or near the limit of chance, so more data would be needed to settle it.", toward, why)
}

// DriftUnseenByTest says why a fit can have a clear drift though the test of symmetry does not reject it.
func DriftUnseenByTest(p float64) Notice {
	return note(SymmetryDisagreesCode, Facts{"pValue": p},
		"The test of symmetry does not see this drift. It uses no model and only pairs one step apart, so it often misses a drift that is slow, "+
			"very fast or briefly recorded. The fit draws on every lag.")
}

// DriftAgainstTest says that a clear drift and the test of symmetry point opposite ways.
func DriftAgainstTest(toward string, p float64) Notice {
	return note(SymmetryDisagreesCode, Facts{"pValue": p},
		"The test of symmetry sees movement %s, against this drift. The test follows the large patterns and the fit the small ones, and they may travel differently.", toward)
}

// SparseSites says that the fitted range is below the usual distance between near sites.
func SparseSites(gap float64, unit string, driftIsClear bool) Notice {
	say, effect := warning, "The sites are too far apart to show a drift, or to predict between them."
	if driftIsClear {
		say, effect = note, "The drift rests on the few pairs of sites that it happens to link, and predictions between sites will be poor."
	}
	return say(SparseSitesCode, Facts{"spacing": gap},
		"The range of the correlation is below the spacing of the sites, about %s %s, so that neighbours hardly resemble each other. %s",
		numeral.Significant(gap), cmp.Or(unit, "units"), effect)
}
