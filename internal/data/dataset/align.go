package dataset

import (
	"math"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
)

// AlignTimes moves stamps that just miss a regular beat onto it, so that the record is the panel that it was meant to be.
// It gives the data a copy of their times, and returns a notice if it moved any. The calendar is nil for plain numbers.
//
// Two readings of one place never come to share a time: the one that is further from the beat stays where it is.
func (d *Data) AlignTimes(p design.Places, c *Calendar) []report.Notice {
	due, step := d.dueTimes(p, c)
	if due == nil {
		return nil
	}
	aligned := slices.Clone(d.T)
	moved, crowded, furthest := 0, 0, 0.0
	for _, rows := range p.Rows() {
		nearest := map[float64]float64{} // the place's nearest stamp to each time on the beat
		for _, row := range rows {
			t, to := d.T[row], due[row]
			if other, taken := nearest[to]; !taken || math.Abs(t-to) < math.Abs(other-to) || math.Abs(t-to) == math.Abs(other-to) && t < other {
				nearest[to] = t
			}
		}
		for _, row := range rows {
			if t, to := d.T[row], due[row]; nearest[to] != t {
				crowded++
			} else if aligned[row] = to; math.Abs(t-to) > 1e-9*step {
				moved, furthest = moved+1, max(furthest, math.Abs(t-to))
			}
		}
	}
	if moved == 0 || crowded > d.Len()/20 {
		return nil
	}
	d.T = aligned
	if c == nil {
		return []report.Notice{report.TimesAligned(moved, furthest, step, false)}
	}
	return []report.Notice{report.TimesAligned(moved, furthest*c.Unit, step*c.Unit, true)}
}

// AlignBareTimes is [Data.AlignTimes] for valid arrays that were not read from a file. Reading has settled the times of the others.
func (e *Exchange) AlignBareTimes() []report.Notice {
	d := e.Data()
	c, dated := e.Units.Calendar()
	if e.Columns.Time != "" || d.ValidatePoints("data") != nil || design.IsEven(design.DistinctTimes(d.T), false) {
		return nil
	}
	calendar := &c
	if !dated {
		calendar = nil
	}
	notices := d.AlignTimes(d.Places(), calendar)
	e.T = d.T
	return notices
}

// dueTimes returns the time on the beat that each stamp stands for, which for a stray one is its own, or nil if there is no beat.
func (d *Data) dueTimes(p design.Places, c *Calendar) (due []float64, step float64) {
	wait, scale := p.UsualWait(d.T), Calendar{Unit: 1}
	if c != nil {
		scale = *c
	}
	if c != nil && wait*c.Unit > (design.MeanMonth-design.MonthSlack).Seconds() {
		layout := design.New(d.Points(), d.Dim())
		if months := layout.Months(func(t float64) (time.Time, bool) { return c.Date(t), true }); months.Step > 0 {
			return d.dueMonths(months, *c, layout.Times), wait
		}
	}
	due = d.T
	if scale != (Calendar{Unit: 1}) {
		due = make([]float64, d.Len())
		for i, t := range d.T {
			due[i] = math.Round(1e4*(scale.Origin+t*scale.Unit)) / 1e4
		}
	}
	beat, ok := design.FindBeat(due, wait*scale.Unit, c != nil)
	if !ok {
		return nil, 0
	}
	due = slices.Clone(due)
	for i, stamp := range due {
		if to, near := beat.Nearest(stamp); near {
			due[i] = (to - scale.Origin) / scale.Unit
		} else {
			due[i] = d.T[i]
		}
	}
	return due, beat.Step / scale.Unit
}

// dueMonths gives all the readings of a month one date. Months keep their unequal lengths.
func (d *Data) dueMonths(months design.Months, c Calendar, distinct []float64) []float64 {
	usual := func(times []float64) (due []float64) {
		for _, t := range times {
			due = append(due, c.Time(months.Date(months.Position(c.Date(t)))))
		}
		return due
	}
	if len(slices.Compact(usual(distinct))) == len(distinct) {
		return nil
	}
	return usual(d.T)
}
