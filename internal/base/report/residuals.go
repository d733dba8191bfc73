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

// symptom returns what the residuals do, to end a conclusion.
func (f ResidualFlaw) symptom() string {
	switch f {
	case ResidualsTooLarge:
		return "are too large"
	case ResidualsTooSmall:
		return "are too small"
	case LongUpperTail, LongLowerTail, LightTails:
		return "are not normal"
	case HeavyTails:
		return "have heavy tails"
	case PositiveAutocorrelation, NegativeAutocorrelation:
		return "are correlated in time"
	case ResidualDrift:
		return "still travel"
	}
	return ""
}

// Tried is what the recipe and the model already have, and advice must not suggest again.
type Tried struct {
	Transform                   string
	Scaled, Cycles, StationTerm bool
}

// Advise ends the text of a failed check with what to try.
func (f *ResidualFinding) Advise(tried Tried) {
	switch f.Flaw {
	case ResidualsTooLarge, ResidualsTooSmall:
		f.Text += " Fit the model to these data, with its variance and nugget free."
	case LongUpperTail:
		f.Text += " They have a long upper tail" + tried.forUpperTail()
	case LongLowerTail:
		f.Text += " They have a long lower tail: look for faulty readings" + tried.forLowerTail()
	case HeavyTails:
		f.Text += " Large errors come more often than the model allows, so its widest intervals are too narrow. Look for faulty readings"
		if !tried.Scaled {
			f.Text += ", or scale the values by station or by time"
		}
		f.Text += "."
	case LightTails:
		f.Text += " Their tails are too light, as when the values are bounded or take only a few levels."
	case PositiveAutocorrelation:
		f.Text += " The model forgets too soon: try adding "
		if !tried.StationTerm {
			f.Text += "a station term or "
		}
		if f.Text += "another, slower term"; !tried.Cycles {
			f.Text += ", or removing a seasonal cycle"
		}
		f.Text += "."
	case NegativeAutocorrelation:
		f.Text += " The model leans too hard on the past: try a rougher family, a larger nugget or a second, faster term."
	case ResidualDrift:
		f.Text += " Try a Lagrangian term, or a second one."
	}
}

func (t Tried) forUpperTail() string {
	switch name := transformName(t.Transform); {
	case name == "":
		return ": a square root or a logarithm of the values often helps."
	case t.Transform == "log":
		return ", even after the logarithm: look for faulty readings, or a heap of readings at 0."
	default:
		return ", even after the " + name + ": try a logarithm, with an offset if some values are 0."
	}
}

func (t Tried) forLowerTail() string {
	switch name := transformName(t.Transform); {
	case name == "":
		return "."
	case t.Transform == "log":
		return ", or try a square root in place of the logarithm."
	default:
		return ", or try the values without the " + name + "."
	}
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
	return ResidualFinding{check, flaw == "", flaw, fmt.Sprintf(format, args...), flaw.symptom()}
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
