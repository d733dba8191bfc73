package predict

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// task is some targets, and the observations that they may be given.
type task struct {
	at     []form.Point
	before int     // only the positions below this, which is the start of a time or the end
	hidden []int32 // and none of these, which are in increasing order
	// own has the position of each target, if all are hidden observations that [Kriger.leaveOut] can predict.
	own []int32
}

// block is the observations, in increasing order, from which some of a task's targets
// are predicted. Its slices are valid until the next block.
type block struct{ members, targets []int32 }

func (k *Kriger) blocks(t task) iter.Seq[block] {
	switch k.method.Kind {
	case likelihood.Window:
		return k.windows(t)
	case likelihood.Vecchia:
		return k.neighbourhoods(t)
	}
	return slices.Values([]block{{t.visible(nil, 0, t.before), node.Rows(len(t.at))}})
}

// visible appends the positions from low up to high that are not hidden.
func (t task) visible(out []int32, low, high int) []int32 {
	next, _ := slices.BinarySearch(t.hidden, int32(low))
	for i := int32(low); i < int32(high); i++ {
		if next < len(t.hidden) && t.hidden[next] == i {
			next++
		} else {
			out = append(out, i)
		}
	}
	return out
}

// windows gives each target its own time step, and the lags before and after it.
func (k *Kriger) windows(t task) iter.Seq[block] {
	times, slack := k.data.Times[:sort.SearchInts(k.starts, t.before)], k.rounding()
	lags := min(*k.method.Lags, len(times))
	spanOf := func(target int32) (low, high int) {
		low, high = sort.SearchFloat64s(times, t.at[target].T-slack), sort.SearchFloat64s(times, t.at[target].T+slack)
		if high < len(times) && times[high] == t.at[target].T {
			high++
		}
		return k.starts[max(low-lags, 0)], k.starts[min(high+lags, len(times))]
	}
	return func(yield func(block) bool) {
		order := node.Rows(len(t.at))
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(t.at[a].T, t.at[b].T), int(a-b)) })
		var members []int32
		for len(order) > 0 {
			low, high := spanOf(order[0])
			size := sort.Search(len(order), func(i int) bool {
				from, to := spanOf(order[i])
				return from != low || to != high
			})
			if members = t.visible(members[:0], low, high); k.persists && !k.data.IsPanel() {
				members = k.recall(members, t, order[:size], low, high)
			}
			if !yield(block{members, order[:size]}) {
				return
			}
			order = order[size:]
		}
	}
}

// recall adds to a window, which runs over the positions from low up to high, the nearest readings of each
// target's station if it is silent throughout. Nothing else can tell of that station's own effect.
func (k *Kriger) recall(members []int32, t task, targets []int32, low, high int) []int32 {
	if k.histories == nil {
		k.histories = map[form.Point][]int32{}
		for i, row := range k.row {
			site := k.data.Sites[k.siteOf(row)]
			k.histories[site] = append(k.histories[site], int32(i))
		}
	}
	const recalled = 30 // on each side: they come without their neighbours, so the weather in them must average out
	for _, target := range targets {
		p := t.at[target]
		own := k.histories[form.Point{X: p.X, Y: p.Y, Z: p.Z}]
		next, _ := slices.BinarySearch(own, int32(low))
		if next < len(own) && int(own[next]) < high {
			continue
		}
		for _, position := range own[max(next-recalled, 0):min(next+recalled, len(own))] {
			if _, hidden := slices.BinarySearch(t.hidden, position); !hidden && int(position) < t.before {
				members = append(members, position)
			}
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// neighbourhoods gives each target its nearest neighbours. Grouped, targets that lie
// together pool theirs, which saves factorisations and can only help each of them.
func (k *Kriger) neighbourhoods(t task) iter.Seq[block] {
	return func(yield func(block) bool) {
		k.query.Hide(t.hidden)
		g := gatherer{Kriger: k, task: t, yield: yield}
		var near []int32
		var remote []sought
		for _, target := range k.query.Arrange(t.at) {
			more := true
			if near = k.query.Near(near[:0], t.at[target], t.before); !k.isRemote(t, t.at[target], near) {
				more = g.add(sought{target, near})
			} else if remote = append(remote, sought{target, slices.Clone(near)}); len(remote) == mostWaiting {
				more, remote = g.addRemote(remote), remote[:0]
			}
			if !more {
				return
			}
		}
		g.addRemote(remote)
	}
}

// sought is a target with its neighbours, nearest first.
type sought struct {
	target int32
	near   []int32
}

// gatherer fills one block after another. Its methods report whether to go on.
type gatherer struct {
	*Kriger
	block
	task  task
	yield func(block) bool
}

// add puts a target in the block, or else starts the next with it.
func (g *gatherer) add(s sought) bool {
	if len(g.targets) > 0 && !g.joins(g.block, s.near) && !g.flush() {
		return false
	}
	g.targets = append(g.targets, s.target)
	g.pool(s.near...)
	return true
}

func (g *gatherer) pool(members ...int32) {
	for _, member := range members {
		if !g.pooled[member] {
			g.pooled[member], g.members = true, append(g.members, member)
		}
	}
}

// flush yields the block, if it has any targets.
func (g *gatherer) flush() bool {
	defer g.clear()
	slices.Sort(g.members)
	return len(g.targets) == 0 || g.yield(g.block)
}

func (g *gatherer) clear() {
	for _, member := range g.members {
		g.pooled[member] = false
	}
	g.members, g.targets = g.members[:0], g.targets[:0]
}

// joins reports whether a target with the given neighbours should join a block: it does
// unless it would cost more there than alone, or well more than the block's average.
func (k *Kriger) joins(b block, near []int32) bool {
	if !*k.method.Grouped {
		return false
	}
	fresh := 0
	for _, member := range near {
		if !k.pooled[member] {
			fresh++
		}
	}
	now := k.flops(len(b.members), 1, len(b.targets))
	extra := k.flops(len(b.members)+fresh, 1, len(b.targets)+1) - now
	return extra <= k.flops(len(near), 1, 1) && (fresh == 0 || len(b.members)+fresh <= 2*len(near) || extra <= now/float64(len(b.targets)))
}
