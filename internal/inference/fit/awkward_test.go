package fit

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// moved returns a panel of sites × times after a change to each point.
func moved(sites, times int, change func(i int, p *form.Point)) []form.Point {
	points := synthetic.Panel(seeded(20), 2, sites, times, 3)
	for i := range points {
		change(i, &points[i])
	}
	return points
}

func TestAwkwardData(t *testing.T) {
	keep := func(int, *form.Point) {}
	for _, c := range []struct {
		name   string
		points []form.Point
		change func(*Request)
		notice string // without one, the design must draw no complaint and the fit must find the truth
	}{
		{name: "three uneven years", points: moved(60, 3, func(_ int, p *form.Point) { p.T = []float64{1990, 1993, 2004}[int(p.T)] })},
		{name: "calendar months", points: moved(8, 30, func(_ int, p *form.Point) {
			p.T = float64(time.Date(2001, time.Month(p.T), 1, 0, 0, 0, 0, time.UTC).Unix()) / 86400 / 30
		})},
		{name: "one moving sensor", points: moved(1, 250, func(i int, p *form.Point) {
			*p = form.Point{X: 3 * math.Sin(float64(i)/7), Y: 3 * math.Cos(float64(i)/11), T: float64(i) / 10}
		})},
		{name: "sites 1e-9 apart", points: moved(8, 25, func(i int, p *form.Point) {
			p.X, p.Y = float64(i%8/4)+1e-9*float64(i%2), float64(i%4/2)
		})},
		{name: "smooth without noise", points: moved(14, 15, keep), notice: "jitter", change: func(r *Request) {
			for i, p := range r.Points {
				r.Values[i] = math.Sin((p.X-0.5*p.T)/4) + math.Cos(p.Y/5)
			}
		}},
		{name: "copied rows", points: moved(8, 20, keep), notice: "copied-rows", change: func(r *Request) {
			r.Points, r.Values = slices.Repeat(r.Points, 2), slices.Repeat(r.Values, 2)
		}},
		{name: "repeated readings", points: slices.Repeat(moved(6, 15, keep), 2), notice: "repeated-readings"},
		{name: "one time", points: moved(150, 1, keep), notice: "one-time"},
		{name: "one site", points: moved(1, 150, keep), notice: "one-site"},
		{name: "sites on a line", points: moved(8, 25, func(_ int, p *form.Point) { p.Y = 2 * p.X }), notice: "flat-sites"},
	} {
		for _, family := range []string{"l-matern", "l-gauss"} {
			t.Run(c.name+" "+family, func(t *testing.T) {
				t.Parallel()
				truth := drifting(0.5, 0.2)
				request := drawn(seeded(21), truth, 2, c.points)
				if request.Terms = termsOf(family); c.change != nil {
					c.change(&request)
				}
				r := fitted(t, request)
				for _, code := range []string{"copied-rows", "repeated-readings", "one-time", "one-site", "flat-sites", c.notice} {
					if code != "" && r.Has(code) != (code == c.notice) {
						t.Errorf("want the notice %q, and no other about the design: %v", c.notice, r.Notices)
					}
				}
				if c.notice == "" && !r.Converged {
					t.Error(r.StopReason)
				}
				if c.notice == "" && family == truth.Terms[0].Family {
					// Twice the gain over the truth is about χ² with 9 degrees of freedom, whose 99.9% point is 27.9.
					near(t, "twice the gain over the truth", 2*(r.LogLikelihood-likelihoodAt(t, request, r, truth)), 14, 14)
				}
				for _, e := range r.Estimates {
					if (e.StandardError > 0) == (e.Note != "") || (e.Note == "") != (e.NoteCode == "") {
						t.Errorf("%s needs a standard error or a note: %+v", e.Parameter, e)
					}
				}
			})
		}
	}
}

func TestRefusals(t *testing.T) {
	for cause, change := range map[string]func(*Request){
		"constant":        func(r *Request) { r.Values = slices.Repeat([]float64{3}, len(r.Values)) },
		"too few":         func(r *Request) { r.Points, r.Values = r.Points[:5], r.Values[:5] },
		"one place":       func(r *Request) { r.Points = make([]form.Point, len(r.Values)) },
		"extreme range":   func(r *Request) { r.Values[3] = 1e200 },
		"l-mattern":       func(r *Request) { r.Terms = termsOf("l-mattern") },
		"must list 1 to":  func(r *Request) { r.Terms = nil },
		"smoothness":      func(r *Request) { r.Terms[0].Fixed = kernels.Params{"smoothness": {-1}} },
		"tail":            func(r *Request) { r.Terms[0].Start = kernels.Params{"tail": {1}} },
		"fixed and given": func(r *Request) { r.FixedNugget, r.StartNugget = new(1.0), new(1.0) },
		"station cannot":  func(r *Request) { r.Terms = []TermRequest{{Family: "station", Anisotropic: true}} },
		"determinant":     func(r *Request) { r.Terms[0].Start = kernels.Params{"anisotropy": {2, 0, 0, 1}} },
	} {
		request := drawn(seeded(22), drifting(0.5, 0.2), 2, synthetic.Panel(seeded(22), 2, 5, 8, 2))
		change(&request)
		if _, err := Fit(t.Context(), request); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want an error with %q, got %v", cause, err)
		}
	}
}
