package predict

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// gappy is a panel that lacks a fifth of its readings, and those of its first station from a time on.
func gappy(sites, times int, silentFrom float64) []form.Point {
	rng := rand.New(rand.NewPCG(2, 2))
	points := synthetic.Panel(rng, 2, sites, times, 2)
	first := points[0]
	return slices.DeleteFunc(points, func(p form.Point) bool { return p.X == first.X && p.T >= silentFrom || p != first && rng.IntN(5) == 0 })
}

func TestAWindowWithGapsKrigesFromTheReadingsInIt(t *testing.T) {
	model := weather()
	model.Terms = model.Terms[:1]
	p := drawn(model, 2, gappy(7, 14, 8))
	for _, horizons := range [][]float64{nil, {1}} {
		o := p.validate(t, window(2), Validation{Horizons: horizons})
		for i, row := range o.Rows {
			got, target := o.Folds[0].Model, p.points[row]
			rest := p.only(func(q form.Point) bool {
				lag := target.Sub(q)
				return math.Abs(lag.T) <= 2 && (horizons == nil && lag.X != 0 || horizons != nil && lag.T > 0)
			})
			rest.agrees(t, "a held-out reading", Prediction{got.Mean[i:], []float64{got.Variance[i] - model.Nugget}}, p.points[row:row+1])
		}
	}
	at := []form.Point{{X: 1, T: 14}, {Y: 1, T: 15.5}}
	p.only(func(q form.Point) bool { return q.T >= 11 }).agrees(t, "a forecast", p.predict(t, zero, window(3), at), at)
}

func TestAWindowRecallsAStationThatHasFallenSilent(t *testing.T) {
	model := weather()
	model.Terms[1].Params["variance"][0], model.Terms[1].Params["timeRange"][0] = 9, 1e4
	for _, sites := range []int{7, 5} {
		p := drawn(model, 2, gappy(sites, 30, 20))
		at := []form.Point{{X: p.points[0].X, Y: p.points[0].Y, T: 30}}
		if got, want := p.predict(t, zero, window(4), at), p.predict(t, zero, exact, at); got.Variance[0] > 1.5*want.Variance[0] {
			t.Errorf("a window gives %v, and exact kriging %v", got, want)
		}
	}
}

func TestWindowsThatGapsMakeSlowGiveWayToNeighbours(t *testing.T) {
	k := drawn(weather(), 2, gappy(40, 40, 40)).kriger(t, zero, window(12))
	if _, err := k.Validate(t.Context(), Validation{Level: 0.9, Sample: 200}); err != nil {
		t.Fatal(err)
	}
	if method, _ := k.Method(); method.Kind != likelihood.Vecchia || len(k.Notices()) != 1 {
		t.Errorf("got %+v with %v", method, k.Notices())
	}
}

func TestTheErrorOfTheMeanAllowsForLastingSiteEffects(t *testing.T) {
	model := weather()
	model.Terms[1].Params["variance"][0], model.Terms[1].Params["timeRange"][0] = 4, 1e4
	p := drawn(model, 2, gappy(6, 150, 150))
	// Far from the data, all that an estimated mean adds to the variance is its own error.
	at, sill := []form.Point{{X: 1e4, T: 75}}, 5.0
	got, want := p.predict(t, constant, nearest(10), at).Variance[0]-sill, p.predict(t, constant, exact, at).Variance[0]-sill
	if !(math.Abs(math.Sqrt(got/want)-1) < 0.1) {
		t.Errorf("the mean has the variance %v, and exactly %v", got, want)
	}
}
