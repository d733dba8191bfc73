package equivariance

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// options are the part of a request beside the data.
type options func(u units) object

func fixed(o object) options { return func(units) object { return o } }

// ask makes a question of some data.
func ask(operation, name string, s sample, f fields, more ...options) question {
	return question{operation, s.name + ", " + name, func(_ *testing.T, u units) object {
		request := object{"data": u.data(s)}
		for _, o := range more {
			maps.Copy(request, o(u))
		}
		return request
	}, f, computed}
}

func (q question) searched() question {
	q.tolerance = searched
	return q
}

func theModel(u units) object   { return object{"model": u.model(truth)} }
func theTargets(u units) object { return object{"at": u.data(targets)} }
func knownMean(u units) object  { return object{"mean": u.value.to(0.2)} }

var sloping = fixed(object{"mean": object{"covariates": []string{"x", "t"}}})

// way is a method, with data that it takes.
type way struct {
	name string
	sample
	method options
}

func by(s sample, method object) way {
	return way{strings.TrimPrefix(fmt.Sprint(method), "map"), s, fixed(object{"method": method})}
}

var (
	// mainWays are one for each solver.
	mainWays = []way{
		by(panel, object{"kind": "exact"}),
		by(panel, object{"kind": "window", "lags": 3}),
		by(gappy, object{"kind": "window", "lags": 3}),
		by(scattered, object{"kind": "vecchia", "neighbors": 12}),
	}
	allWays = append([]way{
		by(gappy, object{"kind": "auto"}),
		by(scattered, object{"kind": "exact"}),
		by(gappy, object{"kind": "vecchia", "neighbors": 12}),
		by(grid, object{"kind": "vecchia", "neighbors": 12}),
		by(gappy, object{"kind": "vecchia", "neighbors": 12, "ordering": "time", "grouped": false}),
		{"a time scale", scattered, func(u units) object {
			return object{"method": object{"kind": "vecchia", "neighbors": 12, "ordering": "given", "timeScale": u.space.scale / u.time.scale}}
		}},
	}, mainWays...)
)

func questions() []question {
	return slices.Concat(aboutModels(), aboutData(), diagnostics(), likelihoods(), fits(), predictions(), aboutMaps())
}

func aboutModels() (all []question) {
	rng := rand.New(rand.NewPCG(5, 1))
	for _, family := range kernels.Families() {
		model := kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, family.ID, 2)}, Nugget: 0.1}
		given := func(u units) object { return object{"model": u.model(model)} }
		all = append(all, question{"covariance", family.ID, func(_ *testing.T, u units) object {
			h := u.space.scale
			return object{"model": u.model(model), "lags": [][]float64{{0, 0, 0}, {0, 0, u.time.scale}, {0.3 * h, -0.2 * h, 0.7 * u.time.scale}}}
		}, fields{"": variance}, computed},
			ask("logLikelihood", family.ID, panel, fields{"logLikelihood": density(len(panel.values))}, given, mainWays[1].method))
	}
	simulate := func(u units, at sample, kind string) object {
		return object{"model": u.model(truth), "at": u.data(sample{points: at.points}), "mean": u.value.to(2), "seed": 3, "method": object{"kind": kind}}
	}
	all = append(all, question{"simulate", "exact", func(_ *testing.T, u units) object { return simulate(u, gappy, "exact") }, fields{"value": level}, computed})
	// In other units these methods make another draw from the same law, so what must agree is its variogram.
	for _, kind := range []string{"waves", "vecchia"} {
		all = append(all, question{"variogram", "of a simulation by " + kind, func(t *testing.T, u units) object {
			data := u.data(large)
			data["value"] = call(t, "simulate", simulate(u, large, kind)).(object)["value"]
			return object{"data": data, "lags": []int{0, 1}, "bins": 2, "maxDistance": 3 * u.space.scale}
		}, fields{"lags.gamma": variance}, drawn})
	}
	return all
}

func aboutData() []question {
	steps := func(u units) object {
		return object{"harmonics": 2, "period": 12 * u.time.scale, "regress": []string{"x", "t"}, "siteMeans": true, "trainTo": u.time.to(30.5)}
	}
	layout := fields{"sites": pure, "times": pure, "stations": pure, "continuous": pure, "panel": pure, "completeness": pure, "step": wait, "siteGap": length}
	return []question{
		{"read", "plain numbers", func(_ *testing.T, u units) object { return object{"bytes": u.file(gappy)} },
			fields{"x": place, "y": place, "t": moment, "value": level, "summary.locations": pure, "summary.times": pure}, computed},
		ask("prepare", "trends", gappy, fields{"value": size}, steps),
		ask("prepare", "by site", gappy, fields{"value": pure}, steps, fixed(object{"scale": "site"})),
		ask("prepare", "cycles by site", cyclic, fields{"value": pure}, func(u units) object {
			return object{"cycles": []object{{"period": 12 * u.time.scale, "harmonics": 1}}, "trend": true, "cyclesBySite": true, "seasonalVariance": true}
		}),
		ask("prepare", "by time", gappy, fields{"value": pure}, fixed(object{"siteMeans": true, "scale": "time"})),
		ask("design", "", gappy, layout.with(fields{"frame": wait})),
		ask("design", "", scattered, layout),
		ask("design", "", grid, layout.with(fields{"grid.spacing": length, "grid.shape": pure})),
	}
}

func diagnostics() (all []question) {
	for _, s := range []sample{panel, gappy, grid, scattered} {
		step := fixed(nil)
		if s.name == scattered.name { // whose frame is a round number of its own unit
			step = func(u units) object { return object{"timeStep": u.time.scale} }
		}
		all = append(all,
			ask("variogram", "", s, fields{
				"variance": variance, "lags.distance": length, "lags.gamma": variance, "lags.expected": variance, "lags.pairs": pure, "directions.lags.gamma": variance,
			}, theModel, step, sloping, fixed(object{"directions": []float64{0, 90}, "tolerance": 45})),
			ask("asymmetry", "", s, fields{
				"station": pure, "sites.x": place, "lags.delta": variance, "lags.deltaBar": variance, "lags.expected": variance, "lags.expectedBar": variance,
			}, theModel, step),
			ask("symmetryTest", "", s, fields{"pValue": pure, "statistic": pure, "direction": pure, "downstream": pure, "upstream": pure}, step),
			ask("residuals", "", s, fields{"value": pure, "autocorrelation.value": pure, "findings.passed": pure}, theModel, step))
	}
	return all
}

func likelihoods() (all []question) {
	for _, w := range allWays {
		n := len(w.values)
		value := fields{"logLikelihood": density(n)}
		all = append(all,
			ask("logLikelihood", w.name, w.sample, value.with(fields{"mean.value": level, "mean.standardError": size}), theModel, w.method),
			ask("logLikelihood", w.name+", known mean", w.sample, value, theModel, w.method, knownMean),
			ask("logLikelihood", w.name+", covariates", w.sample, value, theModel, w.method, sloping),
			ask("logLikelihood", w.name+", REML", w.sample, fields{"logLikelihood": density(n - 1)}, theModel, w.method, fixed(object{"reml": true})))
	}
	all = append(all, ask("logLikelihood", "auto", large, fields{"logLikelihood": density(len(large.values)), "mean.standardError": size}, theModel))
	for _, w := range mainWays[1:] {
		value := density(len(w.values))
		kind := fixed(object{"method": object{"kind": w.method(plain)["method"].(object)["kind"]}})
		all = append(all, ask("convergence", w.name, w.sample, fields{"counts": pure, "logLikelihoods": value, "exact": value}, theModel, kind))
	}
	return all
}

func fits() (all []question) {
	terms := func(terms ...any) options { return fixed(object{"terms": terms}) }
	estimates := func(s sample) fields {
		return fields{
			"logLikelihood": density(len(s.values)), "mean.value": level, "mean.standardError": size, "converged": pure,
			"model.nugget": variance, "model.terms.variance": variance, "model.terms.range": length,
			"drift.status": pure, "drift.velocity": velocity, "drift.speedInterval": velocity,
		}
	}
	for _, w := range mainWays {
		all = append(all, ask("fit", w.name, w.sample, estimates(w.sample), terms("l-gauss"), w.method).searched())
	}
	window, n := mainWays[1].method, len(panel.values)
	return append(all,
		ask("fit", "a sum", panel, estimates(panel), terms(object{"family": "l-gauss", "anisotropic": true}, "station"), window).searched(),
		ask("fit", "covariates and REML", panel, fields{"drift.velocity": velocity, "model.terms.smoothness": pure, "model.nugget": variance},
			terms("l-matern"), window, sloping, fixed(object{"reml": true})).searched(),
		ask("analyse", "", cyclic, fields{"choices.topic": pure, "fit.model.terms.family": pure, "data.recipe.steps.kind": pure,
			"drift.status": pure, "drift.velocity": velocity, "drift.speedInterval": velocity}).searched(),
		ask("compare", "", panel, fields{"ranking.name": pure, "ranking.logLikelihood": density(n)},
			fixed(object{"candidates": [][]string{{"metric"}, {"l-gauss"}}}), window).searched(),
		question{"profile", "of the range", func(t *testing.T, u units) object {
			fit := call(t, "fit", ask("fit", "", panel, nil, terms("l-gauss"), window).request(t, u))
			return object{"data": u.data(panel), "fit": fit, "term": 0, "parameter": "range"}
		}, fields{"lower": length, "upper": length}, searched},
	)
}

func predictions() (all []question) {
	kriged := fields{"mean": level, "variance": variance, "reading.mean": level, "reading.sd": size, "reading.upper": level}
	scores := fields{"predictions.mean": level, "predictions.variance": variance, "predictions.baseline": level, "overall.model.crps": size, "overall.baseline.rmse": size}
	for _, w := range allWays {
		if method := w.method(plain)["method"].(object); method["ordering"] != nil {
			continue
		}
		all = append(all, ask("crossValidate", w.name+", by horizon", w.sample, scores, theModel, w.method, func(u units) object {
			return object{"horizons": []float64{u.time.scale, 2 * u.time.scale}}
		}))
		if w.sample.name != scattered.name {
			all = append(all, ask("predict", w.name+", ahead", w.sample, kriged.with(fields{"at.t": moment}), theModel, w.method, fixed(object{"ahead": 2})))
		}
		all = append(all,
			ask("predict", w.name, w.sample, kriged, theModel, w.method, theTargets, sloping),
			ask("crossValidate", w.name+", by station", w.sample, scores, theModel, w.method, knownMean, fixed(object{"sample": 30})))
	}
	return append(all,
		question{"velocity", "a constant", func(_ *testing.T, u units) object { return object{"model": u.model(truth), "at": u.data(targets)} },
			fields{"x": velocity, "speed": velocity}, computed},
		ask("predict", "auto", large, kriged, theModel, theTargets),
		ask("simulate", "conditional", gappy, fields{"value": level}, theModel, theTargets, fixed(object{"seed": 3})))
}
