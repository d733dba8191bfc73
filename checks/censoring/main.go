// Command censoring fits simulated fields of which 30 to 80% is dry, and compares the estimates with the truth.
// It fails if any is biased by over half its standard error, or if under 88% of some parameter's 95% intervals hold the truth.
//
//	go run ./checks/censoring [-sets 20] [-seed 1] [-face-value]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// truth has the mean 0, and is read through a limit that leaves some share of it dry.
var truth = kernels.Model{Nugget: 0.1, Terms: []kernels.Term{{Family: "l-matern", Params: kernels.Params{
	"variance": {1}, "range": {1.5}, "smoothness": {1.2}, "velocity": {1.6, -0.7}, "spread": {0.2, 0, 0, 0.2},
}}}}

var (
	shares = []float64{0.3, 0.55, 0.8}
	names  = []string{"mean", "variance", "range", "smoothness", "velocity", "nugget"}
)

func grid(side, times int) (points []form.Point) {
	for i := range side * side * times {
		points = append(points, form.Point{X: float64(i % side), Y: float64(i / side % side), T: float64(i / side / side)})
	}
	return points
}

// tally holds, for each name, the errors over their standard errors, and whether the intervals held the truth.
type tally struct{ errors, held map[string][]float64 }

func newTally() tally { return tally{map[string][]float64{}, map[string][]float64{}} }

func (t tally) add(name string, miss float64, held bool) {
	t.errors[name], t.held[name] = append(t.errors[name], miss), append(t.held[name], map[bool]float64{true: 1}[held])
}

// measure fits one draw, and adds it to some tallies. An estimate with no interval, as on an edge, is left out.
func measure(rng *rand.Rand, points []form.Point, factor *mat.Cholesky, share float64, faceValue bool, tallies ...tally) error {
	request := fit.Request{Points: points, Dim: 2, Values: synthetic.Draw(rng, factor), Terms: []fit.TermRequest{{Family: "l-matern"}}}
	limit := distuv.UnitNormal.Quantile(share) * math.Sqrt(truth.Terms[0].Params["variance"][0]+truth.Nugget)
	for i, v := range request.Values {
		request.Values[i], request.Censored = max(v, limit), append(request.Censored, v <= limit && !faceValue)
	}
	result, err := fit.Fit(context.Background(), request)
	if err != nil {
		return err
	}
	for _, t := range tallies {
		miss := result.Mean.Value / result.Mean.StandardError
		t.add("mean", miss, math.Abs(miss) < 1.96)
		for _, e := range result.Estimates {
			if !slices.Contains(names, e.Parameter) || e.Interval == nil {
				continue
			}
			want := truth.Nugget
			if e.Term != nil {
				want = truth.Terms[0].Params[e.Parameter][append(e.Index, 0)[0]]
			}
			// An interval need not be symmetric, so an error is measured by the side on which the truth lies.
			reach := max(e.Value-e.Interval[0], 1e-12)
			if want > e.Value {
				reach = e.Interval[1] - e.Value
			}
			t.add(e.Parameter, 1.96*(e.Value-want)/reach, e.Interval[0] <= want && want <= e.Interval[1])
		}
	}
	return nil
}

func main() {
	sets := flag.Int("sets", 20, "simulations at each share on each layout")
	seed := flag.Uint64("seed", 1, "of the stations and the values")
	faceValue := flag.Bool("face-value", false, "take the limits as readings, to see what censoring is for")
	flag.Parse()
	log.SetFlags(0)

	rng, all := rand.New(rand.NewPCG(*seed, 0)), newTally()
	row := func(title string, cell func(name string) any) {
		fmt.Printf("%-34s", title)
		for _, name := range names {
			fmt.Printf("%11v", cell(name))
		}
		fmt.Println()
	}
	means := func(title string, of map[string][]float64) {
		row(title, func(name string) any { return fmt.Sprintf("%.2f", stat.Mean(of[name], nil)) })
	}
	row("mean error, in standard errors", func(name string) any { return name })
	for k, points := range [][]form.Point{synthetic.Panel(rng, 2, 40, 40, 4), grid(18, 5)} {
		factor := synthetic.Factor(truth, 2, points)
		for _, share := range shares {
			own := newTally()
			for range *sets {
				if err := measure(rng, points, factor, share, *faceValue, own, all); err != nil {
					log.Fatal(err)
				}
			}
			means(fmt.Sprintf("%s, %.0f%% dry", []string{"40 stations, 40 times", "18 × 18 cells, 5 times"}[k], 100*share), own.errors)
		}
	}
	means("all", all.errors)
	row("their standard deviation", func(name string) any { return fmt.Sprintf("%.2f", stat.StdDev(all.errors[name], nil)) })
	means("share of intervals that hold", all.held)
	row("intervals", func(name string) any { return len(all.held[name]) })
	for _, name := range names {
		if !(math.Abs(stat.Mean(all.errors[name], nil)) <= 0.5 && stat.Mean(all.held[name], nil) >= 0.88) {
			log.Fatalf("the %s is out of bounds", name)
		}
	}
}
