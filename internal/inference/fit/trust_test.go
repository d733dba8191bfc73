package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// onPanel draws a model at 10 stations, to be fitted by a short window.
func onPanel(seed uint64, model kernels.Model, times int) Request {
	r := drawn(seeded(seed), model, 2, synthetic.Panel(seeded(seed), 2, 10, times, 2))
	r.Method = likelihood.Method{Kind: likelihood.Window, Lags: new(2)}
	return r
}

func TestNoiseHasNoClearDriftAndNoTightVelocity(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		request := onPanel(70+seed, drifting(0, 0), 60)
		request.Values = synthetic.Normals(seeded(seed), len(request.Values))
		r := fitted(t, request)
		if d := r.Drift; d.Status == report.StatusClear || d.SpeedInterval != nil && d.SpeedInterval[0] > 0 || !r.Has(report.SparseSitesCode) {
			t.Errorf("%+v, %v", d, r.Notices)
		}
	}
}

func TestACascadeReportsItsMeanVelocityAndItsPatterns(t *testing.T) {
	t.Parallel()
	truth := drifting(1.6, 0.6)
	term := &truth.Terms[0]
	term.Family, term.Params["stillSize"], term.Params["lifetimePower"] = "l-cascade", []float64{1.5}, []float64{0.5}
	request := onPanel(73, truth, 90)
	request.Units.KmPerUnit = []float64{100, 100}
	r := fitted(t, request)
	d, p, speed := r.Drift, r.Terms[0].Patterns, 100*floats.Norm(term.Drift(), 2)
	if d.Status != report.StatusClear || !slices.Equal(d.Velocity, r.Model.Terms[0].Drift()) || !(d.SpeedInterval[0] < speed && speed < d.SpeedInterval[1]) {
		t.Errorf("the true speed is %v, but the drift is %+v", speed, d)
	}
	// The drift is the mean of the patterns' speeds, weighted by their shares of the variance.
	mean, last := 0.0, len(p.Size)-1
	for i := range last {
		mean += (p.Below[i+1] - p.Below[i]) * (p.Speed[i] + p.Speed[i+1]) / 2
	}
	near(t, "the mean over the sizes", mean/(p.Below[last]-p.Below[0]), d.Speed, 0.03*d.Speed)
	if p.SizeUnit != "km" || r.Has(report.MissedAsymmetryCode) || r.Has(report.SparseSitesCode) {
		t.Errorf("%+v, %v", p, r.Notices)
	}
}

func TestADriftOnACuspIsClearAndHasAnInterval(t *testing.T) {
	t.Parallel()
	truth := kernels.Model{Nugget: 0.02, Terms: []kernels.Term{{Family: "frozen-matern", Params: kernels.Params{
		"variance": {1}, "range": {3}, "smoothness": {0.3}, "velocity": {1, 0},
	}}}}
	var points []form.Point
	for i := range 4 * 3 * 12 {
		points = append(points, form.Point{X: float64(i % 4), Y: float64(i / 4 % 3), T: float64(i / 12)})
	}
	r := fitted(t, drawn(seeded(74), truth, 2, points))
	if !slices.ContainsFunc(r.Boundaries, func(b uncertainty.Boundary) bool { return b.Code == report.LinkedSites }) {
		t.Fatalf("the optimum is on no cusp: %+v", r.Estimates)
	}
	if d := r.Drift; d.Status != report.StatusClear || d.SpeedInterval == nil || !(d.SpeedInterval[0] <= 1 && 1 <= d.SpeedInterval[1] && d.SpeedInterval[1] < 1.2) {
		t.Errorf("%+v", d)
	}
}

func TestIntervalsOnAnEdgeAgreeWithProfiles(t *testing.T) {
	t.Parallel()
	truth, checked := drifting(0.8, 0.3), 0
	truth.Nugget, truth.Terms[0].Params["smoothness"], truth.Terms[0].Params["spread"] = 0, []float64{0.7}, []float64{0.2, 0.1, 0.1, 0.05}
	for seed := uint64(75); seed < 85 && checked < 2; seed++ {
		request := onPanel(seed, truth, 80)
		r := fitted(t, request)
		if len(r.Boundaries) == 0 {
			continue
		}
		checked++
		for _, name := range []string{"smoothness", "range"} {
			e := r.estimates(0, name)[0]
			p, err := NewProfile(t.Context(), request, r, e.Entry)
			if err != nil || p.Lower == nil || p.Upper == nil || e.Interval == nil {
				t.Fatalf("%+v, %+v, %v", e, p, err)
			}
			near(t, name+": the ratio of the widths", math.Log(e.Interval[1]/e.Interval[0])/math.Log(*p.Upper / *p.Lower), 1, 0.2)
		}
	}
	if checked < 2 {
		t.Errorf("only %d optima lie on an edge", checked)
	}
}

func TestAProfileSurvivesAStandardErrorThatIsFarTooLarge(t *testing.T) {
	t.Parallel()
	request := onPanel(76, drifting(0.8, 0.3), 80)
	r := fitted(t, request)
	e := r.estimates(0, "variance")[0]
	for i := range r.Estimates {
		r.Estimates[i].StandardError *= 60
	}
	p, err := NewProfile(t.Context(), request, r, e.Entry)
	if err != nil || p.Lower == nil || p.Upper == nil {
		t.Fatalf("%+v, %v", p, err)
	}
	near(t, "the ratio of the widths", (*p.Upper-*p.Lower)/(e.Interval[1]-e.Interval[0]), 1, 0.15)
}

func TestAModelThatMissesTheAsymmetrySaysWhatToTry(t *testing.T) {
	t.Parallel()
	request := onPanel(77, drifting(0.8, 0.3), 120)
	if r := fitted(t, request); r.Has(report.MissedAsymmetryCode) || r.Has(report.SymmetryDisagreesCode) {
		t.Errorf("the true family has %v", r.Notices)
	}
	request.Terms = termsOf("metric")
	for _, level := range []float64{0, 1} {
		for i, p := range request.Points {
			request.Values[i] += level * math.Sin(40*p.X)
		}
		r := fitted(t, request)
		k := slices.IndexFunc(r.Notices, func(n report.Notice) bool { return n.Code == report.MissedAsymmetryCode })
		if k < 0 {
			t.Fatalf("a symmetric family has %v", r.Notices)
		}
		if try := r.Notices[k].Facts["try"].([]report.Remedy); !slices.Contains(try, report.TryCascade) || slices.Contains(try, report.TrySiteMeans) != (level > 0) {
			t.Errorf("with site levels of %v, the advice is %v", level, try)
		}
	}
}

func TestOnlyADriftThatRestsOnWildReadingsIsWithdrawn(t *testing.T) {
	t.Parallel()
	moving := onPanel(78, drifting(0.8, 0.3), 60)
	moving.Values[100] += 5
	// Two wild readings, a step apart, look like one pattern that travels from the first site to the second.
	still := onPanel(79, drifting(0, 0), 60)
	still.Values[300], still.Values[311] = 60, 60
	for _, c := range []struct {
		request Request
		rows    []int
		want    report.Reason
	}{{moving, []int{100}, report.ReasonSignificant}, {still, []int{300, 311}, report.ReasonWildReadings}} {
		r := fitted(t, c.request)
		if err := RecheckWithout(t.Context(), c.request, c.rows, &r); err != nil || r.Drift.Reason != c.want || r.Terms[0].Drift.Reason != c.want {
			t.Errorf("want %s: %+v, %v", c.want, r.Drift, err)
		}
		if c.want == report.ReasonWildReadings && (r.Drift.SpeedInterval != nil || r.estimates(0, "velocity")[0].Interval != nil) {
			t.Errorf("a withdrawn drift keeps its errors: %+v", r.Estimates)
		}
	}
}
