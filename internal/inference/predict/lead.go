package predict

import (
	"math"
	"strconv"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// Lead returns how far a forecast looks when it is asked for one step ahead, and 0 if the data
// have one time. That is the design's step. In a continuous record a step would be too short to
// show anything, so the lead is a fiftieth of the record, to one digit.
func Lead(d *design.Design) float64 {
	if !d.IsContinuous() {
		return d.Step()
	}
	round, _ := strconv.ParseFloat(strconv.FormatFloat(d.Size.T/50, 'e', 0, 64), 64)
	return round
}

// ClockOf returns the clock by which a forecast steps: the calendar's for monthly and yearly data, and otherwise the lead.
func ClockOf(d *design.Design, units dataset.Units) dataset.Clock {
	if clock := units.Clock(d); clock.Months > 0 {
		return clock
	}
	return dataset.Clock{Step: Lead(d)}
}

// Months returns the calendar months that a length of time stands for, and 0 unless it is a whole number of calendar steps.
func Months(clock dataset.Clock, length float64) int {
	if steps := clock.Steps(length); clock.Months > 0 && steps == math.Round(steps) && steps < 1e6 {
		return int(steps) * clock.Months
	}
	return 0
}
