// Command coverage fits many simulated data sets, and counts how often the 95% intervals hold the truth.
// It fails if those of the drift, the smoothness or an anisotropy do so less than 90% of the time.
//
//	go run ./checks/coverage [-sets 200] [-seed 1] [-only NAME] [-auto]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/review"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
)

// For a mixture, the smoothness is the shape of its law, and a weight takes the place of the range.
var columns = []string{"speed", "ellipse", "smoothness", "ratio", "range", "variance"}

const judged = 4 // the columns that must pass

func main() {
	sets := flag.Int("sets", 200, "simulations of each trial")
	seed := flag.Uint64("seed", 1, "of the layouts and the values")
	only := flag.String("only", "", "the name of one trial")
	auto := flag.Bool("auto", false, "use the default likelihood, which takes many times as long")
	flag.Parse()
	log.SetFlags(0)

	low := 0
	fmt.Printf("%-12s%11s%11s%11s%11s\n", "% covered", columns, "withheld", "on an edge", "error/s.e.")
	for k, t := range trials {
		if *only != "" && t.name != *only {
			continue
		}
		if *auto {
			t.method = likelihood.Method{}
		}
		m, err := measure(rand.New(rand.NewPCG(*seed, uint64(k))), t, *sets)
		if err != nil {
			log.Fatal(err)
		}
		for _, rate := range m.rates[:judged] {
			if rate < 90 {
				low++
			}
		}
		fmt.Printf("%-12s%11.1f%11.1f%11.1f%11.2f\n", t.name, m.rates, m.withheld, m.onEdge, m.standardised)
	}
	if low > 0 {
		log.Fatalf("%d rates lie below 90%%", low)
	}
}

// outcome is in per cent, but for standardised.
type outcome struct {
	rates    []float64 // of the intervals that were given, in each column; NaN if none was
	withheld float64   // of the intervals asked for
	onEdge   float64   // of the fits
	// standardised is the root mean square of the velocity's errors in standard errors, which should be near 1.
	standardised float64
}

// measure fits some simulated sets.
func measure(rng *rand.Rand, t trial, sets int) (m outcome, err error) {
	points, truth := t.points(rng), t.truth.Terms[0]
	factor, given := synthetic.Factor(t.truth, 2, points), make([]float64, len(columns))
	m.rates = make([]float64, len(columns))
	var errs []float64
	shape := covariance.TemplateOf(truth)
	for range sets {
		result, err := fit.Fit(context.Background(), fit.Request{
			Points: points, Dim: 2, Values: synthetic.Draw(rng, factor), Method: t.method,
			Terms: []fit.TermRequest{{Family: shape.Family, Scale: shape.Scale, Winds: shape.Winds, Anisotropic: t.anisotropic}},
		})
		if err != nil {
			return m, err
		}
		reviewed, err := review.New(result, review.Setting{Truth: &t.truth})
		if err != nil {
			return m, err
		}
		for i, held := range covered(result, truth.Drift(), reviewed.Truths) {
			if held != nil {
				given[i]++
			}
			if held != nil && *held {
				m.rates[i] += 100
			}
		}
		if len(result.Boundaries) > 0 {
			m.onEdge += 100 / float64(sets)
		}
		for k, e := range result.Estimates {
			if strings.HasSuffix(e.Parameter, "velocity") && e.StandardError > 0 {
				errs = append(errs, (e.Value-*reviewed.Truths[k])/e.StandardError)
			}
		}
	}
	asked := len(columns)
	if !t.anisotropic {
		asked--
	}
	floats.Div(m.rates, given)
	m.withheld, m.standardised = 100-100*floats.Sum(given)/float64(asked*sets), floats.Norm(errs, 2)/math.Sqrt(float64(len(errs)))
	return m, nil
}

// covered says, for each column, whether the truth is inside. It has nil where the fit gives no interval.
func covered(r fit.Result, drift []float64, truths []*float64) []*bool {
	within := func(ends []float64, value float64) *bool {
		if ends == nil {
			return nil
		}
		return new(ends[0] <= value && value <= ends[1])
	}
	holds := func(names ...string) *bool {
		k := slices.IndexFunc(r.Estimates, func(e uncertainty.Estimate) bool { return slices.Contains(names, e.Parameter) })
		return within(r.Estimates[k].Interval, *truths[k])
	}
	var inEllipse, round *bool
	if e, v := r.Drift.Ellipse, r.Drift.Velocity; e != nil {
		x, y := drift[0]-v[0], drift[1]-v[1]
		sin, cos := math.Sincos(e.Angle)
		inEllipse = new(math.Hypot((x*cos+y*sin)/e.Major, (y*cos-x*sin)/e.Minor) <= 1)
	}
	if a := r.Terms[0].Anisotropy; a != nil && a.RatioInterval != nil {
		round = new(a.Status != report.StatusClear)
	}
	return []*bool{within(r.Drift.SpeedInterval, floats.Norm(drift, 2)), inEllipse, holds("smoothness", "scale.shape"), round, holds("range", "velocities[0].weight"), holds("variance")}
}
