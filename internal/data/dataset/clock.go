package dataset

import (
	"math"

	"github.com/driftfield/driftfield/internal/design"
)

// Clock counts time in the steps of a record. Monthly, quarterly and yearly data step by the calendar, so their steps differ in length.
type Clock struct {
	Step   float64 // the usual length of a step in units of t, or 0 if there is only one time
	Months int     // the calendar months in a step, or 0 if all steps are equally long

	months   design.Months
	calendar Calendar
}

// Clock returns the clock of a design whose times are in these units.
func (u Units) Clock(d *design.Design) Clock {
	calendar, _ := u.Calendar()
	months := d.Months(u.Date)
	return Clock{d.Step(), months.Step, months, calendar}
}

// Add returns the time that is some steps after another, or before it.
func (c Clock) Add(t float64, steps int) float64 {
	if c.Months == 0 || steps == 0 {
		return t + float64(steps)*c.Step
	}
	return c.calendar.Time(c.months.Date(c.position(t) + float64(steps*c.Months)))
}

// Count returns the steps from one time to another. Between two readings of a regular record it is whole.
func (c Clock) Count(from, to float64) float64 {
	if c.Months == 0 {
		return c.Steps(to - from)
	}
	return (c.position(to) - c.position(from)) / float64(c.Months)
}

// Steps returns a length of time, such as a lag or a horizon, in steps. Any month's length counts as one month.
func (c Clock) Steps(length float64) float64 {
	if c.Step == 0 {
		return 0
	}
	steps, slack := length/c.Step, 1e-9
	if c.Months > 0 {
		step := float64(c.Months) * design.MeanMonth.Seconds()
		steps, slack = length*c.calendar.Unit/step, design.MonthSlack.Seconds()/step
	}
	if whole := math.Round(steps); whole != 0 && math.Abs(steps-whole) <= slack {
		return whole
	}
	return steps
}

func (c Clock) position(t float64) float64 { return c.months.Position(c.calendar.Date(t)) }
