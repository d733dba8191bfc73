package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
)

// bins is the number of equal parts into which a PIT histogram and a reliability diagram cut the probabilities.
const bins = 10

func binOf(probability float64) int {
	if !(probability > 0) {
		return 0
	}
	return min(int(probability*bins), bins-1)
}

// Event verifies the chances that readings are above a threshold.
type Event struct {
	Threshold   float64       `json:"threshold"`
	Frequency   float64       `json:"frequency"`  // the share of the readings that are above it
	MeanChance  float64       `json:"meanChance"` // the mean of the chances that the model gave
	Brier       Brier         `json:"brier"`
	Skill       Skill         `json:"skill"`
	Reliability []Reliability `json:"reliability,omitempty"` // for each tenth of the chances that was ever given; stations have none
	Text        string        `json:"text,omitempty"`        // the same in words
}

// Brier is the mean squared difference between a chance and its outcome, which is 0 or 1. A rule that copies a reading gives chances of 0 and 1.
type Brier struct {
	Model       float64  `json:"model"`
	Baseline    float64  `json:"baseline"`
	Climatology float64  `json:"climatology"`
	Advection   *float64 `json:"advection,omitempty"`
}

// Skill is 1 less the ratio of the model's Brier score to another's. It is left out where that is 0.
type Skill struct {
	Baseline    *float64 `json:"baseline,omitempty"`
	Climatology *float64 `json:"climatology,omitempty"`
	Advection   *float64 `json:"advection,omitempty"`
}

// Reliability is one point of a reliability diagram.
type Reliability struct {
	Chance    float64 `json:"chance"`    // the mean of the chances in a bin
	Frequency float64 `json:"frequency"` // how often the event then happened
	Count     int     `json:"count"`
	Lower     float64 `json:"lower"` // of Wilson's 95% interval for the frequency, which takes the readings as independent
	Upper     float64 `json:"upper"`
}

// trial is the chances that one reading is above a threshold, and whether it is.
type trial struct {
	chances [forecasters]float64
	outcome float64
}

type eventTally struct {
	brier [forecasters]float64
	bins  [bins]struct{ count, chances, outcomes float64 }
}

func (t *eventTally) add(one trial) {
	for f, chance := range one.chances {
		t.brier[f] += (chance - one.outcome) * (chance - one.outcome)
	}
	bin := &t.bins[binOf(one.chances[byModel])]
	bin.count, bin.chances, bin.outcomes = bin.count+1, bin.chances+one.chances[byModel], bin.outcomes+one.outcome
}

func (t *eventTally) event(threshold, n float64, advected, brief bool) Event {
	skill := func(against int) *float64 {
		if t.brier[against] == 0 {
			return nil
		}
		return new(1 - t.brier[byModel]/t.brier[against])
	}
	e := Event{
		Threshold: threshold, Skill: Skill{Baseline: skill(byBaseline), Climatology: skill(byClimatology)},
		Brier: Brier{Model: t.brier[byModel] / n, Baseline: t.brier[byBaseline] / n, Climatology: t.brier[byClimatology] / n},
	}
	if advected {
		e.Brier.Advection, e.Skill.Advection = new(t.brier[byAdvection]/n), skill(byAdvection)
	}
	for _, bin := range t.bins {
		if e.Frequency, e.MeanChance = e.Frequency+bin.outcomes/n, e.MeanChance+bin.chances/n; bin.count > 0 && !brief {
			const z = 1.959964
			p, total := bin.outcomes/bin.count, bin.count+z*z
			centre, half := (bin.outcomes+z*z/2)/total, z*math.Sqrt(bin.count*p*(1-p)+z*z/4)/total
			e.Reliability = append(e.Reliability, Reliability{bin.chances / bin.count, p, int(bin.count), max(centre-half, 0), min(centre+half, 1)})
		}
	}
	return e
}

// Shape judges the PIT histogram by its slope and its curvature, each scaled to have the variance 1/count under a calibrated model.
// The larger counts if it is beyond three standard errors, and moves the outer bins by about a quarter of their height.
func (s Score) Shape() report.PITShape {
	var slope, curvature float64
	for bin, share := range s.PIT {
		x := (float64(bin) - (bins-1)/2.0) / math.Sqrt((bins*bins-1)/12.0)
		slope, curvature = slope+share*x, curvature+share*(x*x-1)/math.Sqrt(0.8*(bins*bins-4)/(bins*bins-1))
	}
	switch largest := max(math.Abs(slope), math.Abs(curvature)); {
	case largest < max(0.15, 3/math.Sqrt(float64(s.Count))):
		return report.PITFlat
	case largest == slope:
		return report.PITRising
	case largest == -slope:
		return report.PITFalling
	case largest == curvature:
		return report.PITHollow
	}
	return report.PITHumped
}
