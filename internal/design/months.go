package design

import (
	"math"
	"slices"
	"time"
)

const (
	day = 24 * time.Hour
	// MeanMonth is a twelfth of a year. No month differs from it by MonthSlack.
	MeanMonth, MonthSlack = 36525 * day / 1200, 3 * day
)

// Months says how the readings of a monthly, quarterly or yearly record are dated.
type Months struct {
	Step int // the calendar months in a step, or 0 if the record does not follow the calendar

	anchor func(start, end time.Time) time.Time
	offset time.Duration // from a month's anchor to the usual moment of its reading
	slack  time.Duration // how far any reading is from that
}

// anchors are the moments of a month from which a reading may be dated: its start, its end, its middle, and its middle day.
var anchors = []func(start, end time.Time) time.Time{
	func(start, _ time.Time) time.Time { return start },
	func(_, end time.Time) time.Time { return end },
	func(start, end time.Time) time.Time { return start.Add(end.Sub(start) / 2) },
	func(start, end time.Time) time.Time { return start.Add((end.Sub(start) / 2).Truncate(day)) },
}

// Months finds whether the record steps by calendar months. Its times must keep to one place in the month, to within
// a long weekend, as first working days do. The function date gives the moment of a time, or false if it has none.
func (d *Design) Months(date func(t float64) (time.Time, bool)) (best Months) {
	first, dated := date(d.Times[0])
	next, _ := date(d.Times[0] + d.Step())
	wait := float64(next.Unix() - first.Unix())
	step := math.Round(wait / MeanMonth.Seconds())
	if !dated || step < 1 || math.Abs(wait-step*MeanMonth.Seconds()) > MonthSlack.Seconds() {
		return Months{}
	}
	dates, offsets := make([]time.Time, len(d.Times)), make([]time.Duration, len(d.Times))
	for i, t := range d.Times {
		dates[i], _ = date(t)
	}
	allowed := MonthSlack + day
	if d.Lattice == d.Step() {
		allowed = 0 // a few readings 30 days apart also keep to one place, but their waits are all equal
	}
	for _, anchor := range anchors {
		m := Months{Step: int(step), anchor: anchor}
		for i, at := range dates {
			offsets[i] = at.Sub(anchor(monthBounds(monthOf(at))))
		}
		slices.Sort(offsets)
		m.offset = offsets[len(offsets)/2]
		for _, at := range dates {
			m.slack = max(m.slack, at.Sub(m.stamp(monthOf(at))).Abs())
		}
		if m.slack <= allowed {
			best, allowed = m, m.slack-1
		}
	}
	return best
}

// CalendarStep returns the number of calendar months in a step: 1 for monthly data, 12 for yearly data, and else 0.
func (d *Design) CalendarStep(date func(t float64) (time.Time, bool)) int { return d.Months(date).Step }

// monthOf counts the months from January of the year 0.
func monthOf(at time.Time) int { return 12*at.Year() + int(at.Month()) - 1 }

func monthBounds(month int) (start, end time.Time) {
	start = time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
	return start, start.AddDate(0, 1, 0)
}

// stamp returns the usual moment of a month's reading. February takes that of the 30th on its last day.
func (m Months) stamp(month int) time.Time {
	start, end := monthBounds(month)
	at := m.anchor(start, end).Add(m.offset)
	for !at.Before(end) {
		at = at.Add(-day)
	}
	return at
}

// Position returns a moment as a count of months, which is whole for one that is dated as the readings are.
func (m Months) Position(at time.Time) float64 {
	month := monthOf(at)
	past := at.Sub(m.stamp(month))
	if past.Abs() <= m.slack {
		return float64(month)
	}
	if past < 0 {
		month--
	}
	return float64(month) + float64(at.Sub(m.stamp(month)))/float64(m.stamp(month+1).Sub(m.stamp(month)))
}

// Date undoes [Months.Position].
func (m Months) Date(position float64) time.Time {
	month := math.Floor(position)
	from, to := m.stamp(int(month)), m.stamp(int(month)+1)
	return from.Add(time.Duration((position - month) * float64(to.Sub(from)))).Round(time.Millisecond)
}
