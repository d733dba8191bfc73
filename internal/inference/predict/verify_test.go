package predict

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// gridOf lists the nodes of a square grid at the times 0, 1, 2 and so on.
func gridOf(side, times int) (points []form.Point) {
	for i := range side * side * times {
		points = append(points, form.Point{X: float64(i % side), Y: float64(i / side % side), T: float64(i / side / side)})
	}
	return points
}

func TestTheTrueCensoredModelVerifiesAndAWrongOneDoesNot(t *testing.T) {
	whole := drawn(weather(), 2, synthetic.Panel(rand.New(rand.NewPCG(1, 1)), 2, 15, 100, 4))
	p, v := whole.cut(0.3), Validation{Thresholds: []float64{0.3, 1.5}}
	o := p.validate(t, nearest(15), v)
	s := o.Overall
	if s.Shape() != report.PITFlat || math.Abs(floats.Sum(s.PIT)-1) > 1e-9 || math.Abs(s.Original.Model.Coverage-0.9) > 0.03 {
		t.Errorf("the PIT histogram is %.3f, and the coverage %.3f", s.PIT, s.Original.Model.Coverage)
	}
	for k, e := range s.Events {
		var brier float64
		for i, row := range o.Rows {
			brier += math.Pow(o.Folds[0].Exceedance[k][i]-indicator(p.values[row] > e.Threshold), 2) / float64(len(o.Rows))
		}
		frequency := shareAbove(p.values, e.Threshold)
		if !floats.EqualApprox([]float64{e.Frequency, e.Brier.Model, e.Brier.Climatology}, []float64{frequency, brier, frequency * (1 - frequency)}, 1e-9) ||
			math.Abs(e.MeanChance-frequency) > 0.03 || *e.Skill.Climatology < 0.2 || *e.Skill.Baseline < 0.2 {
			t.Errorf("above %v: %+v", e.Threshold, e)
		}
		for _, r := range e.Reliability {
			if math.Abs(r.Chance-r.Frequency) > r.Upper-r.Lower {
				t.Errorf("above %v, a chance of %.2f came true with the frequency %.2f of %d", e.Threshold, r.Chance, r.Frequency, r.Count)
			}
		}
	}
	if p.censored = nil; p.validate(t, nearest(15), v).Overall.Events[0].Brier.Model < 1.2*s.Events[0].Brier.Model {
		t.Error("taking the limits as readings scores about as well")
	}
	for want, change := range map[report.PITShape]func(float64) float64{
		report.PITHollow: func(y float64) float64 { return 1.5 * y }, report.PITHumped: func(y float64) float64 { return y / 1.5 },
		report.PITRising: func(y float64) float64 { return y + 1 }, report.PITFalling: func(y float64) float64 { return y - 1 },
	} {
		wrong := whole.only(func(p form.Point) bool { return p.T < 40 })
		for i, y := range wrong.values {
			wrong.values[i] = change(y)
		}
		if got := wrong.validate(t, window(1), Validation{Horizons: []float64{3}}).Overall; got.Shape() != want {
			t.Errorf("%.3f is %s, not %s", got.PIT, got.Shape(), want)
		}
	}
}

func TestScoresOfDistributionsMatchTheirDefinitions(t *testing.T) {
	const n, limit, mean, sd = 1000, 0.2, -0.1, 1.5
	sample := make([]float64, n)
	for i := range sample {
		sample[i] = max(mean+sd*NormalQuantile((float64(i)+0.5)/n), limit)
	}
	var spread float64
	for _, a := range sample {
		for _, b := range sample {
			spread += math.Abs(a-b) / (2 * n * n)
		}
	}
	for _, y := range []float64{limit, 0.9, 12} {
		crps := -spread
		for _, a := range sample {
			crps += math.Abs(a-y) / n
		}
		miss := math.Abs(y - floats.Sum(sample)/n)
		for tolerance, got := range map[float64]Scores{1e-10: newClimate(sample).losses(y, 0.9), 1e-3: censoredLosses(y, limit, mean, sd*sd, 0)} {
			if !(math.Abs(got.CRPS-crps) < tolerance && math.Abs(got.MAE-miss) < tolerance) {
				t.Errorf("at %v: got %+v, want the CRPS %v and the error %v", y, got, crps, miss)
			}
		}
	}
}

func TestAdvectionFindsTheMotionOfAGridWithoutTheModel(t *testing.T) {
	frozen := kernels.Model{Nugget: 1e-4, Terms: []kernels.Term{
		{Family: "frozen-matern", Params: kernels.Params{"variance": {1}, "range": {2}, "smoothness": {1.5}, "velocity": {1.5, -1}}},
	}}
	p := drawn(frozen, 2, gridOf(24, 4))
	p.model = weather()
	o := p.validate(t, nearest(5), Validation{Horizons: []float64{2}, From: 3})
	for i, row := range o.Rows {
		if at, from := p.points[row], p.points[o.Folds[0].advected[i]]; from != (form.Point{X: max(at.X-3, 0), Y: min(at.Y+2, 23), T: 1}) {
			t.Fatalf("%v is taken from %v", at, from)
		}
	}
	if s := o.Overall.Original; s.Advection.RMSE > s.Baseline.RMSE/2 {
		t.Errorf("advection has %+v, and persistence %+v", *s.Advection, s.Baseline)
	}
	if p.validate(t, nearest(5), Validation{Sample: 10}).Overall.Original.Advection != nil {
		t.Error("a station that is left out has a forecast by advection")
	}
}
