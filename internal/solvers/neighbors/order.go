package neighbors

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/model/node"
)

// Ordering is the order in which observations are conditioned on one another.
type Ordering string

// The orderings.
const (
	Maximin Ordering = "maximin" // each point is the farthest from all before it
	Time    Ordering = "time"    // by time, and shuffled within one time
	Given   Ordering = "given"   // row order
	Tiles   Ordering = "tiles"   // in tiles of nearby observations that share their neighbours; see [Tiling]
	// Shuffled behaves much as Maximin does, and costs nothing to compute.
	Shuffled Ordering = "shuffled"
)

// sortedRows returns the rows by increasing key, and shuffled where keys are equal.
func sortedRows(n int, key func(row int32) float64) []int32 {
	rows := shuffledRows(n)
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(key(a), key(b)) })
	return rows
}

func shuffledRows(n int) []int32 {
	rows := node.Rows(n)
	for i := range rows {
		j := Scramble(uint64(i)+1) % uint64(i+1)
		rows[i], rows[j] = rows[j], rows[i]
	}
	return rows
}

// farthest tracks each item's squared distance to the chosen points, and the largest
// of those below each node. A chosen item has the distance −1.
type farthest struct {
	*tree
	distance []float64
	largest  []float64
}

// maximinRows returns the exact maximin ordering, from the point nearest the middle.
func maximinRows(t *tree) []int32 {
	f := farthest{t, make([]float64, len(t.items)), make([]float64, len(t.nodes))}
	var middle vector
	for axis := range middle {
		middle[axis] = (t.nodes[0].low[axis] + t.nodes[0].high[axis]) / 2
	}
	next := 0
	for i := range t.items {
		f.distance[i] = math.Inf(1)
		if squaredDistance(&t.items[i].at, &middle, 1) < squaredDistance(&t.items[next].at, &middle, 1) {
			next = i
		}
	}
	for k := range f.largest {
		f.largest[k] = math.Inf(1)
	}
	rows := make([]int32, len(t.items))
	for rank := range rows {
		rows[rank], f.distance[next] = t.items[next].row, -1
		f.update(0, int32(next))
		next = f.pick(Scramble(uint64(rank)))
	}
	return rows
}

// update brings the distances below node k up to date with a newly chosen item.
func (f *farthest) update(k int, chosen int32) {
	at := &f.items[chosen].at
	if f.isLeaf(k) {
		largest := -1.0
		for i := f.nodes[k].start; i < f.nodes[k].end; i++ {
			if d := squaredDistance(at, &f.items[i].at, 1); d < f.distance[i] {
				f.distance[i] = d
			}
			if f.distance[i] > largest {
				largest = f.distance[i]
			}
		}
		f.largest[k] = largest
		return
	}
	for child := 2*k + 1; child <= 2*k+2; child++ {
		if n := &f.nodes[child]; n.start <= chosen && chosen < n.end || n.gap(at, 1) < f.largest[child] {
			f.update(child, chosen)
		}
	}
	if f.largest[k] = f.largest[2*k+1]; f.largest[2*k+2] > f.largest[k] {
		f.largest[k] = f.largest[2*k+2]
	}
}

// pick returns an item at the largest distance. The bits of coin settle ties.
func (f *farthest) pick(coin uint64) int {
	k := 0
	for ; !f.isLeaf(k); coin >>= 1 {
		k = 2*k + 1
		if left, right := f.largest[k], f.largest[k+1]; right > left || right == left && coin&1 == 1 {
			k++
		}
	}
	n := &f.nodes[k]
	return int(n.start) + slices.Index(f.distance[n.start:n.end], f.largest[k])
}
