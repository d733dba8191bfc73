package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

// HalfWidth returns the standard deviations on each side of a normal interval with the given probability.
func HalfWidth(level float64) float64 { return math.Sqrt2 * math.Erfinv(level) }

// Scores are averages over some predictions.
type Scores struct {
	RMSE     float64 `json:"rmse"`
	MAE      float64 `json:"mae"`
	CRPS     float64 `json:"crps"`     // the continuous ranked probability score
	Coverage float64 `json:"coverage"` // the share of readings inside their interval
}

// Score compares the model with the naive rule on some predictions.
type Score struct {
	Count    int    `json:"count"`
	Model    Scores `json:"model"`    // on the scale of the data's values
	Baseline Scores `json:"baseline"` // likewise
	// The same in the units from which the data were prepared, so that different recipes can be compared.
	Original OriginalScores `json:"original"`
}

// OriginalScores are in the units from which the data were prepared.
type OriginalScores struct {
	Model    Scores `json:"model"`    // of the expected reading, and of its whole distribution
	Baseline Scores `json:"baseline"` // of another reading, copied as it was measured
}

// Calibration judges the model's intervals of some level. Their coverage may be off by 3 points, which
// hardly matters, or by two binomial standard errors, which chance explains.
func (s Score) Calibration(level float64) report.Calibration {
	switch slack, coverage := max(0.03, 2*math.Sqrt(level*(1-level)/float64(s.Count))), s.Original.Model.Coverage; {
	case coverage > level+slack:
		return report.IntervalsTooWide
	case coverage < level-slack:
		return report.IntervalsTooNarrow
	}
	return report.Calibrated
}

// lossesOf returns what one prediction adds to a tally.
func lossesOf(residual, crps float64, covered bool) Scores {
	s := Scores{RMSE: residual * residual, MAE: math.Abs(residual), CRPS: crps}
	if covered {
		s.Coverage = 1
	}
	return s
}

// normalLosses is lossesOf for a normal prediction, whose interval reaches z standard deviations.
func normalLosses(residual, variance, z float64) Scores {
	return lossesOf(residual, prepare.NormalCRPS(residual, variance), math.Abs(residual) <= z*math.Sqrt(variance))
}

// tally is a Score that holds sums in place of averages, and squared errors in place of their root.
type tally Score

func (t *tally) parts() [4]*Scores {
	return [4]*Scores{&t.Model, &t.Baseline, &t.Original.Model, &t.Original.Baseline}
}

func (t *tally) add(more *tally) {
	t.Count += more.Count
	others := more.parts()
	for i, s := range t.parts() {
		*s = Scores{s.RMSE + others[i].RMSE, s.MAE + others[i].MAE, s.CRPS + others[i].CRPS, s.Coverage + others[i].Coverage}
	}
}

func (t tally) score() Score {
	n := float64(t.Count)
	for _, s := range t.parts() {
		*s = Scores{math.Sqrt(s.RMSE / n), s.MAE / n, s.CRPS / n, s.Coverage / n}
	}
	return Score(t)
}

// score sums up the folds one by one, site by site and all together.
func (o *Outcome) score(k *Kriger, units originals, z float64) {
	var all tally
	bySite := make([]tally, len(k.data.Sites))
	for f := range o.Folds {
		var sum tally
		fold := &o.Folds[f]
		fold.Reading = make([]float64, len(o.Rows))
		// The naive rule has no variance of its own, so it gets its mean squared error in the fold.
		var naiveSquare, copiedSquare float64
		for i, row := range o.Rows {
			naive, copied := k.values[row]-fold.Naive[i], units.values[row]-units.values[fold.copied[i]]
			naiveSquare += naive * naive / float64(len(o.Rows))
			copiedSquare += copied * copied / float64(len(o.Rows))
		}
		for i, row := range o.Rows {
			mean, variance, y := fold.Model.Mean[i], fold.Model.Variance[i], units.values[row]
			fold.Reading[i], _ = units.back.Moments(i, mean, variance)
			lower, upper := units.back.Interval(i, mean, variance, z)
			one := tally{
				Count:    1,
				Model:    normalLosses(k.values[row]-mean, variance, z),
				Baseline: normalLosses(k.values[row]-fold.Naive[i], naiveSquare, z),
				Original: OriginalScores{
					Model:    lossesOf(y-fold.Reading[i], units.back.CRPS(i, mean, variance, y), lower <= y && y <= upper),
					Baseline: normalLosses(y-units.values[fold.copied[i]], copiedSquare, z),
				},
			}
			sum.add(&one)
			bySite[k.siteOf(row)].add(&one)
		}
		fold.Score = sum.score()
		all.add(&sum)
	}
	o.Overall, o.Sites = all.score(), nil
	for site, sum := range bySite {
		if sum.Count > 0 {
			o.Sites = append(o.Sites, SiteScore{k.data.Sites[site], sum.score()})
		}
	}
}
