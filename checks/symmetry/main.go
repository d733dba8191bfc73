// Command symmetry measures how often the test of symmetry rejects at the 5% level, on exact
// simulations of several layouts and memories. It fails unless every symmetric case lies within 2 to 8%.
//
//	go run ./checks/symmetry [-draws 1000] [-seed 1] [-layout WORD]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

func main() {
	draws := flag.Int("draws", 1000, "simulations of each case")
	seed := flag.Uint64("seed", 1, "of the layouts and the values")
	only := flag.String("layout", "", "run only the layouts with this in their name")
	flag.Parse()
	log.SetFlags(0)

	fmt.Printf("%-22s", "% rejected")
	for _, f := range fields {
		fmt.Printf("%9s", f.name)
	}
	outside := 0
	for i, l := range layouts {
		if !strings.Contains(l.name, *only) {
			continue
		}
		fmt.Printf("\n%-22s", l.name)
		rng := rand.New(rand.NewPCG(*seed, uint64(i)))
		places := likelihood.NewLayout(l.points(rng), l.dim)
		for k, f := range fields {
			rate, err := rejections(rng, places, f, *draws)
			if err != nil {
				log.Fatal("\n", err)
			}
			if fmt.Printf("%9.1f", 100*rate); k < len(fields)-1 && (rate < 0.02 || rate > 0.08) {
				outside++
			}
		}
	}
	if fmt.Println(); outside > 0 {
		log.Fatalf("%d symmetric cases lie outside 2 to 8%%", outside)
	}
}

// rejections returns the share of draws on which the test rejects.
func rejections(rng *rand.Rand, places *likelihood.Layout, f field, draws int) (float64, error) {
	model, err := covariance.Compile(f.model(places.Dim), places.Dim)
	if err != nil {
		return 0, err
	}
	kernel, err := model.Bind(places.Points)
	if err != nil {
		return 0, err
	}
	n, rejected := len(places.Points), 0
	factor, values := linalg.New(n, n), make([]float64, n)
	if kernel.Observations(node.Rows(n), factor); !linalg.Cholesky(factor, 0) {
		return 0, likelihood.ErrSingular
	}
	for range draws {
		clear(values)
		for i := range n {
			floats.AddScaled(values[i:], rng.NormFloat64(), factor.Row(i)[i:])
		}
		for i := 0; f.skewed && i < n; i++ {
			values[i] = math.Exp(0.7 * values[i])
		}
		record, err := diagnose.NewRecord(places.Design, values, dataset.Units{}, nil)
		if err != nil {
			return 0, err
		}
		test, err := record.SymmetryTest(context.Background(), 1)
		if err != nil {
			return 0, err
		}
		if test.Rejected {
			rejected++
		}
	}
	return float64(rejected) / float64(draws), nil
}
