package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/numeral"
)

// ResidualFlaw is a way in which residuals differ from independent standard normals.
type ResidualFlaw string

// The flaws that the checks of residuals can find.
const (
	ResidualsTooLarge       ResidualFlaw = "too-large"
	ResidualsTooSmall       ResidualFlaw = "too-small"
	LongUpperTail           ResidualFlaw = "long-upper-tail"
	LongLowerTail           ResidualFlaw = "long-lower-tail"
	HeavyTails              ResidualFlaw = "heavy-tails"
	LightTails              ResidualFlaw = "light-tails"
	PositiveAutocorrelation ResidualFlaw = "positive-autocorrelation"
	NegativeAutocorrelation ResidualFlaw = "negative-autocorrelation"
	ResidualDrift           ResidualFlaw = "residual-drift"
)

// words returns what the residuals do, to end a conclusion, and what to try, to end a finding.
func (f ResidualFlaw) words() (symptom, advice string) {
	const refit = " Fit the model to these data, with its variance and nugget free."
	switch f {
	case ResidualsTooLarge:
		return "are too large", refit
	case ResidualsTooSmall:
		return "are too small", refit
	case LongUpperTail:
		return "are not normal", " They have a long upper tail: a square root or a logarithm of the values often helps."
	case LongLowerTail:
		return "are not normal", " They have a long lower tail: look for faulty readings, and if you took logarithms, try square roots."
	case HeavyTails:
		return "have heavy tails", " Large errors come more often than the model allows, so its widest intervals are too narrow. " +
			"Look for faulty readings, or scale the values by station or by time."
	case LightTails:
		return "are not normal", " Their tails are too light, as when the values are bounded or take only a few levels."
	case PositiveAutocorrelation:
		return "are correlated in time", " The model forgets too soon: try adding a station term or a second, slower term, or removing a seasonal cycle."
	case NegativeAutocorrelation:
		return "are correlated in time", " The model leans too hard on the past: try a rougher family, a larger nugget or a second, faster term."
	case ResidualDrift:
		return "still travel", " Try a Lagrangian term, or a second one."
	}
	return "", ""
}

// ResidualFinding is the outcome of one check of the residuals.
type ResidualFinding struct {
	Check  string       `json:"check" ts:"'spread' | 'shape' | 'memory' | 'drift'"`
	Passed bool         `json:"passed"`
	Flaw   ResidualFlaw `json:"flaw,omitempty"` // why the check failed
	Text   string       `json:"text"`

	symptom string
}

// residualFinding is a check that passed if the flaw is empty.
func residualFinding(check string, flaw ResidualFlaw, format string, args ...any) ResidualFinding {
	symptom, advice := flaw.words()
	return ResidualFinding{check, flaw == "", flaw, fmt.Sprintf(format, args...) + advice, symptom}
}

// ResidualSpread gives the residuals' root mean square, and the share of them inside 95% intervals.
func ResidualSpread(flaw ResidualFlaw, size, coverage float64) ResidualFinding {
	written := numeral.Decimal(size, 2)
	if size < 0.01 || size >= 1e6 {
		written = fmt.Sprintf("%.2g", size)
	}
	return residualFinding("spread", flaw,
		"The residuals have a root mean square of %s, where 1 is right, and 95%% intervals hold %.1f%% of the readings.", written, 100*coverage)
}

// ResidualShape gives the residuals' skewness and excess kurtosis.
func ResidualShape(flaw ResidualFlaw, skewness, kurtosis float64) ResidualFinding {
	return residualFinding("shape", flaw,
		"Their skewness is %s and their excess kurtosis %s, where a normal has 0.", numeral.Decimal(skewness, 2), numeral.Decimal(kurtosis, 2))
}

// ResidualMemory gives the residuals' strongest autocorrelation.
func ResidualMemory(flaw ResidualFlaw, correlation float64, lag Duration) ResidualFinding {
	f := residualFinding("memory", flaw, "The strongest correlation between a site’s residuals is %s, at %s apart.", numeral.Decimal(correlation, 3), lag)
	if f.Passed {
		f.Text += " That is too little to matter, or within chance."
	}
	return f
}

// ResidualsStill is a test of symmetry that the residuals passed.
func ResidualsStill(p float64) ResidualFinding {
	return residualFinding("drift", "", "No clear drift is left in the residuals (%s).", pValue(p))
}

// ResidualsTravel is a clear drift in the residuals, with the correlation downstream less that upstream.
func ResidualsTravel(flaw ResidualFlaw, p float64, toward string, gap float64) ResidualFinding {
	f := residualFinding("drift", flaw,
		"The residuals still travel %s (%s), with a correlation %s higher downstream than upstream.", toward, pValue(p), numeral.Decimal(gap, 3))
	if f.symptom += " " + toward; f.Passed {
		f.Text += " That is too little to matter."
	}
	return f
}

// ResidualConclusion sums up the checks.
func ResidualConclusion(findings []ResidualFinding) string {
	var symptoms []string
	for _, f := range findings {
		if !f.Passed {
			symptoms = append(symptoms, f.symptom)
		}
	}
	last := len(symptoms) - 1
	if last < 0 {
		return "The residuals look like the plain noise that a right model leaves."
	}
	if last > 0 {
		symptoms = []string{strings.Join(symptoms[:last], ", "), symptoms[last]}
	}
	return "The model misses something: its residuals " + strings.Join(symptoms, " and ") + "."
}

// MemoryUnchecked says that the residuals have no autocorrelation to check.
func MemoryUnchecked() Notice {
	return warning("memory-unchecked", nil, "Memory was not checked, because too few readings follow another at their site.")
}

// DriftUnchecked says why the residuals could not be tested for symmetry.
func DriftUnchecked(why error) Notice {
	return warning("drift-unchecked", Facts{"cause": string(fault.CodeOf(why))}, "Drift was not checked, because %v.", why)
}
