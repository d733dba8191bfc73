package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/rank"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/carried"
)

const (
	filmSites, filmTimes = 24, 50
	windFactor           = 0.25
)

var windOffset = form.Point{X: 0.2}

// stationFilm has the same stations and texture whatever the motion.
func stationFilm(motion carried.Motion) carried.Film {
	rng := rand.New(rand.NewPCG(17, 3))
	return carried.Texture{Range: 2, Smoothness: 1, Memory: 0.95, Noise: 0.1}.Film(rng, motion, carried.Stations(rng, filmSites, 7), filmTimes)
}

// rowsOf returns the readings of a film from one row up to another, with its winds.
func rowsOf(film carried.Film, from, to int) map[string]any {
	var at points
	for _, p := range film.Points[from:to] {
		at.add(p, 2)
	}
	winds := film.Winds(windOffset, windFactor)
	return map[string]any{"x": at.X, "y": at.Y, "t": at.T, "value": film.Values[from:to], "covariates": map[string]Floats{"u": winds["u"][from:to], "v": winds["v"][from:to]}}
}

func mustRefuse(t *testing.T, want, op string, members ...string) {
	t.Helper()
	if err := refusal(t, op, "{"+strings.Join(members, ",")+"}"); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s gives %v, want %q", op, err, want)
	}
}

// judged returns a fit's error over the true speed, and the share of its 95% regions that hold the truth.
func judged(t *testing.T, fitted fit.Result, film carried.Film, count int) (miss, covered float64) {
	v := explore[velocityResult](t, "velocity", asJSON("fit", fitted), asJSON("at", rowsOf(film, 0, count)))
	return film.Judge(v.X, v.Y, v.StandardError.X, v.StandardError.Y, v.Correlation)
}

func TestAVeeringWindIsRecoveredAndServesEveryOperation(t *testing.T) {
	const seen = filmSites * (filmTimes - 1)
	film := stationFilm(carried.Veering(1, filmTimes))
	data, next := asJSON("data", rowsOf(film, 0, seen)), rowsOf(film, seen, seen+filmSites)
	fitted := explore[fit.Result](t, "fit", data, `"terms": [{"family": "l-matern", "flow": "time"}]`)
	model, steady, flow := asJSON("model", fitted.Model), asJSON("model", fitted.Model.WithoutFlow()), fitted.Terms[0].Flow
	if miss, covered := judged(t, fitted, film, seen); miss > 0.2 || covered < 0.85 {
		t.Errorf("the error is %.2f of the speed, and %.2f of the regions hold the truth", miss, covered)
	}
	if count := 9 + 1 + math.Round(flow.EffectiveParameters); flow.EffectiveParameters < 4 || fitted.AIC != 2*count-2*fitted.LogLikelihood ||
		fitted.Drift.Reason != report.ReasonVaries || math.Abs(flow.Speed-1) > 0.15 || !fitted.Converged {
		t.Errorf("got the flow %+v, the AIC %g and the headline %q", flow.Text, fitted.AIC, fitted.Drift.Verdict)
	}
	if again := explore[likelihoodResult](t, "logLikelihood", data, model, asJSON("method", fitted.Method)); math.Abs(again.LogLikelihood-fitted.LogLikelihood) > 1e-6 {
		t.Errorf("the fit's method gives %v, and the fit %v", again.LogLikelihood, fitted.LogLikelihood)
	}

	rmse := func(model string) float64 {
		return explore[validationResult](t, "crossValidate", data, model, `"horizons": [1]`).Overall.Model.RMSE
	}
	if following, still := rmse(model), rmse(steady); following > 0.8*still {
		t.Errorf("forecasts miss by %g with the flow, and by %g without", following, still)
	}
	ahead := explore[predictResult](t, "predict", data, model, `"ahead": 1`)
	if miss := floats.Distance(ahead.Mean, film.Values[seen:], 2); miss > 1.5*floats.Norm(ahead.Reading.SD, 2) || !ahead.Has("flow-held-after") {
		t.Errorf("the forecast misses by %g, with the notices %v", miss, ahead.Notices)
	}
	draw := explore[simulateResult](t, "simulate", data, model, asJSON("at", next), `"seed": 1, "members": 40`)
	mean := make([]float64, filmSites)
	for _, member := range draw.Members {
		floats.AddScaled(mean, 1.0/40, member)
	}
	if gap := floats.Distance(mean, ahead.Mean, 2); gap > 0.3*floats.Norm(ahead.Reading.SD, 2) {
		t.Errorf("the members' mean is %g from the forecast", gap)
	}
	if curves := explore[diagnose.Variogram](t, "variogram", data, model); !curves.Has("flow-left-out") {
		t.Errorf("the variogram has the notices %v", curves.Notices)
	}
	mustRefuse(t, "has no profile", "profile", data, asJSON("fit", fitted), `"parameter": "range"`)
}

func TestKnownWindsGetIntervalsAndAreNeededEverywhere(t *testing.T) {
	const seen = filmSites * 30
	film := stationFilm(carried.Veering(1, filmTimes))
	data, next := asJSON("data", rowsOf(film, 0, seen)), rowsOf(film, seen, seen+filmSites)
	fitted := explore[fit.Result](t, "fit", data, `"terms": [{"family": "l-matern", "flow": {"covariates": ["u", "v"]}}]`)
	truths := map[string][]float64{"velocity": windOffset.Space(2), "flow.factor": {windFactor}}
	for _, e := range fitted.Estimates {
		if truth := truths[e.Parameter]; len(truth) > 0 {
			if truths[e.Parameter] = truth[1:]; !(math.Abs(e.Value-truth[0]) < 3*e.StandardError && e.StandardError < 0.1 && len(e.Interval) == 2) {
				t.Errorf("got %+v, want %v", e, truth[0])
			}
		}
	}
	model := asJSON("model", fitted.Model)
	if miss, _ := judged(t, fitted, film, seen); miss > 0.1 || len(truths["flow.factor"]) > 0 || strings.Contains(asJSON("fit", fitted), "flowWinds") {
		t.Errorf("the error is %.2f of the speed, for the model %.300s", miss, model)
	}
	if again := explore[likelihoodResult](t, "logLikelihood", data, model, asJSON("method", fitted.Method)); math.Abs(again.LogLikelihood-fitted.LogLikelihood) > 1e-6 {
		t.Errorf("the fit's method gives %v, and the fit %v", again.LogLikelihood, fitted.LogLikelihood)
	}
	p := explore[predictResult](t, "predict", data, model, asJSON("at", next))
	if miss := floats.Distance(p.Mean, film.Values[seen:][:filmSites], 2); miss > 1.5*floats.Norm(p.Reading.SD, 2) {
		t.Errorf("the forecast misses by %g", miss)
	}
	for op, option := range map[string]string{"crossValidate": `"horizons": [1]`, "residuals": `"neighbors": 10`, "simulate": asJSON("at", next)} {
		explore[any](t, op, data, model, option)
	}
	delete(next, "covariates")
	for _, op := range []string{"predict", "simulate"} {
		mustRefuse(t, `at has no covariate "u"`, op, data, model, asJSON("at", next))
	}
	mustRefuse(t, `at has no covariate "u"`, "velocity", model, asJSON("at", next))
	mustRefuse(t, `known winds "u"`, "predict", data, model, `"ahead": 1`)
}

func TestAConstantWindShrinksTheFieldAway(t *testing.T) {
	film := stationFilm(carried.Steady(form.Point{X: 0.9, Y: 0.3}))
	c := explore[rank.Comparison](t, "compare", asJSON("data", rowsOf(film, 0, filmSites*30)), `"candidates": [["l-matern"], [{"family": "l-matern", "flow": "time"}]]`)
	if len(c.Fits) < 2 {
		t.Fatal(c.Warnings)
	}
	constant, varying := c.Fits[0], c.Fits[1]
	if varying.Model.HasFlow() || varying.Terms[0].Flow.Status != report.StatusNone || !varying.Has("flow-constant") || math.Abs(varying.AIC-constant.AIC-2) > 0.1 {
		t.Errorf("got %+v, and the AICs %g and %g", varying.Terms[0].Flow, varying.AIC, constant.AIC)
	}
	if miss, _ := judged(t, varying, film, 1); miss > 0.1 {
		t.Errorf("the error is %.2f of the speed", miss)
	}
}

func TestARotationIsRecoveredFromCensoredReadings(t *testing.T) {
	const side, scans = 14, 5
	film := carried.Texture{Range: 2, Smoothness: 1.5, Memory: 0.98, Noise: 0.03}.Film(
		rand.New(rand.NewPCG(17, 4)), carried.Rotation(form.Point{X: 6.5, Y: 6.5}, 0.2), carried.Grid(side), scans)
	limit, censored := slices.Sorted(slices.Values(film.Values))[len(film.Values)*2/5], make([]float64, len(film.Values))
	for i, value := range film.Values {
		if value <= limit {
			film.Values[i], censored[i] = limit, 1
		}
	}
	rows := rowsOf(film, 0, len(censored))
	rows["censored"] = censored
	data := asJSON("data", rows)
	fitted := explore[fit.Result](t, "fit", data, `"method": {"kind": "vecchia", "neighbors": 12}, "terms": [{"family": "l-matern", "flow": "space"}]`)
	if miss, covered := judged(t, fitted, film, side*side); miss > 0.2 || covered < 0.8 {
		t.Errorf("the error is %.2f of the speed, and %.2f of the regions hold the truth", miss, covered)
	}
	beyond := explore[predictResult](t, "predict", data, asJSON("model", fitted.Model), `"at": {"x": [15], "y": [3], "t": [5]}`)
	if !beyond.Has("flow-held-outside") || beyond.Has("flow-held-after") {
		t.Errorf("the notices are %v", beyond.Notices)
	}
}

func TestAStretchedCascadeFollowsKnownWinds(t *testing.T) {
	const seen = filmSites * 30
	film := stationFilm(carried.Veering(1, filmTimes))
	fitted := explore[fit.Result](t, "fit", asJSON("data", rowsOf(film, 0, seen)), `"method": {"kind": "vecchia", "neighbors": 10}, "terms": [{"family": "l-cascade",
		"anisotropic": true, "fixed": {"smoothness": 1, "lifetimePower": 0.3, "stillSize": 0.05}, "flow": {"covariates": ["u", "v"]}}]`)
	if miss, _ := judged(t, fitted, film, seen); miss > 0.15 || fitted.Model.Terms[0].Pace() == 1 {
		t.Errorf("the error is %.2f of the speed", miss)
	}
}

func TestABadRequestForAFlowIsRefusedByName(t *testing.T) {
	film := stationFilm(carried.Steady(form.Point{X: 1}))
	data := asJSON("data", rowsOf(film, 0, 10*filmSites))
	for term, want := range map[string]string{
		`"l-matern", "flow": "everywhere"`:                                   `must be "space", "time"`,
		`"metric", "flow": "space"`:                                          "metric cannot have a flow",
		`"l-matern", "flow": {"covariates": ["u"]}`:                          "must list 2",
		`"l-matern", "flow": {"covariates": ["u", "w"]}`:                     `data has no covariate "w"`,
		`"l-matern", "flow": {"covariates": ["u", "v"]}`:                     "never change",
		`"l-matern", "flow": "space", "fixed": {"spread": [[1, 0], [0, 0]]}`: "singular",
	} {
		mustRefuse(t, want, "fit", data, `"terms": [{"family": `+term+`}]`)
	}
	const inTime = `"terms": [{"family": "l-matern", "flow": "time"}]`
	mustRefuse(t, "changes with time", "fit", data, inTime, `"method": {"kind": "window", "lags": 2}`)
	mustRefuse(t, "two times or more", "fit", asJSON("data", rowsOf(film, 0, filmSites)), inTime)
	at := `"at": {"x": [0], "y": [0], "t": [0]}`
	mustRefuse(t, "either model, or fit", "velocity", at)
	mustRefuse(t, "that has a velocity", "velocity", at, driftingModel, `"term": 1`)
}
