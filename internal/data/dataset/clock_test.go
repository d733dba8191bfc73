package dataset

import (
	"math"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

func TestClockStepsByTheCalendar(t *testing.T) {
	on := func(month, day int) time.Time { return time.Date(1999, time.Month(month+1), day, 0, 0, 0, 0, time.UTC) }
	units := Units{Time: "hour", TimeOrigin: "1998-05-03T06:00:00Z"}
	calendar, _ := units.Calendar()
	for _, c := range []struct {
		name   string
		months int
		exact  bool // whether the dates of later readings can be foretold
		date   func(k int) time.Time
	}{
		{"first days", 1, true, func(k int) time.Time { return on(k, 1) }},
		{"last days at nine", 1, true, func(k int) time.Time { return on(k+1, 0).Add(9 * time.Hour) }},
		{"middles", 1, true, func(k int) time.Time { return on(k, 1).Add(on(k+1, 1).Sub(on(k, 1)) / 2) }},
		{"the 30th, or the end of February", 1, true, func(k int) time.Time { return on(k, min(30, on(k+1, 0).Day())) }},
		{"first working days", 1, false, func(k int) time.Time { return on(k, 1+[7]int{0: 1, 6: 2}[on(k, 1).Weekday()]) }},
		{"quarters", 3, true, func(k int) time.Time { return on(3*k+3, 0) }},
		{"years", 12, true, func(k int) time.Time { return on(12*k, 1) }},
		{"every 30 days", 0, true, func(k int) time.Time { return on(0, 1+30*k) }},
	} {
		at := func(k int) float64 { return calendar.Time(c.date(k)) }
		var points []form.Point
		for k := range 30 {
			if k%11 != 5 {
				points = append(points, form.Point{T: at(k)})
			}
		}
		clock := units.Clock(design.New(points, 1))
		if clock.Months != c.months {
			t.Errorf("%s: a step has %d months", c.name, clock.Months)
		}
		for k := -29; k < 30; k++ {
			if got := clock.Add(at(29), k); c.exact && !(math.Abs(got-at(29+k)) < 1e-6) {
				t.Errorf("%s: %d steps on is %v, not %v", c.name, k, calendar.Date(got), c.date(29+k))
			}
			if got := clock.Count(at(29), at(29+k)); got != float64(k) {
				t.Errorf("%s: %d steps count as %v", c.name, k, got)
			}
			if got := clock.Steps(at(k+31) - at(k+30)); c.exact && got != 1 {
				t.Errorf("%s: the wait after step %d is %v steps", c.name, k+30, got)
			}
		}
		between := (at(3) + at(4)) / 2
		if got := clock.Count(between, clock.Add(between, 7)); !(math.Abs(got-7) < 1e-8) {
			t.Errorf("%s: 7 steps from between two readings count as %v", c.name, got)
		}
	}
}
