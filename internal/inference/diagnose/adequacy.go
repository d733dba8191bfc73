package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
	"github.com/driftfield/driftfield/internal/base/wire"
)

// Adequacy says how far standardised residuals are from independent standard normals.
type Adequacy struct {
	QQ              QQ              `json:"qq"`
	Autocorrelation Autocorrelation `json:"autocorrelation"`
	Symmetry        *Symmetry       `json:"symmetry,omitempty"` // nil where the record is too small to test
	TimeStep        float64         `json:"timeStep"`
	Findings        []Finding       `json:"findings"`
	Adequate        bool            `json:"adequate"`
	Conclusion      string          `json:"conclusion"`
	Warnings        []string        `json:"warnings"`
}

// QQ sets some of the sorted residuals, the extremes among them, beside the normal's quantiles.
type QQ struct {
	Normal wire.Floats `json:"normal"`
	Sample wire.Floats `json:"sample"`
}

// Autocorrelation is that of each site's residuals with its own later ones, pooled over the sites.
// Chance keeps 95% of the values within ±Bound.
type Autocorrelation struct {
	Lag   wire.Floats `json:"lag"`
	Value wire.Floats `json:"value"`
	Bound wire.Floats `json:"bound"`
}

// Finding is the outcome of one check: "spread", "shape", "memory" or "drift". A check fails when the
// departure is both beyond chance and large enough to matter, as a long record shows up every flaw.
type Finding struct {
	Check  string `json:"check"`
	Passed bool   `json:"passed"`
	Text   string `json:"text"`

	flaw       string // for the conclusion
	overshoots bool   // the residuals are negatively correlated in time
}

const (
	z95 = 1.959963984540054
	// beyondChance is the number of standard errors that a check allows.
	beyondChance = 3.3
)

// Adequacy judges a record of standardised residuals.
func (r *Record) Adequacy(ctx context.Context) (Adequacy, error) {
	sorted := make([]float64, len(r.readings))
	for i, x := range r.readings {
		sorted[i] = x.value + r.centre
	}
	slices.Sort(sorted)
	a := Adequacy{QQ: quantiles(sorted), Autocorrelation: r.table().autocorrelation(), TimeStep: r.step, Warnings: r.warnings()}
	a.Findings = []Finding{checkSpread(sorted), r.checkShape()}
	if len(a.Autocorrelation.Lag) > 0 {
		a.Findings = append(a.Findings, r.checkMemory(a.Autocorrelation))
	} else {
		a.Warnings = append(a.Warnings, "Memory was not checked, because too few readings follow another at their site.")
	}
	if test, err := r.SymmetryTest(ctx, 1); err == nil {
		a.Symmetry, a.Findings = &test, append(a.Findings, checkDrift(test))
	} else {
		a.Warnings = append(a.Warnings, fmt.Sprintf("Drift was not checked, because %v.", err))
	}
	var flaws []string
	for _, f := range a.Findings {
		if !f.Passed {
			flaws = append(flaws, f.flaw)
		}
	}
	a.Conclusion = "The residuals look like the plain noise that a right model leaves."
	if a.Adequate = flaws == nil; !a.Adequate {
		last := len(flaws) - 1
		if last > 0 {
			flaws = []string{strings.Join(flaws[:last], ", "), flaws[last]}
		}
		a.Conclusion = "The model misses something: its residuals " + strings.Join(flaws, " and ") + "."
	}
	return a, ctx.Err()
}

// leansOnThePast reports whether the memory check failed by a negative correlation.
func (a Adequacy) leansOnThePast() bool {
	return slices.ContainsFunc(a.Findings, func(f Finding) bool { return f.overshoots })
}

// quantiles thins the sorted values to those at least 0.04 apart on the normal's axis.
func quantiles(sorted []float64) (qq QQ) {
	last := math.Inf(-1)
	for i, value := range sorted {
		if normal := normalQuantile((float64(i) + 0.5) / float64(len(sorted))); normal >= last+0.04 || i == len(sorted)-1 {
			qq.Normal, qq.Sample, last = append(qq.Normal, normal), append(qq.Sample, value), normal
		}
	}
	return qq
}

// autocorrelation leaves each site's mean in, since an offset that lasts is memory too. The sum of an
// entry's residuals, over the root of their number, is again a standard normal.
func (t *table) autocorrelation() (a Autocorrelation) {
	const lags, fewestPairs = 12, 10
	var pairs [lags + 1]struct{ product, early, late, count float64 }
	value := func(e *entry) float64 { return (e.mean + t.centre) * math.Sqrt(float64(e.count)) }
	for _, entries := range t.bySite {
		for i, early := range entries {
			for _, late := range entries[i+1 : min(i+1+lags, len(entries))] {
				if lag := t.frames[late.frame].tick - t.frames[early.frame].tick; lag <= lags {
					x, y, p := value(early), value(late), &pairs[lag]
					p.product, p.early, p.late, p.count = p.product+x*y, p.early+x*x, p.late+y*y, p.count+1
				}
			}
		}
	}
	for lag, p := range pairs {
		if p.count >= fewestPairs && p.early*p.late > 0 {
			a.Lag, a.Value = append(a.Lag, float64(lag)), append(a.Value, p.product/math.Sqrt(p.early*p.late))
			a.Bound = append(a.Bound, z95/math.Sqrt(p.count))
		}
	}
	return a
}

func checkSpread(residuals []float64) Finding {
	var square, covered mean
	for _, x := range residuals {
		if square.add(x * x); math.Abs(x) <= z95 {
			covered.sum++
		}
	}
	size := math.Sqrt(square.value())
	f := Finding{Check: "spread", Passed: math.Abs(size-1) <= max(0.1, beyondChance/math.Sqrt(2*square.count))}
	written := numeral.Decimal(size, 2)
	if size < 0.01 || size >= 1e6 {
		written = fmt.Sprintf("%.2g", size)
	}
	f.Text = fmt.Sprintf("The residuals have a root mean square of %s, where 1 is right, and 95%% intervals hold %.1f%% of the readings.",
		written, 100*covered.sum/square.count)
	if !f.Passed {
		f.flaw = map[bool]string{true: "are too large", false: "are too small"}[size > 1]
		f.Text += " Fit the model to these data, with its variance and nugget free."
	}
	return f
}

func (r *Record) checkShape() Finding {
	var third, fourth mean
	for _, x := range r.readings {
		z := x.value / math.Sqrt(r.variance)
		third.add(z * z * z)
		fourth.add(z*z*z*z - 3)
	}
	skewed := math.Abs(third.value()) > max(0.5, beyondChance*math.Sqrt(6/third.count))
	heavy := math.Abs(fourth.value()) > max(1, beyondChance*math.Sqrt(24/fourth.count))
	f := Finding{Check: "shape", Passed: !skewed && !heavy, flaw: "are not normal"}
	f.Text = fmt.Sprintf("Their skewness is %s and their excess kurtosis %s, where a normal has 0.", numeral.Decimal(third.value(), 2), numeral.Decimal(fourth.value(), 2))
	switch {
	case skewed && third.sum > 0:
		f.Text += " They have a long upper tail: a square root or a logarithm of the values often helps."
	case skewed:
		f.Text += " They have a long lower tail: look for faulty readings, and if you took logarithms, try square roots."
	case heavy && fourth.sum > 0:
		f.flaw = "have heavy tails"
		f.Text += " Large surprises come more often than the model allows, so its widest intervals are too narrow. " +
			"Look for faulty readings, or scale the values by station or by time."
	case heavy:
		f.Text += " Their tails are too light, as when the values are bounded or take only a few levels."
	}
	return f
}

func (r *Record) checkMemory(a Autocorrelation) Finding {
	worst, excess := 0, 0.0
	for i, value := range a.Value {
		if ratio := math.Abs(value) / max(0.05, a.Bound[i]*beyondChance/z95); ratio > excess {
			worst, excess = i, ratio
		}
	}
	f := Finding{Check: "memory", Passed: excess <= 1, flaw: "are correlated in time"}
	f.Text = fmt.Sprintf("The strongest correlation between a site’s residuals is %s, at %s apart.", numeral.Decimal(a.Value[worst], 3), r.duration(int(a.Lag[worst])))
	switch {
	case f.Passed:
		f.Text += " That is too little to matter, or within chance."
	case a.Value[worst] > 0:
		f.Text += " The model forgets too soon: try adding a station term or a second, slower term, or removing a seasonal cycle."
	default:
		f.overshoots = true
		f.Text += " The model leans too hard on the past: try a rougher family, a larger nugget or a second, faster term."
	}
	return f
}

func checkDrift(s Symmetry) Finding {
	gap := s.Downstream - s.Upstream
	f := Finding{Check: "drift", Passed: s.PValue >= 0.01 || gap < 0.02, flaw: "still travel " + s.Toward}
	f.Text = fmt.Sprintf("The residuals still travel %s (%s), with a correlation %s higher downstream than upstream.", s.Toward, pInWords(s.PValue), numeral.Decimal(gap, 3))
	switch {
	case s.PValue >= 0.01:
		f.Text = fmt.Sprintf("No clear drift is left in the residuals (%s).", pInWords(s.PValue))
	case f.Passed:
		f.Text += " That is too little to matter."
	default:
		f.Text += " Try a Lagrangian term, or a second one."
	}
	return f
}
