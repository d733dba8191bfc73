package neighbors

import (
	"cmp"
	"math"
	"slices"
)

const leafSize = 24

type vector [4]float64

// item is a point of a tree.
type item struct {
	at        vector
	row, rank int32
}

// tree is a balanced k-d tree: node k has the children 2k+1 and 2k+2. It splits by
// count, so repeated coordinates cost nothing, and it involves no randomness.
type tree struct {
	items []item
	nodes []branch
}

type branch struct {
	low, high  vector
	start, end int32
	earliest   int32 // the least rank below this node
}

func newTree(items []item) *tree {
	leaves := 1
	for leaves*leafSize < len(items) {
		leaves *= 2
	}
	t := &tree{items: items, nodes: make([]branch, 2*leaves-1)}
	t.nodes[0].end = int32(len(items))
	for k := range t.nodes {
		n := &t.nodes[k]
		part := items[n.start:n.end]
		axis := n.bound(part)
		if !t.isLeaf(k) {
			middle := (n.start + n.end) / 2
			selectNth(part, int(middle-n.start), axis)
			t.nodes[2*k+1] = branch{start: n.start, end: middle}
			t.nodes[2*k+2] = branch{start: middle, end: n.end}
		}
	}
	return t
}

func (t *tree) isLeaf(k int) bool { return 2*k+1 >= len(t.nodes) }

// bound sets the node's box around the items and returns its widest axis.
func (n *branch) bound(items []item) (widest int) {
	for axis := range n.low {
		low, high := math.Inf(1), math.Inf(-1)
		for i := range items {
			v := items[i].at[axis]
			if v < low {
				low = v
			}
			if v > high {
				high = v
			}
		}
		n.low[axis], n.high[axis] = low, high
		if high-low > n.high[widest]-n.low[widest] {
			widest = axis
		}
	}
	return widest
}

// selectNth moves the items so that none before position n lies above any from n on.
func selectNth(items []item, n, axis int) {
	low, high := 0, len(items)-1
	for round := uint64(1); low < high; round++ {
		pivot := items[low+int(Scramble(round)%uint64(high-low+1))].at[axis]
		i, j := low, high
		for i <= j {
			for items[i].at[axis] < pivot {
				i++
			}
			for items[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return
		}
	}
}

// Scramble is a fixed bijection that looks random (the finaliser of SplitMix64).
func Scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// setRanks records each row's place in the ordering, and sorts each leaf by it.
func (t *tree) setRanks(rank []int32) {
	for i := range t.items {
		t.items[i].rank = rank[t.items[i].row]
	}
	for k := len(t.nodes) - 1; k >= 0; k-- {
		n := &t.nodes[k]
		if t.isLeaf(k) {
			slices.SortFunc(t.items[n.start:n.end], func(a, b item) int { return cmp.Compare(a.rank, b.rank) })
			n.earliest = t.items[n.start].rank
		} else {
			n.earliest = min(t.nodes[2*k+1].earliest, t.nodes[2*k+2].earliest)
		}
	}
}

// gap returns the squared distance from p to the node's box. The last axis counts
// weight times as much.
func (n *branch) gap(p *vector, weight float64) float64 {
	x, y := outside(p[0], n.low[0], n.high[0]), outside(p[1], n.low[1], n.high[1])
	z, t := outside(p[2], n.low[2], n.high[2]), outside(p[3], n.low[3], n.high[3])
	return (x*x + y*y + z*z + weight*t*t) / 4
}

// outside returns twice the distance from v to an interval, without a branch.
func outside(v, low, high float64) float64 {
	below, above := low-v, v-high
	return (below + math.Abs(below)) + (above + math.Abs(above))
}

func squaredDistance(p, q *vector, weight float64) float64 {
	x, y, z, t := p[0]-q[0], p[1]-q[1], p[2]-q[2], p[3]-q[3]
	return x*x + y*y + z*z + weight*t*t
}
