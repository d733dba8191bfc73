// Command simulation checks that draws of every family, by every method, have the model's
// covariance at (h, u) and at (−h, u). It fails if an estimate lies too far from the truth.
package main

import (
	"context"
	"flag"
	"fmt"
	"hash/crc32"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// limit is the standard errors by which the worst of some hundreds of estimates may miss.
const limit = 4.5

var (
	methods = []simulate.Kind{simulate.Exact, simulate.Waves, simulate.Vecchia}
	lags    = []form.Point{{}, {X: 0.5, T: 0.8}, {X: -0.5, T: 0.8}, {T: 0.8}}
)

// estimate is a covariance from many draws, as a share of the variance.
type estimate struct{ value, standardError, truth float64 }

func (e estimate) miss() float64 { return math.Abs(e.value-e.truth) / e.standardError }

// measure estimates a family's covariance at the lags, from draws that each hold many
// copies of one small cluster of points. The copies at lag 0 have their own noise.
func measure(family kernels.Family, dim int, method simulate.Method, draws int) ([]estimate, error) {
	const clusters = 20
	model := kernels.Model{Terms: []kernels.Term{family.Default(dim)}, Nugget: 0.25}
	kernel, err := kernels.New(model, dim)
	if err != nil {
		return nil, err
	}
	var points []form.Point
	for _, centre := range synthetic.Scattered(rand.New(rand.NewPCG(1, 1)), dim, clusters, 100) {
		points = append(points, centre)
		for _, lag := range lags {
			points = append(points, centre.Sub(lag))
		}
	}
	products, first := make([]float64, len(lags)*draws), uint64(crc32.ChecksumIEEE(fmt.Append(nil, family.ID, dim, method)))
	for seed := range draws {
		values, _, err := simulate.Draw(context.Background(), model, dim, points, simulate.Options{Seed: first + uint64(seed), Method: method})
		if err != nil {
			return nil, err
		}
		for z := range slices.Chunk(values, 1+len(lags)) {
			for l := range lags {
				products[l*draws+seed] += z[0] * z[1+l] / clusters
			}
		}
	}
	estimates, variance := make([]estimate, len(lags)), kernel.At(make([]float64, dim), 0)
	for l, lag := range lags {
		mean, sd := stat.MeanStdDev(products[l*draws:][:draws], nil)
		truth := kernel.At(lag.Space(dim), lag.T)
		estimates[l] = estimate{mean / variance, stat.StdErr(sd, float64(draws)) / variance, truth / variance}
	}
	return estimates, nil
}

func main() {
	draws := flag.Int("draws", 150, "the draws for each family, dimension and method")
	flag.Parse()
	fmt.Printf("%-14s %s  %-8s %-15s %-15s %s\n", "family", "d", "method", "K(h, u), truth", "K(−h, u), truth", "worst miss")
	var count int
	var worst, largest, squares float64
	for _, family := range kernels.Families() {
		for dim := 1; dim <= 3; dim++ {
			for _, kind := range methods {
				e, err := measure(family, dim, simulate.Method{Kind: kind}, *draws)
				if err != nil {
					log.Fatalf("%s, d = %d, %s: %v", family.ID, dim, kind, err)
				}
				miss := 0.0
				for _, one := range e {
					miss, largest = max(miss, one.miss()), max(largest, math.Abs(one.value-one.truth))
					count, squares = count+1, squares+one.miss()*one.miss()
				}
				worst = max(worst, miss)
				fmt.Printf("%-14s %d  %-8s %6.3f %6.3f   %6.3f %6.3f   %.1f standard errors\n",
					family.ID, dim, kind, e[1].value, e[1].truth, e[2].value, e[2].truth, miss)
			}
		}
	}
	fmt.Printf("\n%d estimates miss by %.2f standard errors (root mean square), and at worst by %.1f, or %.3f of the variance.\n",
		count, math.Sqrt(squares/float64(count)), worst, largest)
	if !(worst <= limit) {
		log.Fatalf("the limit is %v standard errors", limit)
	}
}
