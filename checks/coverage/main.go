// Command coverage fits many simulated data sets by default, and counts how often the 95%
// intervals hold the truth. It fails unless the velocity's and the smoothness's do 90 to 99% of the time.
//
//	go run ./checks/coverage [-sets 200] [-seed 1]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

var truth = kernels.Params{"variance": {1}, "range": {1}, "smoothness": {1}, "velocity": {0.8, 0.3}, "spread": {0.15, 0.03, 0.03, 0.1}}

var columns = []string{"velocity x", "velocity y", "ellipse", "smoothness", "range", "variance"}

const judged = 4 // the columns that must pass

func main() {
	sets := flag.Int("sets", 200, "simulations of each layout")
	seed := flag.Uint64("seed", 1, "of the layouts and the values")
	flag.Parse()
	log.SetFlags(0)

	rng, outside := rand.New(rand.NewPCG(*seed, 0)), 0
	fmt.Printf("%-28s%12s\n", "% covered", columns)
	for _, layout := range []struct {
		name   string
		points []form.Point
	}{
		{"15 stations × 80 times", synthetic.Panel(rng, 2, 15, 80, 2)},
		{"800 scattered points", synthetic.Scattered(rng, 2, 800, 4)},
	} {
		rates, _, err := measure(rng, layout.points, *sets)
		if err != nil {
			log.Fatal(err)
		}
		for _, rate := range rates[:judged] {
			if rate < 90 || rate > 99 {
				outside++
			}
		}
		fmt.Printf("%-28s%12.1f\n", layout.name, rates)
	}
	if outside > 0 {
		log.Fatalf("%d rates lie outside 90 to 99%%", outside)
	}
}

// measure fits some simulated sets. It returns the per cent covered in each column, and the root
// mean square of the velocity's errors in standard errors, which should be near 1.
func measure(rng *rand.Rand, points []form.Point, sets int) (rates []float64, standardised float64, err error) {
	model := kernels.Model{Terms: []kernels.Term{{Family: "l-matern", Params: truth}}, Nugget: 0.05}
	factor, rates := synthetic.Factor(model, 2, points), make([]float64, len(columns))
	var errs []float64
	for range sets {
		result, err := fit.Fit(context.Background(), fit.Request{
			Points: points, Dim: 2, Values: synthetic.Draw(rng, factor), Terms: []fit.TermRequest{{Family: "l-matern"}},
		})
		if err != nil {
			return nil, 0, err
		}
		for i, held := range covered(result) {
			if held {
				rates[i]++
			}
		}
		for _, e := range result.Estimates {
			if e.Parameter == "velocity" && e.StandardError > 0 {
				errs = append(errs, (e.Value-truth["velocity"][e.Index[0]])/e.StandardError)
			}
		}
	}
	for i := range rates {
		rates[i] = 100 * rates[i] / float64(sets)
	}
	return rates, floats.Norm(errs, 2) / math.Sqrt(float64(len(errs))), nil
}

// covered says, for each column, whether the truth is inside. A missing interval is a miss.
func covered(r fit.Result) []bool {
	holds := func(name string, k int) bool {
		first := slices.IndexFunc(r.Estimates, func(e uncertainty.Estimate) bool { return e.Parameter == name })
		ends := r.Estimates[first+k].Interval
		return ends != nil && ends[0] <= truth[name][k] && truth[name][k] <= ends[1]
	}
	inEllipse := false
	if e, v := r.Terms[0].Drift.Ellipse, r.Model.Terms[0].Params["velocity"]; e != nil {
		x, y := truth["velocity"][0]-v[0], truth["velocity"][1]-v[1]
		sin, cos := math.Sincos(e.Angle)
		inEllipse = math.Hypot((x*cos+y*sin)/e.Major, (y*cos-x*sin)/e.Minor) <= 1
	}
	return []bool{holds("velocity", 0), holds("velocity", 1), inEllipse, holds("smoothness", 0), holds("range", 0), holds("variance", 0)}
}
