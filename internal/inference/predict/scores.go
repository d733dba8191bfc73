package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// HalfWidth returns the standard deviations on each side of a normal interval with the given probability.
func HalfWidth(level float64) float64 { return math.Sqrt2 * math.Erfinv(level) }

// Scores are averages over some predictions. All but the coverage are in the values' unit.
type Scores struct {
	RMSE     float64 `json:"rmse"`
	MAE      float64 `json:"mae"`
	CRPS     float64 `json:"crps"`
	Coverage float64 `json:"coverage"`
}

// add counts one prediction. The CRPS of a normal distribution is
// σ·(s·(2Φ(s) − 1) + 2φ(s) − 1/√π) for an error of s standard deviations.
func (s *Scores) add(miss, variance, z float64) {
	miss, sd := math.Abs(miss), math.Sqrt(variance)
	s.RMSE += miss * miss
	s.MAE += miss
	if scaled := miss / (sd * math.Sqrt2); sd > 0 {
		s.CRPS += miss*math.Erf(scaled) + sd*(math.Sqrt2*math.Exp(-scaled*scaled)-1)/math.SqrtPi
	} else {
		s.CRPS += miss
	}
	if miss <= z*sd {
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
