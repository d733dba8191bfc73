package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// A maximum is at least as likely as the truth, whatever the family.
func TestEveryFamilyBeatsItsTruth(t *testing.T) {
	for i, family := range kernels.Families() {
		for dim := 1; dim <= 3; dim++ {
			t.Run(fmt.Sprint(family.ID, dim), func(t *testing.T) {
				t.Parallel()
				rng := seeded(uint64(10*i + dim))
				truth := kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, family.ID, dim)}, Nugget: 0.05}
				request := drawn(rng, truth, dim, synthetic.Panel(rng, dim, 6, 14, 1))
				r := fitted(t, request)
				near(t, "the reported log-likelihood", r.LogLikelihood, likelihoodAt(t, request, r, r.Model), 1e-7)
				if short := likelihoodAt(t, request, r, truth) - r.LogLikelihood; short > 0 {
					t.Errorf("the fit is %v below the truth", short)
				}
				near(t, "AIC", r.AIC, 2*float64(r.ParameterCount)-2*r.LogLikelihood, 1e-9)
				near(t, "BIC", r.BIC, math.Log(84)*float64(r.ParameterCount)-2*r.LogLikelihood, 1e-9)
			})
		}
	}
}

func TestRecoversDrift(t *testing.T) {
	layouts := map[string]func() []form.Point{
		"panel":     func() []form.Point { return synthetic.Panel(seeded(1), 2, 25, 32, 4) },
		"scattered": func() []form.Point { return synthetic.Scattered(seeded(2), 2, 800, 4) },
		"gaps": func() []form.Point {
			rng := seeded(3)
			return slices.DeleteFunc(synthetic.Panel(rng, 2, 40, 32, 4), func(form.Point) bool { return rng.Float64() < 0.4 })
		},
		"grid": func() (points []form.Point) {
			for i := range 800 {
				points = append(points, form.Point{X: float64(i % 10), Y: float64(i / 10 % 10), T: float64(i / 100)})
			}
			return points
		},
	}
	for name, layout := range layouts {
		for _, velocity := range [][]float64{{0.4, -0.2}, {-2.3, 1.4}} {
			t.Run(fmt.Sprint(name, velocity), func(t *testing.T) {
				t.Parallel()
				r := fitted(t, drawn(seeded(4), drifting(velocity...), 2, layout()))
				for k, e := range r.estimates(0, "velocity") {
					near(t, "the velocity", e.Value, velocity[k], min(0.2, 4*e.StandardError))
				}
				if !r.Converged || r.Terms[0].Drift.Ellipse == nil || r.Doubling == nil {
					t.Errorf("converged: %v; drift: %+v; doubling: %v", r.Converged, r.Terms[0].Drift, r.Doubling)
				}
			})
		}
	}
}

// The broad curvature must agree with the local one where the likelihood is smooth.
func TestBroadCurvatureLeadsToTheSameOptimum(t *testing.T) {
	t.Parallel()
	f, err := newFitter(t.Context(), drawn(seeded(13), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(13), 2, 12, 50, 2)))
	if err != nil {
		t.Fatal(err)
	}
	list := f.explore()
	best, _ := f.final(list.space, list.candidates)
	o := best.on
	again := objective.Iterate{Point: o.SlopeAt(best.W)}
	if o.LookPastRipples(&again); again.Stop != report.Rippled {
		t.Fatal("the optimum was not confirmed")
	}
	for k, value := range best.Curvature.Values {
		near(t, "an eigenvalue", again.Curvature.Values[k], value, 0.02*value)
	}
	w := slices.Clone(best.W)
	w[0] += 0.1
	away := objective.Iterate{Point: o.SlopeAt(w)}
	if o.LookPastRipples(&away); !away.Converged() || away.F > best.F+f.RippleGain {
		t.Errorf("from elsewhere it ends %v below the optimum, as %q", away.F-best.F, away.Stop)
	}
}

// Fewer neighbours know less, so their standard errors may be wider, but must not be narrower.
func TestAStandInLeadsToTheSameFit(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(14), drifting(0.8, 0.3), 2, synthetic.Scattered(seeded(14), 2, 1200, 5))
	request.Method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(70), TimeScale: new(0.5)}
	f, err := newFitter(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	f.HeavyWork = 0
	got, err := f.finish(f.explore())
	if err != nil {
		t.Fatal(err)
	}
	want := fitted(t, request)
	if !got.Converged || got.Method.Count() != 70 || !got.Has("fewer-neighbours") {
		t.Fatal(got.StopReason, got.MethodText)
	}
	near(t, "the log-likelihood", got.LogLikelihood, want.LogLikelihood, 0.01)
	for i, e := range want.Estimates {
		near(t, e.Parameter, got.Estimates[i].Value, e.Value, 0.1*e.StandardError)
		if se := got.Estimates[i].StandardError; se < 0.9*e.StandardError {
			t.Errorf("the standard error of %s is %v, and %v with all the neighbours", e.Parameter, se, e.StandardError)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	const metres, seconds, pascals = 25_000, 86_400, 300
	for name, points := range map[string][]form.Point{
		"panel": synthetic.Panel(seeded(5), 2, 12, 50, 3), "scattered": synthetic.Scattered(seeded(6), 2, 600, 4),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			plain := drawn(seeded(7), drifting(0.8, 0.3), 2, points)
			scaled := Request{Dim: 2, Terms: plain.Terms}
			for i, p := range points {
				scaled.Points = append(scaled.Points, form.Point{X: 5e5 + metres*p.X, Y: 5.9e6 + metres*p.Y, T: 1.7e9 + seconds*p.T})
				scaled.Values = append(scaled.Values, 1e5+pascals*plain.Values[i])
			}
			a, b := fitted(t, plain), fitted(t, scaled)
			near(t, "the log-likelihood", b.LogLikelihood+600*math.Log(pascals), a.LogLikelihood, 1e-3)
			near(t, "the mean", (b.Mean.Value-1e5)/pascals, a.Mean.Value, 1e-3)
			factors := map[string]float64{
				"variance": pascals * pascals, "nugget": pascals * pascals, "range": metres, "smoothness": 1,
				"velocity": float64(metres) / seconds, "spread": 1.0 / seconds / seconds,
			}
			for i, e := range a.Estimates {
				near(t, e.Parameter, b.Estimates[i].Value/factors[e.Parameter], e.Value, 0.03*e.StandardError+1e-6)
			}
		})
	}
}

func TestFixedStartAndREML(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(8), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(8), 2, 10, 25, 2))
	free := fitted(t, request)
	request.REML = true
	restricted := fitted(t, request)
	if gain := restricted.LogLikelihood - likelihoodAt(t, request, restricted, free.Model); gain < 1e-3 {
		t.Errorf("REML's own estimates gain only %v over the ordinary ones", gain)
	}
	request.REML, request.FixedNugget = false, new(0.1)
	request.Terms[0].Fixed, request.Terms[0].Start = kernels.Params{"smoothness": {0.5}}, kernels.Params{"velocity": {1, 0}}
	held := fitted(t, request)
	if held.Model.Nugget != 0.1 || held.Model.Terms[0].Params["smoothness"][0] != 0.5 || !held.estimates(0, "smoothness")[0].Fixed {
		t.Errorf("the fixed values moved: %+v", held.Model)
	}
	if free.ParameterCount != 9 || held.ParameterCount != 7 || held.LogLikelihood >= free.LogLikelihood {
		t.Errorf("free: %d, %v; held: %d, %v", free.ParameterCount, free.LogLikelihood, held.ParameterCount, held.LogLikelihood)
	}
	if !slices.ContainsFunc(held.Starts, func(s Start) bool { return s.Name == "the given start" }) {
		t.Errorf("the start was not tried: %v", held.Starts)
	}
}

func TestCovariates(t *testing.T) {
	t.Parallel()
	rng := seeded(9)
	request := drawn(rng, drifting(0.8, 0.3), 2, synthetic.Panel(rng, 2, 12, 50, 3))
	height := synthetic.Normals(rng, 600)
	for i := range height {
		height[i] = 4000 + 100*height[i]
		request.Values[i] += 30 - 0.0065*height[i]
	}
	request.Trend.Covariates = []likelihood.Covariate{{Name: "height", Values: height}}
	for _, request.REML = range []bool{false, true} {
		r := fitted(t, request)
		slope := r.Mean.Coefficients[0]
		near(t, "the slope", slope.Value, -0.0065, min(4*slope.StandardError, 0.001))
		near(t, "the intercept", r.Mean.Value, 30, 4*r.Mean.StandardError)
		if !r.Converged {
			t.Error(r.StopReason)
		}
	}
}

func TestTwoWindsComeFastestFirst(t *testing.T) {
	t.Parallel()
	truth := drifting(-0.2, 0.6)
	truth.Terms = append(truth.Terms, drifting(1.8, 0).Terms...)
	r := fitted(t, drawn(seeded(10), truth, 2, synthetic.Panel(seeded(10), 2, 30, 45, 3)))
	for i, term := range r.Model.Terms {
		for k, want := range truth.Terms[1-i].Params["velocity"] {
			near(t, "a velocity", term.Params["velocity"][k], want, 0.25)
			near(t, "its estimate", r.estimates(i, "velocity")[k].Value, term.Params["velocity"][k], 0)
		}
	}
	if !r.Converged {
		t.Error(r.StopReason)
	}
}

// A frozen L-Matérn term that is too small to link two sites is a station effect, so a sum of
// two must fit at least as well as one with a station term. The Irish wind has an optimum 39 short of that.
func TestASecondTermFindsTheStationsOwnMemory(t *testing.T) {
	t.Parallel()
	file, err := os.ReadFile("../../../examples/irish-wind.json")
	if err != nil {
		t.Fatal(err)
	}
	wind, err := read.Example(file, "anomalies")
	if err != nil {
		t.Fatal(err)
	}
	request := Request{Points: wind.Data.Points(), Dim: 2, Values: wind.Data.Value, Terms: termsOf("l-matern", "station")}
	nested := fitted(t, request)
	request.Terms = termsOf("l-matern", "l-matern")
	r := fitted(t, request)
	if !r.Converged || r.LogLikelihood < nested.LogLikelihood {
		t.Errorf("two L-Matérn terms reach %v, and one with a station term %v. %s", r.LogLikelihood, nested.LogLikelihood, r.StopReason)
	}
	if r.Drift.Velocity[0] < 0.1 {
		t.Errorf("the headline is that of the term that only creeps: %s", r.Drift.Text)
	}
}

// Fixing a parameter at an end of its interval must cost half the 95% point of χ².
func TestProfileAgreesWithRefitting(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(11), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(11), 2, 12, 50, 2))
	best := fitted(t, request)
	for _, name := range []string{"smoothness", "variance"} {
		p, err := NewProfile(t.Context(), request, best, uncertainty.Entry{Term: new(0), Parameter: name})
		if err != nil || p.Lower == nil || p.Upper == nil || !slices.IsSorted(p.Values) {
			t.Fatalf("%+v, %v", p, err)
		}
		for _, end := range []float64{*p.Lower, *p.Upper} {
			held := request
			held.Terms = []TermRequest{{Family: "l-matern", Fixed: kernels.Params{name: {end}}}}
			near(t, "the loss at an end for "+name, best.LogLikelihood-fitted(t, held).LogLikelihood, 3.8415/2, 0.05)
		}
	}
}

func TestAProfileWarnsOfOtherData(t *testing.T) {
	t.Parallel()
	for _, method := range []likelihood.Method{{Kind: likelihood.Exact}, {Kind: likelihood.Vecchia, Neighbors: new(8)}} {
		request := drawn(seeded(13), drifting(0.8, 0.3), 2, synthetic.Scattered(seeded(13), 2, 100, 2))
		request.Method, request.REML = method, method.Kind == likelihood.Exact
		best := fitted(t, request)
		for _, factor := range []float64{1, 1.5} {
			floats.Scale(factor, request.Values)
			p, err := NewProfile(t.Context(), request, best, uncertainty.Entry{Term: new(0), Parameter: "range"})
			if err != nil || p.Has("other-data") != (factor != 1) {
				t.Errorf("%s, with the values times %v: %q, %v", method.Kind, factor, p.Warnings, err)
			}
		}
	}
}

func TestASmallSamplesVelocityIntervalIsAsWideAsItsProfile(t *testing.T) {
	t.Parallel()
	ratio := 0.0
	for seed := range uint64(4) {
		request := drawn(seeded(40+seed), drifting(0.8, 0.3), 2, synthetic.Scattered(seeded(40+seed), 2, 100, 2))
		best := fitted(t, request)
		wald := best.estimates(0, "velocity")[0]
		p, err := NewProfile(t.Context(), request, best, wald.Entry)
		if err != nil || p.Lower == nil || p.Upper == nil {
			t.Fatalf("%+v, %v", p, err)
		}
		ratio += (wald.Interval[1] - wald.Interval[0]) / (*p.Upper - *p.Lower) / 4
	}
	t.Log(ratio)
	near(t, "the ratio of the widths", ratio, 1, 0.1)
}

func TestProgressRisesAndCancelStops(t *testing.T) {
	t.Parallel()
	request := drawn(seeded(12), drifting(0.8, 0.3), 2, synthetic.Panel(seeded(12), 2, 8, 20, 2))
	for _, stopAt := range []float64{0, 0.05, 0.3, 0.7, 0.95} {
		ctx, cancel := context.WithCancel(t.Context())
		last := 0.0
		request.Report = func(p Progress) {
			if p.Fraction < last || p.Fraction > 1 {
				t.Errorf("progress went from %v to %v", last, p.Fraction)
			}
			if last = p.Fraction; last >= stopAt {
				cancel()
			}
		}
		if _, err := Fit(ctx, request); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at %v: %v", stopAt, err)
		}
		cancel()
	}
}
