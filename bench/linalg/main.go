// Command linalg compares the tuned Cholesky factorisation with gonum's, and tabulated
// covariance blocks with direct evaluation. Run it as wasm: scripts/bench.sh linalg.
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// seconds returns the time of one call in the fastest of several bursts.
func seconds(job func()) float64 {
	best := math.Inf(1)
	for range 15 {
		start, calls := time.Now(), 0
		for ; time.Since(start) < 40*time.Millisecond; calls += 4 {
			job()
			job()
			job()
			job()
		}
		best = min(best, time.Since(start).Seconds()/float64(calls))
	}
	return best
}

func cholesky(rng *rand.Rand, n int) {
	symmetric := mat.NewSymDense(n, synthetic.Gram(rng, n))
	source, work := linalg.New(n, n), linalg.New(n, n)
	for i := range n {
		mat.Row(source.Row(i), i, symmetric)
	}
	var factor mat.Cholesky
	theirs := seconds(func() { factor.Factorize(symmetric) })
	ours := seconds(func() {
		copy(work.Data, source.Data)
		linalg.Cholesky(work, 0)
	})
	gigaflop := float64(n*n*n) / 3e9
	fmt.Printf("Cholesky, n = %d: %.1f GFLOP/s against gonum's %.2f: %.1f×\n", n, gigaflop/ours, gigaflop/theirs, theirs/ours)
}

func fill(rng *rand.Rand, id string) {
	const n, blocks = 64, 200
	model := kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, id, 2)}}
	points, block := synthetic.Scattered(rng, 2, n, 2), linalg.New(n, n)
	compiled, _ := covariance.Compile(model, 2)
	rows := node.Rows(n)
	tabulated := seconds(func() {
		kernel, _ := compiled.Bind(points) // building the table is part of the cost
		for range blocks {
			block.Reset(n, n)
			kernel.Block(rows, nil, block)
		}
	}) / blocks
	exact := compiled.Kernel(form.Exact)
	_ = exact.Locate(points)
	direct := seconds(func() {
		exact.Block(rows, nil, block)
	})
	const perEntry = 1e9 / (n * (n - 1) / 2)
	fmt.Printf("Scattered %s block: %.1f ns an entry against %.0f direct: %.0f×\n", id, tabulated*perEntry, direct*perEntry, direct/tabulated)
}

// withoutTable times the families that sum over sizes, as a large scattered likelihood evaluates them:
// on neighbourhoods from a tenth of a range across to a whole one.
func withoutTable(rng *rand.Rand, smoothness float64) {
	const n = 64
	var points []form.Point
	for _, reach := range []float64{0.04, 0.1, 0.2, 0.4} {
		points = append(points, synthetic.Scattered(rng, 2, n, reach)...)
	}
	rows, block := node.Rows(len(points)), linalg.New(n, n)
	nanoseconds := func(id string) float64 {
		family, _ := kernels.Lookup(id)
		model, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{family.Default(2)}}, 2)
		model.Values(0, param.Smoothness)[0] = smoothness
		kernel := model.Kernel(form.Tabulated | form.Coarse)
		_ = kernel.Locate(points)
		return seconds(func() {
			for members := range slices.Chunk(rows, n) {
				block.Reset(n, n)
				kernel.Block(members, nil, block)
			}
		}) * 1e9 / float64(len(points)*(n-1)/2)
	}
	matern, cascade, cox := nanoseconds("l-matern"), nanoseconds("l-cascade"), nanoseconds("cox-isham")
	fmt.Printf("Smoothness %g: an l-matern entry takes %.1f ns, l-cascade %.1f× that and cox-isham %.1f×\n", smoothness, matern, cascade/matern, cox/matern)
}

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	fmt.Println("SIMD:", linalg.SIMD)
	for _, n := range []int{64, 200} {
		cholesky(rng, n)
	}
	for _, id := range []string{"l-ch", "l-matern", "metric"} {
		fill(rng, id)
	}
	for _, smoothness := range []float64{0.5, 1.5} {
		withoutTable(rng, smoothness)
	}
}
