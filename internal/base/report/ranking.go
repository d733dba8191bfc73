package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Outcome is what a comparison of models found. A field is left empty where there is nothing to say.
type Outcome struct {
	Leader, RunnerUp string  // by AIC
	Lead             float64 // of the one over the other
	Tied             bool    // whether that lead is no evidence
	ByBIC            string  // the first by BIC, if it is another
	ByChance         string  // the model of lowest AIC, if that is a drift's luck and so does not lead
	NoClearDrift     bool    // the leader may drift, but does not clearly
	LeaderSymmetric  bool
	SymmetricBehind  float64 // the gap to the best symmetric model, if it is neither of the first two
	Drift            string  // the leader's, as in "250 km/day toward the east"
}

// RankConclusion puts the outcome of a comparison in words.
func RankConclusion(o Outcome) string {
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	switch {
	case o.ByChance != "":
		say("%s comes first, since the data show no clear drift. %s has a lower AIC, but by no more than chance gives a drift.", o.Leader, o.ByChance)
	case o.RunnerUp == "":
		say("%s is the only model that was fitted.", o.Leader)
	case o.Tied:
		say("%s is best by AIC, but %s fits about as well.", o.Leader, o.RunnerUp)
	default:
		say("%s is best by AIC, %s ahead of %s.", o.Leader, numeral.Decimal(o.Lead, 0), o.RunnerUp)
	}
	if o.ByBIC != "" {
		say("BIC, which charges more for each parameter, prefers %s.", o.ByBIC)
	}
	if o.LeaderSymmetric {
		say("It is symmetric: no drift earns its parameters.")
	} else if o.SymmetricBehind > 0 {
		say("The best symmetric model is %s behind.", numeral.Decimal(o.SymmetricBehind, 0))
	}
	if o.Drift != "" {
		say("In the winner the field drifts %s.", o.Drift)
	} else if o.NoClearDrift {
		say("It shows no clear drift.")
	}
	return strings.Join(sentences, " ")
}

// RankTied says that two models are within some difference of AIC, which is no evidence.
func RankTied(leader, rival string, within float64) Notice {
	return note("rank-tied", Facts{"leader": leader, "rival": rival},
		"None is marked best: “%s” and “%s” are within %g of each other in AIC, which is a tie.", leader, rival, within)
}

// RankChanceDrift says why a symmetric model comes before one whose AIC is lower by some lead.
func RankChanceDrift(symmetric, drifting string, lead float64) Notice {
	return note("rank-chance-drift", Facts{"leader": symmetric, "rival": drifting, "gap": lead},
		"None is marked best. “%s” leads by %s in AIC, but its drift is not clear, and AIC does not charge for the search among many velocities. "+
			"So the symmetric “%s” comes first.", drifting, numeral.Decimal(lead, 1), symmetric)
}

// RankUnsettled says how much of its gap in AIC a rival makes up with twice the lags of a window, or else the neighbours.
func RankUnsettled(leader, rival string, gap, gain float64, window bool) Notice {
	return warning("rank-unsettled", Facts{"leader": leader, "rival": rival, "gap": gap, "gain": gain},
		"None is marked best: “%s” leads “%s” by %s in AIC, but with twice the %s the second gains %s on the first. Refit both with more.",
		leader, rival, numeral.Decimal(gap, 1), conditioningUnit(window), numeral.Decimal(gain, 1))
}

// RankNotConverged names a ranked fit that may fall short of its optimum.
func RankNotConverged(name string) Notice {
	return warning("rank-not-converged", Facts{"name": name}, "%s did not converge, so it may deserve a better place.", name)
}

// RankMixesMethods says that the ranked fits approximate the likelihood in different ways.
func RankMixesMethods() Notice {
	return warning("rank-mixed-methods", nil, "These fits differ in method or in the neighbours chosen, so part of each gap is approximation. "+
		"For a strict comparison, refit with the method “Same as the fit shown”.")
}

// RankMixesMeans says that some of the ranked fits estimate their mean and others are given it.
func RankMixesMeans() Notice {
	return note("rank-mixed-means", nil, "Some of these fits estimate their mean and others are given it. "+
		"AIC and BIC count the slopes of covariates but not the constant, so they favour the first kind by one parameter.")
}
