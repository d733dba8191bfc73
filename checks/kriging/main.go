// Command kriging sets prediction from neighbours beside exact kriging, where it is hardest: inside large holes,
// and several steps ahead on a grid. Give it part of a case's name to run only that.
//
// With a known mean, the variance of kriging from any subset of the data is its true mean squared error, so the
// first two columns involve no sampling. The last tests that on simulated fields: the members of a conditional
// ensemble differ from their prediction by the errors that it makes on free fields.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// trial is a square grid at some times, of which some nodes are predicted from the others.
type trial struct {
	name        string
	model       kernels.Model
	side, times int
	isTarget    func(form.Point) bool
}

func matern(variance, length, smoothness, spread float64, velocity ...float64) kernels.Term {
	return kernels.Term{Family: "l-matern", Params: kernels.Params{
		"variance": {variance}, "range": {length}, "smoothness": {smoothness}, "velocity": velocity, "spread": {spread, 0, 0, spread},
	}}
}

func sum(nugget float64, terms ...kernels.Term) kernels.Model {
	return kernels.Model{Terms: terms, Nugget: nugget}
}

func trials() []trial {
	disc := func(centre, radius float64) func(form.Point) bool {
		return func(p form.Point) bool { return math.Hypot(p.X-centre, p.Y-centre) < radius }
	}
	late := func(p form.Point) bool { return p.T > 3 }
	turning := matern(1, 4, 1, 0.03, 0, 0)
	turning.Flow = &kernels.Flow{Splines: []node.Spline{{
		From: []float64{0, 0, 0}, To: []float64{31, 31, 3}, Counts: []int{2, 2, 1}, Coefficients: []float64{2, -2, -2, -2, 2, 2, -2, 2},
	}}}
	return []trial{
		{"a hole 10 ranges wide, smooth", sum(0.001, matern(1, 4, 2.5, 1, 0, 0)), 74, 1, disc(37, 20)},
		{"a hole 5 ranges wide, noisy", sum(0.3, matern(1, 8, 1.5, 1, 0, 0)), 74, 1, disc(37, 20)},
		{"a hole in two scales", sum(0.02, matern(1, 15, 1.5, 1, 0, 0), matern(0.3, 1.5, 1, 1, 0, 0)), 74, 1, disc(37, 20)},
		{"a cloud over three images of two scales", sum(0.05, matern(1, 8, 1.5, 0.1, 1, 0), matern(0.2, 1, 1, 1, 0, 0)), 44, 3, disc(22, 13)},
		// The grid moves with the large patterns, so that no target is beyond their reach and easy for lack of data.
		{"six steps ahead, two scales", sum(0.005, matern(0.2, 8, 1, 0.01, 0, 0), matern(0.08, 1, 1.5, 0.3, -0.4, 0.3)), 32, 10, late},
		{"six steps ahead, a rotation", sum(0.02, turning), 32, 10, late},
	}
}

// run returns the mean squared errors of the default neighbours and of each point's own alone, over the exact one,
// and that on some simulated fields over the reported variance.
func (t trial) run(members int) (ratios [3]float64, err error) {
	var points []form.Point
	for i := range t.side * t.side * t.times {
		points = append(points, form.Point{X: float64(i % t.side), Y: float64(i / t.side % t.side), T: float64(i / t.side / t.side)})
	}
	at := slices.DeleteFunc(slices.Clone(points), func(p form.Point) bool { return !t.isTarget(p) })
	points = slices.DeleteFunc(points, t.isTarget)
	ctx, zero := context.Background(), likelihood.Trend{Known: new(0.0)}
	var totals []float64
	var k *predict.Kriger
	for _, method := range []likelihood.Method{{Kind: likelihood.Exact}, {Kind: likelihood.Vecchia, Grouped: new(false)}, {Kind: likelihood.Vecchia}} {
		if k, err = predict.New(likelihood.NewLayout(points, 2), make([]float64, len(points)), zero, t.model, method); err != nil {
			return ratios, err
		}
		p, err := k.Predict(ctx, at, zero)
		if err != nil {
			return ratios, err
		}
		totals = append(totals, floats.Sum(p.Variance))
	}
	errors, _, err := k.Simulate(ctx, at, zero, members, false, simulate.Options{Seed: 1})
	for _, e := range errors {
		ratios[2] += floats.Dot(e, e) / float64(members) / totals[2]
	}
	ratios[0], ratios[1] = totals[2]/totals[0], totals[1]/totals[0]
	return ratios, err
}

func main() {
	fmt.Println("| case | MSE over exact kriging's | with `grouped: false` | MSE on 500 fields over the variance |\n|---|---|---|---|")
	for _, t := range trials() {
		if !strings.Contains(t.name, strings.Join(os.Args[1:], " ")) {
			continue
		}
		r, err := t.run(500)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("| %s | %.3f | %.3f | %.2f |\n", t.name, r[0], r[1], r[2])
	}
}
