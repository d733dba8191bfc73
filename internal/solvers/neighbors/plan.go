package neighbors

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/driftfield/driftfield/internal/model/node"
)

// gatherer merges the neighbours that several sources propose.
type gatherer struct {
	search
	sources        []source
	found, special []int32
}

func (g *gatherer) from(s source, rank int32, out []int32) []int32 {
	item := &s.tree.items[s.position[rank]]
	g.follow(&s, &s.points[item.row])
	return g.nearest(s.tree, item.at, s.weight, rank, out[:0:s.count])
}

// gather fills out with the ranks of the neighbours of a point that has enough before it.
func (g *gatherer) gather(rank int32, out []int32) {
	g.from(g.sources[0], rank, out)
	if len(g.sources) == 1 {
		return
	}
	g.special = g.special[:0]
	for _, s := range g.sources[1:] {
		g.found = g.from(s, rank, slices.Grow(g.found, s.count))
		for _, r := range g.found {
			if len(g.special) < len(out) && !slices.Contains(g.special, r) {
				g.special = append(g.special, r)
			}
		}
	}
	rest := slices.DeleteFunc(out, func(r int32) bool { return slices.Contains(g.special, r) })
	copy(out[min(len(rest), len(out)-len(g.special)):], g.special)
}

// Plan returns blocks in which every observation is a response once, given at least
// its count nearest earlier neighbours. Ungrouped, it is given exactly those.
func (f *Finder) Plan(ctx context.Context, measures []Measure, count int, grouped bool) ([]Block, error) {
	n := len(f.points)
	if count >= n-1 {
		return []Block{Whole(n)}, nil
	}
	sources := f.sources(measures, count)
	table := lists{count: count, ranks: make([]int32, n*count)}
	// Visiting the points in the tree's order keeps the search in cache.
	items := sources[0].tree.items
	var wait sync.WaitGroup
	for part := range slices.Chunk(items, n/runtime.GOMAXPROCS(0)+1) {
		wait.Go(func() {
			g := gatherer{sources: sources}
			for i := 0; i < len(part) && (i%256 != 0 || ctx.Err() == nil); i++ {
				if rank := part[i].rank; int(rank) > count {
					g.gather(rank, table.of(rank))
				}
			}
		})
	}
	wait.Wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return f.inRows(table.blocks(grouped)), nil
}

// Sample returns a block for each of about size observations, with that observation as
// its only response. The early ones, which alone see the large scales, are taken more
// often and weigh less; the weights average 1.
func (f *Finder) Sample(measures []Measure, count, size int) []Block {
	n := len(f.points)
	size = min(size, n)
	g := gatherer{sources: f.sources(measures, count)}
	blocks := make([]Block, size)
	start := func(i int) int { return i + int(float64(n-size)*math.Pow(float64(i)/float64(size), 2)+0.5) }
	for i := range blocks {
		from, to := start(i), start(i+1)
		rank := int32((from + to) / 2)
		members := node.Rows(min(int(rank), count) + 1)
		last := len(members) - 1
		if int(rank) > count {
			g.gather(rank, members[:last])
		}
		members[last] = rank
		blocks[i] = Block{Members: members, Responses: []int32{int32(last)}, Weight: float64(to-from) * float64(size) / float64(n)}
	}
	return f.inRows(blocks)
}

// inRows turns the members of blocks from ranks into rows.
func (f *Finder) inRows(blocks []Block) []Block {
	for _, b := range blocks {
		for i, rank := range b.Members {
			b.Members[i] = f.order[rank]
		}
	}
	return blocks
}
