package uncertainty

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func estimatesOf(like Estimate, values ...float64) (estimates []Estimate) {
	for _, like.Value = range values {
		estimates = append(estimates, like)
	}
	return estimates
}

func TestADriftsStatus(t *testing.T) {
	round := []float64{1, 0, 0, 1}
	for _, c := range []struct {
		velocity   []Estimate
		covariance []float64
		status     report.Status
		reason     report.Reason
	}{
		{estimatesOf(Estimate{}, 2.45, 0), round, report.StatusClear, report.ReasonSignificant}, // the 95% radius is 2.448
		{estimatesOf(Estimate{}, 2.44, 0), round, report.StatusUnclear, report.ReasonWithinChance},
		{estimatesOf(Estimate{}, 1, -1), []float64{1, 0.9, 0.9, 1}, report.StatusClear, report.ReasonSignificant},
		{estimatesOf(Estimate{}, 2), []float64{1}, report.StatusClear, report.ReasonSignificant},
		{estimatesOf(Estimate{NoteCode: report.NoteBoundary}, 0, 0), nil, report.StatusNone, report.ReasonAtRest},
		{estimatesOf(Estimate{NoteCode: report.NoteBoundary}, 1, 0), nil, report.StatusUnclear, report.ReasonNoError},
		{estimatesOf(Estimate{NoteCode: report.NoteUnseen}, 0, 0), nil, report.StatusUnclear, report.ReasonUnidentified},
		{estimatesOf(Estimate{Fixed: true}, 0, 0), nil, report.StatusNone, report.ReasonHeld},
		{estimatesOf(Estimate{Fixed: true}, 9, 0), nil, report.StatusUnclear, report.ReasonHeld},
	} {
		if d := newDrift(velocityEvidence(c.velocity, c.covariance), dataset.Units{}, compass.Rose{}); d.Status != c.status || d.Reason != c.reason {
			t.Errorf("want %s and %s: %+v", c.status, c.reason, d)
		}
	}
}

// The velocity is (300, 400) km/day, with an error of 10 km/day along any direction.
func TestASpeedIsMeasuredOnTheGround(t *testing.T) {
	d := newDrift(velocityEvidence(estimatesOf(Estimate{}, 6, 4), []float64{0.04, 0, 0, 0.01}), dataset.Units{Length: "degree", Time: "day", KmPerUnit: []float64{50, 100}}, compass.Rose{KmPerUnit: []float64{50, 100}})
	got := append([]float64{d.Speed, *d.Bearing}, d.SpeedInterval...)
	if !floats.EqualApprox(got, []float64{500, 36.8699, 480.4, 519.6}, 1e-5) || d.Text != "500 km/day toward the north-east" {
		t.Errorf("%v: %s", got, d.Text)
	}
}

// The second term is neither the largest nor the fastest, but the others' drifts link no readings.
func TestTheHeadlineIsTheDriftThatThePairsShow(t *testing.T) {
	term := func(variance, speed float64) kernels.Term {
		return kernels.Term{Family: "l-gauss", Params: kernels.Params{"variance": {variance}, "range": {1}, "velocity": {speed, 0}, "spread": {0.5, 0, 0, 0.5}}}
	}
	model := kernels.Model{Terms: []kernels.Term{term(2, 80), term(1, 1), term(4, 0.01)}}
	rng := rand.New(rand.NewPCG(11, 4))
	for _, points := range [][]form.Point{synthetic.Panel(rng, 2, 12, 2000, 2), synthetic.Panel(rng, 2, 900, 4, 8), synthetic.Scattered(rng, 2, 3000, 6)} {
		shares := AsymmetryShares(model, design.New(points, 2))
		if h := NewHeadline([]*Drift{{}, {}, {}}, shares, 2, dataset.Units{}); *h.Term != 1 {
			t.Errorf("the shares are %v", shares)
		}
	}
	if h := NewHeadline([]*Drift{nil}, []float64{0}, 3, dataset.Units{}); h.Status != report.StatusNone || h.Term != nil || len(h.Velocity) != 3 {
		t.Errorf("a symmetric model has %+v", h)
	}
}

func TestTheSampledSharesMatchTheSumOverAllPairs(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 4))
	model := kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, "l-gauss", 2), synthetic.Term(rng, "l-cauchy", 2)}}
	first, _ := kernels.New(kernels.Model{Terms: model.Terms[:1]}, 2)
	whole, _ := kernels.New(model, 2)
	for _, points := range [][]form.Point{synthetic.Panel(rng, 2, 20, 25, 2), synthetic.Scattered(rng, 2, 500, 3)} {
		var part, total float64
		for i, p := range points {
			for _, q := range points[:i] {
				lag := p.Sub(q)
				asymmetry := func(k kernels.Kernel) float64 { return k.At(lag.Space(2), lag.T) - k.At(lag.Space(2), -lag.T) }
				part, total = part+asymmetry(first)*asymmetry(whole), total+math.Pow(asymmetry(whole), 2)
			}
		}
		if shares := AsymmetryShares(model, design.New(points, 2)); !(math.Abs(shares[0]/floats.Sum(shares)-part/total) <= 0.05) {
			t.Errorf("the shares are %v, but the first has %v of the sum over all pairs", shares, part/total)
		}
	}
}
