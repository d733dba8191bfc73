// Command flow fits velocity fields to fields that a known wind carries, and holds them to the targets of docs/flow.md.
package main

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/flow"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/carried"
)

type scene struct {
	name    string
	kind    report.FlowKind
	onGrid  bool
	motion  func(pace float64) carried.Motion
	mostErr float64 // of the speed, on average; 0 where the wind is constant
}

func rotation(pace float64) carried.Motion {
	return carried.Rotation(form.Point{X: 19.5, Y: 19.5}, 0.1*pace)
}
func veering(pace float64) carried.Motion { return carried.Veering(pace, 120) }
func steady(pace float64) carried.Motion  { return carried.Steady(form.Point{X: pace, Y: 0.4 * pace}) }

var scenes = []scene{
	{"rotation", report.FlowInSpace, true, rotation, 0.12},
	{"veering", report.FlowInTime, false, veering, 0.2},
	{"known winds", report.FlowOfWinds, false, veering, 0.1},
	{"constant on a grid", report.FlowInSpace, true, steady, 0},
	{"constant at stations", report.FlowInTime, false, steady, 0},
}

// film has a texture and a speed of its own, from rough to smooth and from short-lived to frozen.
func (s scene) film(rng *rand.Rand) carried.Film {
	texture := carried.Texture{
		Range: 0.75 + 0.5*rng.Float64(), Smoothness: []float64{0.5, 1, 1.5}[rng.IntN(3)],
		Memory: []float64{0.8, 0.9, 0.97, 1}[rng.IntN(4)], Noise: 0.05 + 0.15*rng.Float64(),
	}
	motion := s.motion(0.5 + rng.Float64())
	if s.onGrid {
		texture.Range *= 3
		return texture.Film(rng, motion, carried.Grid(40), 8)
	}
	texture.Range *= 2
	return texture.Film(rng, motion, carried.Stations(rng, 40, 10), 120)
}

// run returns a fit's error over the speed, the share of its regions that hold the truth, and whether it keeps a flow.
func (s scene) run(family string, rng *rand.Rand) (miss, covered float64, varies bool) {
	film := s.film(rng)
	request := fit.Request{
		Points: film.Points, Dim: 2, Values: film.Values, Covariates: film.Winds(form.Point{X: 0.2}, 0.25),
		Terms: []fit.TermRequest{{Family: family, Flow: &flow.Request{Kind: s.kind, Covariates: []string{"u", "v"}}}},
	}
	r := check.Must(fit.Fit(context.Background(), request))
	model := check.Must(covariance.WithWinds(r.Model, "data", film.Points, request.Covariates))
	v := check.Must(flow.VelocitiesAt(model.Terms[0], r.VelocityCovariance(0), film.Points, dataset.Units{}))
	if v.StandardError != nil {
		miss, covered = film.Judge(v.X, v.Y, v.StandardError.X, v.StandardError.Y, v.Correlation)
	}
	return miss, covered, r.Model.HasFlow()
}

func main() {
	runs, seed := flag.Int("runs", 20, "of each scene"), flag.Uint64("seed", 100, "of the first run")
	only, family := flag.String("only", "", "the start of the names of the scenes to run"), flag.String("family", "l-matern", "to fit")
	both := flag.Bool("both", false, "ask for a flow in space and time, in place of one in either")
	flag.Parse()
	verdicts := check.Verdicts{Out: os.Stdout}
	for _, s := range scenes {
		if !strings.HasPrefix(s.name, *only) {
			continue
		}
		if *both && s.kind != report.FlowOfWinds {
			s.kind = report.FlowInBoth
		}
		mean, worst, coverage, kept := 0.0, 0.0, 0.0, 0
		for k := range uint64(*runs) {
			miss, covered, varies := s.run(*family, rand.New(rand.NewPCG(*seed+k, 17)))
			if mean, worst, coverage = mean+miss/float64(*runs), math.Max(worst, miss), coverage+covered/float64(*runs); varies {
				kept++
			}
		}
		if s.mostErr == 0 {
			verdicts.Add(10*kept <= *runs, "%s: a flow is kept in %d of %d runs, and may be in 10%%", s.name, kept, *runs)
			continue
		}
		verdicts.Add(mean <= s.mostErr && kept == *runs, "%s: the error is %.1f%% of the speed, and may be %.0f%%; the largest is %.1f%%", s.name, 100*mean, 100*s.mostErr, 100*worst)
		verdicts.Add(coverage >= 0.85 && coverage <= 0.99, "%s: %.0f%% of the regions hold the truth, and 85 to 99%% should", s.name, 100*coverage)
	}
	verdicts.Conclude()
}
