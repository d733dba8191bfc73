package likelihood

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// blockSum is a likelihood that sums over blocks: Vecchia's, or with one block the exact one.
//
// The plan alone divides the blocks into chunks, and their sums are added in order, so
// the result does not depend on who computes which.
type blockSum struct {
	data   *Data
	blocks []neighbors.Block
	coarse bool // see manyEntries
	tiled  bool // so that blocks may be congruent
	pool   *Pool

	// The rest is arranged for the symmetry of the last model.
	symmetry symmetry
	chunks   [][]pattern
	tabulate tabulator // nil if no table is worth making
	cost     float64
	solvers  []solver // one for each goroutine
}

// manyEntries is the size from which an approximate plan lets a family that has no closed form
// use a coarse quadrature, as a sample and a flow always do. The plan's own error is by then far the larger.
const manyEntries = 1 << 20

func entriesOf(blocks []neighbors.Block) (entries int) {
	for _, b := range blocks {
		entries += len(b.Members) * len(b.Members) / 2
	}
	return entries
}

func newBlockSum(data *Data, blocks []neighbors.Block, pool *Pool) *blockSum {
	v := &blockSum{data: data, blocks: blocks, pool: pool, tiled: data.Tick != nil && areTiles(blocks)}
	v.coarse = len(blocks) > 1 && (entriesOf(blocks) > manyEntries || blocks[0].Weight != 0)
	if v.tiled {
		v.symmetry = inSpaceAndTime
	}
	v.arrange()
	return v
}

// suit arranges the blocks for a model, unless they are.
func (v *blockSum) suit(model kernels.Model) {
	if !v.tiled {
		return
	}
	if compiled, err := covariance.Compile(model, v.data.Dim); err == nil && symmetryOf(compiled) != v.symmetry {
		v.symmetry = symmetryOf(compiled)
		v.arrange()
	}
}

// arrange finds the patterns, their table and their chunks.
func (v *blockSum) arrange() {
	data, patterns := v.data, v.data.patterns(v.blocks, v.symmetry)
	v.chunks, v.cost = nil, 0
	distinct := make([]neighbors.Block, len(patterns))
	for i, p := range patterns {
		v.cost, distinct[i] = v.cost+data.cost(p), p.Block
	}
	count, counts, entries := 1, []int{2, 4, 8, 24, 48}, entriesOf(distinct) // counts that divide evenly among workers
	if v.tabulate = gridTabulator(data.Design, distinct, entries); v.tabulate != nil {
		counts = counts[:3] // each chunk ends in a pass over the whole table
	}
	for _, c := range counts {
		if v.cost > 2e6*float64(c) {
			count = c
		}
	}
	start, done := 0, 0.0
	for i, p := range patterns {
		if done += data.cost(p); done >= v.cost*float64(len(v.chunks)+1)/float64(count) || i == len(patterns)-1 {
			v.chunks, start = append(v.chunks, patterns[start:i+1]), i+1
		}
	}
	if v.tabulate == nil {
		v.tabulate = stationTabulator(data.Design, distinct, entries/len(v.chunks))
	}
	v.solvers = make([]solver, min(runtime.GOMAXPROCS(0), len(v.chunks)))
}

// job asks for the sums of every step-th chunk, from first on.
type job struct {
	Model       kernels.Model
	Contrasts   [][]float64
	Centre      []float64 // see solver.centre
	First, Step int
}

func (v *blockSum) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	return v.share(ctx, job{Model: model, Contrasts: contrasts})
}

// share does a job on all the chunks, with any peers.
func (v *blockSum) share(ctx context.Context, j job) (Sums, error) {
	v.suit(j.Model)
	peers := v.pool.recruit(v)
	workers := len(peers) + 1
	replies := make([]func() ([]Sums, error), workers)
	j.Step = workers
	for i, peer := range peers {
		j.First = i + 1
		replies[i+1] = ask(peer, j)
	}
	j.First = 0
	replies[0] = func() ([]Sums, error) { return v.run(ctx, j) }
	parts := make([][]Sums, workers)
	var failure error
	for i, reply := range replies { // every peer is heard out, even after a failure
		var err error
		if parts[i], err = reply(); failure == nil {
			failure = err
		}
	}
	if failure != nil {
		return Sums{}, failure
	}
	var total Sums
	for c := range v.chunks {
		total.add(parts[c%workers][c/workers])
	}
	return total, nil
}

// run does a job on this machine's cores.
func (v *blockSum) run(ctx context.Context, j job) ([]Sums, error) {
	parts := make([]Sums, (len(v.chunks)-j.First+j.Step-1)/j.Step)
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var next atomic.Int64
	work := func(s *solver, report bool) {
		defer func() {
			if cause := recover(); cause != nil {
				fail(fault.Internal.Errorf("the likelihood failed through a fault in Driftfield: %v", cause))
			}
		}()
		err := s.prepare(v.data, j.Model, j.Contrasts, v.coarse || len(v.blocks) > 1 && j.Model.HasFlow(), v.tabulate)
		s.centre = j.Centre
		for i := int(next.Add(1) - 1); err == nil && i < len(parts) && ctx.Err() == nil; i = int(next.Add(1) - 1) {
			if parts[i], err = s.sumPatterns(v.chunks[j.First+i*j.Step]); report {
				v.pool.report(float64(i+1) / float64(len(parts)))
			}
		}
		if err != nil {
			fail(err)
		}
	}
	var wait sync.WaitGroup
	for i := 1; i < len(v.solvers); i++ {
		wait.Go(func() { work(&v.solvers[i], false) })
	}
	work(&v.solvers[0], true)
	wait.Wait()
	return parts, context.Cause(ctx)
}
