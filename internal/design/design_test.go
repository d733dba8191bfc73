package design

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// made returns the points at(site, step) for every site and step.
func made(sites, steps int, at func(site, step float64) form.Point) (points []form.Point) {
	for i := range sites * steps {
		points = append(points, at(float64(i%sites), float64(i/sites)))
	}
	return points
}

func TestTimingIsFoundInAnyRowOrderAndUnit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	panel := made(5, 40, func(s, k float64) form.Point { return form.Point{X: s * s, T: 3 * k} })
	anywhere := func(t float64) form.Point { return form.Point{X: rng.Float64(), Y: rng.Float64(), T: t} }
	snapshots := made(20, 6, func(_, k float64) form.Point { return anywhere(2 * k) })
	for _, c := range []struct {
		name                 string
		points               []form.Point
		stations, continuous bool
		step, completeness   float64
	}{
		{"a panel", panel, true, false, 3, 1},
		{"a panel with a break", slices.Concat(panel[:50], panel[100:]), true, false, 3, 0.75},
		{"a panel with repeats", slices.Concat(panel, panel[:150]), true, false, 3, 1},
		{"stations out of step", made(5, 40, func(s, k float64) form.Point { return form.Point{X: s, T: 6*k + s/8} }), true, false, 6, 1},
		{"one station", made(1, 9, func(_, k float64) form.Point { return form.Point{T: k} }), true, false, 1, 1},
		{"snapshots", snapshots, false, false, 2, 1.0 / 6},
		{"snapshots read twice", slices.Concat(snapshots, snapshots), false, false, 2, 1.0 / 6},
		{"a track", made(1, 400, func(_, k float64) form.Point { return anywhere(k) }), false, true, 1, 1.0 / 400},
		{"one time", panel[:5], false, false, 0, 1},
	} {
		for _, unit := range []float64{1, 1.0 / 24, 1e9} {
			points := slices.Clone(c.points)
			rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
			for i := range points {
				points[i].T = (points[i].T + 1000) * unit
			}
			d := New(points, 2)
			if d.HasStations() != c.stations || d.IsContinuous() != c.continuous ||
				!(math.Abs(d.Step()/unit-c.step) <= 1e-12) || !(math.Abs(d.Completeness()-c.completeness) <= 1e-12) {
				t.Errorf("%s in units of %g: stations %v, continuous %v, step %v, completeness %v",
					c.name, unit, d.HasStations(), d.IsContinuous(), d.Step()/unit, d.Completeness())
			}
			// The track's 400 readings make 10 frames, shortened to a round length.
			if want := map[bool]float64{false: c.step, true: 20}[c.continuous]; unit == 1 && d.Frame() != want {
				t.Errorf("%s: the frame is %v, want %v", c.name, d.Frame(), want)
			}
		}
	}
}

func TestCalendarStep(t *testing.T) {
	const day = 24 * 60 * 60
	on := func(month, d float64) float64 {
		return float64(time.Date(1999, time.Month(month+1), int(d), 0, 0, 0, 0, time.UTC).Unix()) / day
	}
	date := func(t float64) (time.Time, bool) { return time.Unix(int64(t*day), 0).UTC(), true }
	for _, c := range []struct {
		name        string
		steps, want int
		at          func(k float64) float64
	}{
		{"first days", 49, 1, func(k float64) float64 { return on(k, 1) }},
		{"last days", 49, 1, func(k float64) float64 { return on(k+1, 0) }},
		{"middles", 49, 1, func(k float64) float64 { return (on(k, 1) + on(k+1, 1)) / 2 }},
		{"quarters", 49, 3, func(k float64) float64 { return on(3*k, 1) }},
		{"years", 49, 12, func(k float64) float64 { return on(12*k+6, 1) }},
		{"every 30 days", 4, 0, func(k float64) float64 { return on(0, 15) + 30*k }},
		{"every 365 days", 49, 0, func(k float64) float64 { return on(0, 1) + 365*k }},
		{"days", 49, 0, func(k float64) float64 { return k }},
		{"one time", 1, 0, func(k float64) float64 { return k }},
	} {
		d := New(made(2, c.steps, func(s, k float64) form.Point { return form.Point{X: s, T: c.at(k)} }), 1)
		if got := d.CalendarStep(date); got != c.want || c.want > 0 && (!(math.Abs(d.Step()/float64(c.want)-365.25/12) <= 1e-9) || d.Completeness() != 1) {
			t.Errorf("%s: %d months, want %d, with the step %v and completeness %v", c.name, got, c.want, d.Step(), d.Completeness())
		}
		if got := d.CalendarStep(func(float64) (time.Time, bool) { return time.Time{}, false }); got != 0 {
			t.Errorf("%s without dates: %d months", c.name, got)
		}
	}
}

func TestGridAndSiteGap(t *testing.T) {
	full := made(7, 5, func(i, j float64) form.Point { return form.Point{X: 10 + i/4, Y: 3*j - 1} })
	want := &Grid{Origin: []float64{10, -1}, Spacing: []float64{0.25, 3}, Shape: []int{7, 5}}
	for _, want.Holes = range []int{0, 9} {
		d := New(slices.Delete(slices.Clone(full), 6, 6+want.Holes), 2)
		if got := d.Grid(); !reflect.DeepEqual(got, want) || d.SiteGap() != 0.25 {
			t.Errorf("got %+v with the gap %v, want %+v", got, d.SiteGap(), want)
		}
	}
	for name, points := range map[string][]form.Point{
		"a site off the grid": append(full, form.Point{X: 10.1137, Y: 2}),
		"whole kilometres":    {{X: 3, Y: 40}, {X: 4, Y: 17}, {X: 90, Y: 18}},
		"two sites":           full[:2],
		"one site":            full[:1],
	} {
		if got := New(points, 2).Grid(); got != nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
