package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

func normalBelow(z float64) float64   { return math.Erfc(-z/math.Sqrt2) / 2 }
func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }

// NormalQuantile returns the value that a standard normal variable stays below with some probability.
func NormalQuantile(probability float64) float64 { return HalfWidth(2*probability - 1) }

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

	// The share of the readings in each tenth of their predicted distribution, which is 0.1 if the model is calibrated.
	// A censored reading is spread evenly over the part that it could be in. Stations have none.
	PIT    []float64 `json:"pit,omitempty"`
	Events []Event   `json:"events,omitempty"` // one for each threshold
}

// OriginalScores are in the units from which the data were prepared.
type OriginalScores struct {
	Model    Scores `json:"model"`    // of the expected reading, and of its whole distribution
	Baseline Scores `json:"baseline"` // of another reading, copied as it was measured

	Climatology Scores  `json:"climatology"`         // of the distribution of the data's readings
	Advection   *Scores `json:"advection,omitempty"` // for forecasts on a grid: of the last image, moved on at one velocity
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

// lossesOf returns what one prediction adds to a tally: its squared error stands in the place of the RMSE.
func lossesOf(residual, crps, covered float64) Scores {
	return Scores{RMSE: residual * residual, MAE: math.Abs(residual), CRPS: crps, Coverage: covered}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// normalLosses is lossesOf for a normal prediction, whose interval reaches z standard deviations.
func normalLosses(residual, variance, z float64) Scores {
	return lossesOf(residual, prepare.NormalCRPS(residual, variance), indicator(math.Abs(residual) <= z*math.Sqrt(variance)))
}

// censoredMean returns the mean of the greater of a limit and a normal variable.
func censoredMean(limit, mean, variance float64) float64 {
	if variance == 0 {
		return max(limit, mean)
	}
	z := (limit - mean) / math.Sqrt(variance)
	return limit + math.Sqrt(variance)*(normalDensity(z)-z*normalBelow(-z))
}

// censoredLosses scores a reading y against the greater of a limit and a normal variable.
func censoredLosses(y, limit, mean, variance, covered float64) Scores {
	residual, sd := y-censoredMean(limit, mean, variance), math.Sqrt(variance)
	if sd == 0 {
		return lossesOf(residual, math.Abs(residual), covered)
	}
	lost, _ := prepare.SquaredBelow((limit - mean) / sd)
	return lossesOf(residual, max(prepare.NormalCRPS(y-mean, variance)-sd*lost, 0), covered)
}

// rank is where a reading lies in its predicted distribution: the chances of a smaller one, and of one at most as large.
// They differ if many readings share its value.
type rank struct{ below, atMost float64 }

// within returns the share of a rank that lies above one probability and up to another.
func (r rank) within(low, high float64) float64 {
	if width := r.atMost - r.below; width > 1e-9 {
		return max(min(r.atMost, high)-max(r.below, low), 0) / width
	}
	return indicator((low < r.atMost || low == 0) && r.atMost <= high)
}

func (r rank) covered(level float64) float64 { return r.within((1-level)/2, (1+level)/2) }

// The forecasts that are scored in the original units.
const (
	byModel = iota
	byBaseline
	byClimatology
	byAdvection
	forecasters
)

// verdict is how one reading was predicted.
type verdict struct {
	model, baseline Scores // on the prepared scale
	original        [forecasters]Scores
	rank            rank
	events          []trial
}

// tally sums verdicts.
type tally struct {
	count           int
	model, baseline Scores
	original        [forecasters]Scores
	pit             [bins]float64
	events          []eventTally
}

func (s *Scores) add(more Scores) {
	*s = Scores{s.RMSE + more.RMSE, s.MAE + more.MAE, s.CRPS + more.CRPS, s.Coverage + more.Coverage}
}

func (t *tally) add(v *verdict) {
	if t.count++; t.events == nil {
		t.events = make([]eventTally, len(v.events))
	}
	t.model.add(v.model)
	t.baseline.add(v.baseline)
	for f, losses := range v.original {
		t.original[f].add(losses)
	}
	for bin := max(binOf(v.rank.below)-1, 0); bin <= binOf(v.rank.atMost); bin++ {
		t.pit[bin] += v.rank.within(float64(bin)/bins, float64(bin+1)/bins)
	}
	for k, trial := range v.events {
		t.events[k].add(trial)
	}
}

// score averages the sums. A brief score has no diagrams.
func (t *tally) score(thresholds []float64, advected, brief bool) Score {
	n := float64(t.count)
	mean := func(s Scores) Scores { return Scores{math.Sqrt(s.RMSE / n), s.MAE / n, s.CRPS / n, s.Coverage / n} }
	s := Score{Count: t.count, Model: mean(t.model), Baseline: mean(t.baseline), Original: OriginalScores{
		Model: mean(t.original[byModel]), Baseline: mean(t.original[byBaseline]), Climatology: mean(t.original[byClimatology]),
	}}
	if advected {
		s.Original.Advection = new(mean(t.original[byAdvection]))
	}
	for bin := 0; bin < bins && !brief; bin++ {
		s.PIT = append(s.PIT, t.pit[bin]/n)
	}
	for k, threshold := range thresholds {
		s.Events = append(s.Events, t.events[k].event(threshold, n, advected, brief))
	}
	return s
}
