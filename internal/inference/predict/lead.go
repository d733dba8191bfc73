package predict

import (
	"strconv"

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
