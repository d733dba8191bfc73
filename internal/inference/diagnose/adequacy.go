package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
)

// Adequacy says how far standardised residuals are from independent standard normals.
type Adequacy struct {
	QQ              QQ              `json:"qq"`
	Autocorrelation Autocorrelation `json:"autocorrelation"`
	Symmetry        *Symmetry       `json:"symmetry,omitempty"` // the test of the residuals, unless the record is too small
	// A check fails when the departure is both beyond chance and large enough to matter, as a long record shows up every flaw.
	Findings   []report.ResidualFinding `json:"findings"`
	Adequate   bool                     `json:"adequate"` // whether every check passed
	Conclusion string                   `json:"conclusion"`
	Diagnostic
}

// QQ sets some of the sorted residuals, the extremes among them, beside the normal's quantiles.
type QQ struct {
	Normal wire.Floats `json:"normal"`
	Sample wire.Floats `json:"sample"`
}

// Autocorrelation is that of each site's residuals with its own later ones, pooled over the sites.
// Chance keeps 95% of the values within ±bound.
type Autocorrelation struct {
	Lag   wire.Floats `json:"lag"`
	Value wire.Floats `json:"value"`
	Bound wire.Floats `json:"bound"`
}

const (
	z95 = 1.959963984540054
	// beyondChance is the number of standard errors that a check allows.
	beyondChance = 3.3
)

// Adequacy judges a record of standardised residuals, and uses it up. Its advice leaves out what has been tried.
func (r *Record) Adequacy(ctx context.Context, tried report.Tried) (Adequacy, error) {
	r.spent = true
	values := make([]float64, len(r.readings))
	for i, x := range r.readings {
		values[i] = x.value
	}
	test, untested := r.SymmetryTest(ctx, 1)
	for i, value := range values { // the test left its scores in their place
		r.readings[i].value, values[i] = value, value+r.centre
	}
	slices.Sort(values)
	a := Adequacy{QQ: quantiles(values), Findings: []report.ResidualFinding{checkSpread(values), r.checkShape()}, Diagnostic: r.diagnostic()}
	if a.Autocorrelation = r.table().autocorrelation(); len(a.Autocorrelation.Lag) > 0 {
		a.Findings = append(a.Findings, r.checkMemory(a.Autocorrelation))
	} else {
		a.Add(report.MemoryUnchecked())
	}
	if test.mirror = nil; untested == nil {
		a.Symmetry, a.Findings = &test, append(a.Findings, checkDrift(test))
	} else {
		a.Add(report.DriftUnchecked(untested))
	}
	for i := range a.Findings {
		a.Findings[i].Advise(tried)
	}
	a.Adequate = !slices.ContainsFunc(a.Findings, func(f report.ResidualFinding) bool { return !f.Passed })
	a.Conclusion = report.ResidualConclusion(a.Findings)
	return a, ctx.Err()
}

func (a Adequacy) has(flaw report.ResidualFlaw) bool {
	return slices.ContainsFunc(a.Findings, func(f report.ResidualFinding) bool { return f.Flaw == flaw })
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

// beyond returns the flaw of a departure that lies below −limit or above limit, and otherwise none.
func beyond(departure, limit float64, below, above report.ResidualFlaw) report.ResidualFlaw {
	switch {
	case departure < -limit:
		return below
	case departure > limit:
		return above
	}
	return ""
}

func checkSpread(residuals []float64) report.ResidualFinding {
	var square, covered mean
	for _, x := range residuals {
		if square.add(x * x); math.Abs(x) <= z95 {
			covered.sum++
		}
	}
	size := math.Sqrt(square.value())
	flaw := beyond(size-1, max(0.1, beyondChance/math.Sqrt(2*square.count)), report.ResidualsTooSmall, report.ResidualsTooLarge)
	return report.ResidualSpread(flaw, size, covered.sum/square.count)
}

func (r *Record) checkShape() report.ResidualFinding {
	var third, fourth mean
	for _, x := range r.readings {
		z := x.value / math.Sqrt(r.variance)
		third.add(z * z * z)
		fourth.add(z*z*z*z - 3)
	}
	skew := beyond(third.value(), max(0.5, beyondChance*math.Sqrt(6/third.count)), report.LongLowerTail, report.LongUpperTail)
	tails := beyond(fourth.value(), max(1, beyondChance*math.Sqrt(24/fourth.count)), report.LightTails, report.HeavyTails)
	return report.ResidualShape(cmp.Or(skew, tails), third.value(), fourth.value())
}

func (r *Record) checkMemory(a Autocorrelation) report.ResidualFinding {
	worst, excess := 0, 0.0
	for i, value := range a.Value {
		if ratio := value / max(0.05, a.Bound[i]*beyondChance/z95); math.Abs(ratio) > math.Abs(excess) {
			worst, excess = i, ratio
		}
	}
	flaw := beyond(excess, 1, report.NegativeAutocorrelation, report.PositiveAutocorrelation)
	return report.ResidualMemory(flaw, a.Value[worst], r.duration(int(a.Lag[worst])))
}

func checkDrift(s Symmetry) report.ResidualFinding {
	if s.PValue >= 0.01 {
		return report.ResidualsStill(s.PValue)
	}
	gap := s.Downstream - s.Upstream
	return report.ResidualsTravel(beyond(gap, 0.02, "", report.ResidualDrift), s.PValue, s.Toward, gap)
}
