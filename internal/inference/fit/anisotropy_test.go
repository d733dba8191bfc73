package fit

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// stretched returns a drifting model whose patterns are ratio times as long along an axis as across it.
func stretched(ratio float64, axis ...float64) kernels.Model {
	dim := len(axis)
	family, _ := kernels.Lookup("l-matern")
	term, a := family.Default(dim), make([]float64, dim*dim)
	for i := range a {
		if a[i] = (ratio*ratio - 1) * axis[i/dim] * axis[i%dim] / floats.Dot(axis, axis); i/dim == i%dim {
			a[i]++
		}
	}
	floats.Scale(math.Pow(ratio, -2/float64(dim)), a)
	floats.Scale(0.2, term.Params["spread"])
	term.Params["anisotropy"], term.Params["smoothness"][0] = a, 1
	return kernels.Model{Terms: []kernels.Term{term}, Nugget: 0.05}
}

func stretchedRequest(seed uint64, truth kernels.Model, dim int, points []form.Point) Request {
	request := drawn(seeded(seed), truth, dim, points)
	request.Terms[0].Anisotropic = true
	return request
}

func TestRecoversAnisotropy(t *testing.T) {
	for name, c := range map[string]struct {
		ratio      float64
		axis       []float64
		points     []form.Point
		parameters int
	}{
		"panel":     {2.5, []float64{0.6, 0.8}, synthetic.Panel(seeded(50), 2, 20, 30, 2), 9 + 2},
		"scattered": {8, []float64{-0.8, 0.6}, synthetic.Scattered(seeded(51), 2, 400, 2), 9 + 2},
		"3-D":       {3, []float64{2.0 / 3, -1.0 / 3, 2.0 / 3}, synthetic.Panel(seeded(52), 3, 25, 24, 1.2), 13 + 5},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dim, truth := len(c.axis), stretched(c.ratio, c.axis...)
			request := stretchedRequest(53, truth, dim, c.points)
			r := fitted(t, request)
			a := r.Terms[0].Anisotropy
			if !r.Converged || a.Status != report.StatusClear || r.ParameterCount != c.parameters || r.LogLikelihood < likelihoodAt(t, request, r, truth) {
				t.Fatalf("%s %d parameters; %+v", r.StopReason, r.ParameterCount, a)
			}
			near(t, "the log of the ratio", math.Log(a.Ratio), math.Log(c.ratio), min(0.3, math.Log(a.RatioInterval[1]/a.RatioInterval[0])))
			near(t, "the cosine to the true axis", math.Abs(floats.Dot(a.Axis, c.axis)), 1, 0.02)
			for _, e := range r.estimates(0, "anisotropy") {
				near(t, "an entry", e.Value, truth.Terms[0].Params["anisotropy"][e.Index[0]*dim+e.Index[1]], 4*e.StandardError)
			}
			near(t, "the log-likelihood", r.LogLikelihood, likelihoodAt(t, request, r, r.Model), 1e-7)
		})
	}
}

// Patterns that are round in km are stretched in degrees, and the other way about.
func TestAnisotropyIsDescribedOnTheGround(t *testing.T) {
	t.Parallel()
	request := stretchedRequest(54, stretched(2, 1, 0), 2, synthetic.Panel(seeded(54), 2, 15, 30, 2))
	for _, c := range []struct {
		kmPerUnit []float64
		ratio     float64
		status    report.Status
		words     string
	}{
		{nil, 2, report.StatusClear, "anticlockwise from the x axis"},
		{[]float64{111, 111}, 2, report.StatusClear, "from west to east"},
		{[]float64{55.5, 111}, 1, report.StatusUnclear, "within chance of round"},
		{[]float64{22.2, 111}, 2.5, report.StatusClear, "from south to north"},
	} {
		request.Units.KmPerUnit = c.kmPerUnit
		a := fitted(t, request).Terms[0].Anisotropy
		if a.Status != c.status || !strings.Contains(a.Text, c.words) || a.RatioInterval[0] > c.ratio || a.RatioInterval[1] < c.ratio || (a.Bearing == nil) != (c.kmPerUnit == nil) {
			t.Errorf("with %v km to a unit: %+v", c.kmPerUnit, a)
		}
	}
}

func TestAnisotropyIsComparedHeldAndProfiled(t *testing.T) {
	t.Parallel()
	truth := stretched(2.5, 1, 1)
	request := stretchedRequest(55, truth, 2, synthetic.Panel(seeded(55), 2, 12, 45, 2))
	given := kernels.Params{"anisotropy": truth.Terms[0].Params["anisotropy"]}
	b, err := Compare(t.Context(), request, [][]TermRequest{
		termsOf("l-matern"), request.Terms, {{Family: "l-matern", Fixed: given}}, {{Family: "l-matern", Start: given}},
	})
	if err != nil {
		t.Fatal(err)
	}
	round, free, held, started := b.Fits[0], b.Fits[1], b.Fits[2], b.Fits[3]
	if round.Terms[0].Anisotropy != nil || free.AIC > round.AIC-10 || Name(free.Requested()) != "L-Matérn (stretched)" || Name(round.Requested()) != "L-Matérn" {
		t.Errorf("round: %v; %s: %v", round.AIC, Name(free.Requested()), free.AIC)
	}
	if a := held.Terms[0].Anisotropy; held.ParameterCount != 9 || a.Reason != report.ReasonHeld || !(math.Abs(a.Ratio-2.5)+math.Abs(*a.Angle-math.Pi/4) <= 1e-9) {
		t.Errorf("%d parameters; %+v", held.ParameterCount, a)
	}
	near(t, "the log-likelihood from a start", started.LogLikelihood, free.LogLikelihood, 1e-3)
	for _, e := range free.estimates(0, "anisotropy")[:2] {
		p, err := NewProfile(t.Context(), request, free, e.Entry)
		if err != nil || p.Lower == nil || p.Upper == nil || len(p.Notices) > 0 {
			t.Fatalf("%+v, %v", p, err)
		}
		near(t, "the ratio of the widths", (*p.Upper-*p.Lower)/(e.Interval[1]-e.Interval[0]), 1, 0.1)
	}
}

func TestAnisotropyThatCannotBeSeen(t *testing.T) {
	t.Parallel()
	for name, points := range map[string][]form.Point{
		"one site":        moved(1, 100, func(int, *form.Point) {}),
		"sites on a line": moved(8, 25, func(_ int, p *form.Point) { p.Y = 2 * p.X }),
	} {
		r := fitted(t, stretchedRequest(56, stretched(2, 1, 0), 2, points))
		if a := r.Terms[0].Anisotropy; a.Reason != report.ReasonUnidentified || a.RatioInterval != nil {
			t.Errorf("%s: %+v", name, a)
		}
	}
	r := fitted(t, stretchedRequest(57, stretched(1, 1), 1, synthetic.Panel(seeded(57), 1, 6, 15, 2)))
	if !r.Has("no-anisotropy") || r.Terms[0].Anisotropy != nil || r.ParameterCount != 6 {
		t.Errorf("in one dimension: %d parameters, %v", r.ParameterCount, r.Notices)
	}
}
