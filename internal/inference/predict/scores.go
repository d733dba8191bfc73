package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// HalfWidth returns the standard deviations on each side of a normal interval with the given probability.
func HalfWidth(level float64) float64 { return math.Sqrt2 * math.Erfinv(level) }

// Scores are averages over some predictions. All but the coverage are on the scale of the data's values.
type Scores struct {
	RMSE     float64 `json:"rmse"`
	MAE      float64 `json:"mae"`
	CRPS     float64 `json:"crps"`     // the continuous ranked probability score
	Coverage float64 `json:"coverage"` // the share of readings inside their interval
}

// add counts one prediction. The CRPS of a normal distribution is
// σ·(s·(2Φ(s) − 1) + 2φ(s) − 1/√π) for an error of s standard deviations.
func (s *Scores) add(residual, variance, z float64) {
	residual, sd := math.Abs(residual), math.Sqrt(variance)
	s.RMSE += residual * residual
	s.MAE += residual
	if scaled := residual / (sd * math.Sqrt2); sd > 0 {
		s.CRPS += residual*math.Erf(scaled) + sd*(math.Sqrt2*math.Exp(-scaled*scaled)-1)/math.SqrtPi
	} else {
		s.CRPS += residual
	}
	if residual <= z*sd {
		s.Coverage++
	}
}

func (s Scores) averaged(count int) Scores {
	n := float64(count)
	return Scores{math.Sqrt(s.RMSE / n), s.MAE / n, s.CRPS / n, s.Coverage / n}
}

// Score compares the model with the naive rule on some predictions.
type Score struct {
	Count    int    `json:"count"`
	Model    Scores `json:"model"`
	Baseline Scores `json:"baseline"`
}

// Calibration judges the model's intervals of some level. Their coverage may be off by 3 points, which
// hardly matters, or by two binomial standard errors, which chance explains.
func (s Score) Calibration(level float64) report.Calibration {
	switch slack := max(0.03, 2*math.Sqrt(level*(1-level)/float64(s.Count))); {
	case s.Model.Coverage > level+slack:
		return report.IntervalsTooWide
	case s.Model.Coverage < level-slack:
		return report.IntervalsTooNarrow
	}
	return report.Calibrated
}

// score sums up the given folds in groups, to which group assigns each row.
func (o Outcome) score(folds []Fold, groups int, group func(row int32) int32) []Score {
	scores := make([]Score, groups)
	for _, f := range folds {
		for i, row := range o.Rows {
			s := &scores[group(row)]
			s.Count++
			s.Model.add(o.kriger.values[row]-f.Model.Mean[i], f.Model.Variance[i], o.z)
			s.Baseline.add(o.kriger.values[row]-f.Naive.Mean[i], f.Naive.Variance[i], o.z)
		}
	}
	for i, s := range scores {
		scores[i] = Score{s.Count, s.Model.averaged(s.Count), s.Baseline.averaged(s.Count)}
	}
	return scores
}

// Overall scores all the predictions of some folds.
func (o Outcome) Overall(folds ...Fold) Score {
	return o.score(folds, 1, func(int32) int32 { return 0 })[0]
}

// BySite scores all the predictions at each site that has any.
func (o Outcome) BySite() (sites []form.Point, scores []Score) {
	all := o.kriger.data.Sites
	for i, s := range o.score(o.Folds, len(all), o.kriger.siteOf) {
		if s.Count > 0 {
			sites, scores = append(sites, all[i]), append(scores, s)
		}
	}
	return sites, scores
}
