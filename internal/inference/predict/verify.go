package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/data/prepare"
)

// verifier judges the predictions of a cross-validation.
type verifier struct {
	*Kriger
	Validation
	units    originals
	climates []*climate // by site
	z        float64    // the half-width of a normal interval
	// ceiling is the greatest limit of the censored readings, where no recipe tells the limit of each. Otherwise it is −∞.
	ceiling float64
}

// score sums up the folds one by one, site by site and all together.
func (o *Outcome) score(k *Kriger, validation Validation, units originals) {
	v := verifier{k, validation, units, k.climates(units.values, len(validation.Horizons) > 0), HalfWidth(validation.Level), math.Inf(-1)}
	for i, censored := range k.solver.censored {
		if censored && math.IsInf(units.back.Limit(0), -1) {
			v.ceiling = max(v.ceiling, k.values[k.row[i]])
		}
	}
	var all tally
	bySite, advected := map[int32]*tally{}, o.Folds[0].advected != nil
	for f := range o.Folds {
		var sum tally
		v.judge(&o.Folds[f], o.Rows, func(site int32, one *verdict) {
			if bySite[site] == nil {
				bySite[site] = new(tally)
			}
			sum.add(one)
			all.add(one)
			bySite[site].add(one)
		})
		o.Folds[f].Score = sum.score(v.Thresholds, advected, false)
	}
	o.Overall, o.Sites = all.score(v.Thresholds, advected, false), nil
	for site, place := range k.data.Sites {
		if sum := bySite[int32(site)]; sum != nil {
			o.Sites = append(o.Sites, SiteScore{place, sum.score(v.Thresholds, advected, true)})
		}
	}
}

// judge passes on the verdict on each row of a fold, and fills in the fold's predictions in the original units.
func (v verifier) judge(fold *Fold, rows []int32, visit func(site int32, one *verdict)) {
	fold.Reading, fold.Exceedance = make([]float64, len(rows)), make([][]float64, len(v.Thresholds))
	// A rule that copies has no variance of its own, so it gets its mean squared error in the fold.
	values, copies := v.units.values, [forecasters][]int32{byBaseline: fold.copied, byAdvection: fold.advected}
	var naiveSquare float64
	var squares [forecasters]float64
	for i, row := range rows {
		naiveSquare += (v.values[row] - fold.Naive[i]) * (v.values[row] - fold.Naive[i]) / float64(len(rows))
		for f, copied := range copies {
			if copied != nil {
				squares[f] += (values[row] - values[copied[i]]) * (values[row] - values[copied[i]]) / float64(len(rows))
			}
		}
	}
	one := verdict{events: make([]trial, len(v.Thresholds))}
	for i, row := range rows {
		y, mean, variance, climate := values[row], fold.Model.Mean[i], fold.Model.Variance[i], v.climates[v.siteOf(row)]
		fold.Reading[i] = v.judgeModel(&one, i, row, mean, variance)
		one.baseline, one.original[byClimatology] = normalLosses(v.values[row]-fold.Naive[i], naiveSquare, v.z), climate.losses(y, v.Level)
		for k, threshold := range v.Thresholds {
			chance := v.units.back.Exceedance(i, mean, variance, threshold)
			fold.Exceedance[k] = append(fold.Exceedance[k], chance)
			one.events[k] = trial{[forecasters]float64{byModel: chance, byClimatology: climate.exceedance(threshold)}, indicator(y > threshold)}
		}
		for f, copied := range copies {
			if copied == nil {
				continue
			}
			one.original[f] = normalLosses(y-values[copied[i]], squares[f], v.z)
			for k, threshold := range v.Thresholds {
				one.events[k].chances[f] = indicator(values[copied[i]] > threshold)
			}
		}
		visit(v.siteOf(row), &one)
	}
}

// judgeModel scores the model's normal prediction of a row, which is the ith to be scored, and returns the expected reading.
func (v verifier) judgeModel(one *verdict, i int, row int32, mean, variance float64) (expected float64) {
	back, y, prepared := v.units.back, v.units.values[row], v.values[row]
	censored := v.solver.censored != nil && v.solver.censored[v.position[row]]
	one.rank = rankOf(back, i, mean, variance, y, censored)
	lower, upper := back.Interval(i, mean, variance, v.z)
	covered := indicator(lower <= y && y <= upper)
	if censored { // an interval that starts at the floor would hold them all, whatever its level
		covered = one.rank.covered(v.Level)
	}
	limit := min(max(back.Limit(i), v.ceiling), prepared)
	if one.model = normalLosses(prepared-mean, variance, v.z); !math.IsInf(limit, -1) {
		one.model = censoredLosses(prepared, limit, mean, variance, covered)
	}
	if !math.IsInf(v.ceiling, -1) {
		one.original[byModel] = one.model
		return censoredMean(limit, mean, variance)
	}
	expected, _ = back.Moments(i, mean, variance)
	one.original[byModel] = lossesOf(y-expected, back.CRPS(i, mean, variance, y), covered)
	return expected
}

// rankOf is the probability integral transform of an original value y at point i.
func rankOf(back prepare.Restoration, i int, mean, variance, y float64, censored bool) rank {
	atMost := 1 - back.Exceedance(i, mean, variance, y)
	switch {
	case censored && !math.IsInf(back.Limit(i), -1):
		return rank{0, 1 - back.Exceedance(i, mean, variance, back.Value(i, math.Inf(-1)))}
	case censored || y <= back.Value(i, math.Inf(-1)): // a root has many zeros too
		return rank{0, atMost}
	}
	return rank{atMost, atMost}
}
