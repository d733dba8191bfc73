package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// newWitness returns the data's own test of symmetry, or nil if they cannot bear it.
func (f *fitter) newWitness() *diagnose.Witness {
	record, err := diagnose.NewRecord(f.Data.Design, f.Data.Columns[0], f.Units, nil)
	if err != nil {
		return nil
	}
	return record.Witness(f.Ctx)
}

// scrutinise holds a result against what the data show without any model.
func (f *fitter) scrutinise(r Result) {
	model, err := covariance.Compile(r.Model, f.Dim)
	if err != nil || f.Err != nil {
		return
	}
	isClear := r.Drift.Status == report.StatusClear
	if f.isSparse(r.Model) {
		gap, unit := f.Data.SiteGap(), f.Units.Length
		f.remarks.Add(report.SparseSites(gap, unit, isClear))
	}
	w := f.witness()
	stationary, err := model.Stationary()
	if w == nil || err != nil {
		return
	}
	switch {
	case !w.Rejected && isClear && !w.IsSample:
		f.remarks.Add(report.DriftUnseenByTest(w.PValue))
	case !w.Rejected:
	case w.IsMissed(w.Expected(stationary)):
		f.remarks.Add(report.MissedAsymmetry(w.Toward, w.PValue, w.Gap, w.Expected(stationary), f.remedies(model)))
	case !isClear:
		f.remarks.Add(report.AsymmetryWithoutDrift(w.Toward, w.PValue, Drifts(f.Terms)))
	case floats.Dot(w.Direction, r.Drift.Velocity) < 0:
		f.remarks.Add(report.DriftAgainstTest(w.Toward, w.PValue))
	}
}

// isSparse reports whether a model's patterns hardly reach from a site to the nearest other.
func (f *fitter) isSparse(model kernels.Model) bool {
	// A Matérn correlation is about 0.13 at its practical range. Patterns that have a trace of the variance link no sites either.
	const atRange, trace = 0.13, 0.03
	gap := f.Data.SiteGap()
	total, reaching, atGap := model.Nugget, 0.0, 0.0
	for _, term := range model.Terms {
		alone, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, f.Dim)
		if total += alone.Variance(); alone.Reaches(0) {
			reaching += alone.Variance()
			atGap += alone.Variance() * alone.Correlation(f.Points[0])(alone.TypicalDirection(0).Times(gap))
		}
	}
	return gap > 0 && reaching > 0 && (atGap < atRange*reaching || atGap < trace*total)
}

// remedies lists what might let a model reproduce an asymmetry, leaving out what it or the data's preparation has already.
func (f *fitter) remedies(model *covariance.Model) (remedies []report.Remedy) {
	has := func(role param.Role) (count int) {
		for _, p := range model.Params {
			if p.Role == role {
				count++
			}
		}
		return count
	}
	for _, c := range []struct {
		remedy report.Remedy
		helps  bool
	}{
		{report.TrySiteMeans, f.keepsSiteMeans()},
		{report.TryFreeVelocity, has(param.Velocity) > 0 && !Drifts(f.Terms)},
		{report.TryCascade, has(param.StillSize) == 0},
		{report.TryStation, hasStations(f.Data.Design) && !f.hasSiteEffect()},
		{report.TrySecondTerm, has(param.Range) == 1},
	} {
		if c.helps {
			remedies = append(remedies, c.remedy)
		}
	}
	return remedies
}

// keepsSiteMeans reports whether the stations' own levels hold a fair share of the variance, and far more than chance gives them.
func (f *fitter) keepsSiteMeans() bool {
	const fairShare, beyondChance = 0.03, 5
	if !hasStations(f.Data.Design) {
		return false
	}
	values, sums := f.Data.Columns[0], make([]float64, len(f.Data.Sites))
	counts, centre, between, total := slices.Clone(sums), floats.Sum(values)/float64(len(values)), 0.0, 0.0
	for i, site := range f.Data.SiteOf {
		sums[site], counts[site], total = sums[site]+values[i]-centre, counts[site]+1, total+math.Pow(values[i]-centre, 2)
	}
	for site, sum := range sums {
		between += sum * sum / counts[site]
	}
	return between > total*max(fairShare, beyondChance*float64(len(sums))/float64(len(values)))
}
