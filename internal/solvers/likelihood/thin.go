package likelihood

import (
	"cmp"
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// A tile that is censored throughout costs the most and tells the least. So a sample of tiles holds
// only one in dryTileWeight of those, and lets it count for the rest.
const dryTileWeight = 4

// newCensoredSample is [NewSample] for censored data. It takes whole tiles, since a tile costs little more than
// one of its readings, and so many that about size of their readings are not censored.
func newCensoredSample(data *Data, measures []neighbors.Measure, count, size int, pool *Pool) (Likelihood, int) {
	t := data.tiling(measures, count)
	t.Share = float64(size) / float64(len(data.Points)-censor.Count(data.censored))
	tiles, _ := t.Plan(context.Background(), data.Design)
	if t.Share = 1; len(tiles) == 0 { // the sample fell into holes
		tiles, _ = t.Plan(context.Background(), data.Design)
	}
	data.shorten(tiles, count)
	tiles = data.thin(tiles, 1)
	return censoredOn(data, tiles, pool), responsesOf(tiles)
}

// Thin returns a cheap stand-in for a sum over blocks: one in every few of them, weighted for the rest.
// It returns nil for any other likelihood.
func Thin(l Likelihood, every float64) Likelihood {
	switch l := l.(type) {
	case *censoredSum:
		v := l.gaussian
		return &censoredSum{newBlockSum(v.data, v.data.thin(v.blocks, every), v.pool)}
	case *blockSum:
		return newBlockSum(l.data, l.data.thin(l.blocks, every), l.pool)
	}
	return nil
}

// thin keeps one in every few blocks, and fewer of the dry ones, weighted for the rest.
func (l *Layout) thin(blocks []neighbors.Block, every float64) (kept []neighbors.Block) {
	var met [2]int
	for _, b := range blocks {
		own := b.Members[b.Responses[0]:]
		kind, weight := 0, every
		if l.censoredAmong(own) == len(own) {
			kind, weight = 1, every*dryTileWeight
		}
		if met[kind]++; neighbors.InSample(met[kind]-1, 1/weight) {
			b.Weight = cmp.Or(b.Weight, 1) * weight
			kept = append(kept, b)
		}
	}
	return kept
}

func responsesOf(blocks []neighbors.Block) int {
	total := 0.0
	for _, b := range blocks {
		total += cmp.Or(b.Weight, 1) * float64(len(b.Responses))
	}
	return int(math.Round(total))
}
