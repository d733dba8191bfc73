// Command drift fits many simulated data sets, and counts how often the drift is called clear. It fails if that
// happens to over 7% of any kind of field that stands still, or to under 95% of any that moves, or if the
// interval of a moving field's speed holds the truth under 90% of the time.
//
//	go run ./checks/drift [-sets 20] [-seed 1] [-model l-matern] [-auto] [-only NAME]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

func main() {
	sets := flag.Int("sets", 20, "simulations of each field on each layout")
	seed := flag.Uint64("seed", 1, "of the layouts and the values")
	model := flag.String("model", "l-matern", "the families to fit, joined by +")
	auto := flag.Bool("auto", false, "use the default likelihood, which takes about 30 times as long")
	only := flag.String("only", "", "a part of the name of the layouts to try")
	kind := flag.String("field", "", "a part of the name of the fields to try")
	flag.Parse()
	log.SetFlags(0)

	fields := slices.Concat(still, moving)
	totals := make([]tally, len(fields))
	row := func(name string, cell func(i int) string) {
		fmt.Printf("%-20s", name)
		for i := range fields {
			if strings.Contains(fields[i].name, *kind) {
				fmt.Printf("%10s", cell(i))
			}
		}
		fmt.Println()
	}
	row("% clear", func(i int) string { return fields[i].name })
	for k, l := range layouts {
		if !strings.Contains(l.name, *only) {
			continue
		}
		if *auto {
			l.quick = likelihood.Method{}
		}
		row(l.name, func(i int) string {
			t, err := measure(rand.New(rand.NewPCG(*seed, uint64(100*k+i))), l, fields[i], *model, *sets)
			if err != nil {
				log.Fatal(err)
			}
			totals[i] = tally{totals[i].sets + t.sets, totals[i].clear + t.clear, totals[i].covered + t.covered}
			return fmt.Sprintf("%.0f", 100*t.clear/t.sets)
		})
	}
	row("all layouts", func(i int) string { return fmt.Sprintf("%.1f", 100*totals[i].clear/totals[i].sets) })
	failed := false
	for i, t := range totals {
		if t.sets == 0 {
			continue
		}
		if i < len(still) {
			failed = failed || t.clear > 0.07*t.sets
			continue
		}
		fmt.Printf("The interval holds the speed of %.1f%% of the %s fields.\n", 100*t.covered/t.sets, fields[i].name)
		failed = failed || t.clear < 0.95*t.sets || t.covered < 0.9*t.sets
	}
	if failed {
		log.Fatal("a rate is out of bounds")
	}
}

// tally counts data sets, those with a clear drift, and those whose speed lies in its interval.
type tally struct{ sets, clear, covered float64 }

// measure fits a model to simulations of a field, with fresh sites for every fifth.
func measure(rng *rand.Rand, l layout, f field, model string, sets int) (t tally, err error) {
	request := fit.Request{Dim: l.dim, Method: l.quick}
	for family := range strings.SplitSeq(model, "+") {
		request.Terms = append(request.Terms, fit.TermRequest{Family: family})
	}
	speed := floats.Norm(f.model(l.dim).Terms[0].Drift(), 2)
	var draw func(*rand.Rand) []float64
	for set := range sets {
		if set%5 == 0 {
			request.Points = l.points(rng)
			draw = f.sampler(l.dim, request.Points)
		}
		request.Values = draw(rng)
		result, err := fit.Fit(context.Background(), request)
		if err != nil {
			return t, fmt.Errorf("%s on %s: %w", f.name, l.name, err)
		}
		if t.sets++; result.Drift.Status == report.StatusClear {
			t.clear++
		}
		if ends := result.Drift.SpeedInterval; ends != nil && ends[0] <= speed && speed <= ends[1] {
			t.covered++
		}
	}
	return t, nil
}
