package read

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/design"
)

// settleTimes counts dates from the first in a fitting unit, and returns how many distinct times there are.
func (r *reader) settleTimes(p design.Places) (int, error) {
	s := &r.set
	if s.Units.Timeless = r.options.Timeless; s.Units.Timeless {
		return 1, nil
	}
	times := design.DistinctTimes(s.Data.T)
	if r.clock.plain && r.decodeTimes(times) {
		times = design.DistinctTimes(s.Data.T)
	}
	if r.aligns() && !design.IsEven(times, !r.clock.plain) {
		seconds := &dataset.Calendar{Unit: 1}
		if r.clock.plain {
			seconds = nil
		}
		if moved := s.Data.AlignTimes(p, seconds); moved != nil {
			times = design.DistinctTimes(s.Data.T)
			s.Add(moved...)
		}
	}
	s.Units.Time = r.options.TimeUnit
	if r.clock.plain {
		if s.Units.Time == "" {
			s.Units.Time = cmp.Or(r.clock.unit, statedTimeUnit(r.when.table.Columns[r.when.time[0]]))
		}
		s.Add(r.clock.notices...)
		return len(times), nil
	}
	unit, given := dataset.TimeUnitCalled(r.options.TimeUnit)
	if !given {
		unit = fittingTimeUnit(times)
	}
	c := dataset.Calendar{Origin: times[0], Unit: unit.Seconds}
	if like := r.options.Like; like != nil {
		if c, given = like.Calendar(); !given {
			return 0, fault.BadFile.Errorf("these times are dates, but those of the data are plain numbers: give them as the data do")
		}
	}
	for i, t := range s.Data.T {
		s.Data.T[i] = (t - c.Origin) / c.Unit
	}
	s.Units.Time = unit.Name
	if (r.clock.dates == nil || r.clock.dates.HasDays) && !r.clock.isUndated && r.when.table.Calendar == nil {
		s.Units.TimeOrigin = c.Date(0).Format(time.RFC3339Nano)
	}
	s.Add(r.clock.assumptions()...)
	return len(times), nil
}

// statedTimeUnit finds the unit that a column of plain numbers states, or returns "".
func statedTimeUnit(column table.Column) string {
	for _, word := range append(strings.Fields(strings.ToLower(column.Unit)), heading.Words(column.Name)...) {
		if unit, ok := dataset.TimeUnitCalled(word); ok {
			return unit.Name
		}
	}
	return ""
}

// fittingTimeUnit picks the second, minute, hour or day that is nearest below twice the usual step
// between the sorted, distinct times. A long record is never counted in less than hours.
func fittingTimeUnit(times []float64) dataset.TimeUnit {
	const hours, days, longRecord = 2, 3, 5000
	if len(times) < 2 {
		return dataset.TimeUnits[days]
	}
	steps := make([]float64, min(len(times)-1, 10000))
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	slices.Sort(steps)
	step, span := steps[len(steps)/2], times[len(times)-1]-times[0]
	i := 0
	for i < days && (dataset.TimeUnits[i+1].Seconds < 2*step || i < hours && span > longRecord*dataset.TimeUnits[i].Seconds) {
		i++
	}
	return dataset.TimeUnits[i]
}

// inModelCalendar reads the dates as those of a calendar of 360 days, or returns nil if they are not.
func (in input) inModelCalendar() *reader {
	var lateInFebruary [2]bool // whether there is a 29th, and a 30th
	days := map[int]bool{}
	t := *in.table
	t.Calendar = func(year, month, day int) (float64, bool) {
		if days[day] = true; month == 2 && (day == 29 || day == 30) {
			lateInFebruary[day-29] = true
		}
		return table.Date360(year, month, day)
	}
	in.table = &t
	r, err := in.readRows()
	// A lone 30 February among consecutive days is a slip.
	if err != nil || !lateInFebruary[1] || !lateInFebruary[0] && (days[28] || r.set.Summary.Times < 4) {
		return nil
	}
	r.set.Add(report.Calendar360())
	return r
}
