package predict

import (
	"math"
	"slices"
	"sort"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// The nearest observations of a target deep in a hole all lie on one stretch of its rim, and those of a forecast in one
// patch upstream. Either way they tell little of the large patterns, which are all that reaches so far. So such remote
// targets are gathered into tiles, and each tile gets a wide block: the neighbours of all its targets, and the nearest
// in each of several ever thinner subsets of the data.

const (
	// A target is remote if the empty ball around it would hold so many observations, were they as dense as its neighbours.
	// Amid scattered data that happens to one target in 50.
	emptyBall = 4
	// Thinner subsets join a block until they reach this many times as far as the data are from its targets.
	wideReach = 5
	// Each subset has one in so many of the observations of the one before, and a block draws on at least fewestLevels.
	thinning, fewestLevels = 4, 3
	// A wide block has at most so many of its targets' own neighbours, and from the subsets, for each of the method's neighbours.
	mostOwn, mostThinned = 8, 5
	// The subsets are searched from this many targets of a tile, with time counting so many times its usual distance:
	// an observation that is far off in both space and time adds little.
	searchers, timeStretch = 4, 3
	// A job does without wide blocks if they take less than this share off the variance of so many of its remote targets.
	leastGain, probes = 0.01, 8

	mostWide    = 1500    // observations in a block
	mostInTile  = 1024    // targets
	mostWaiting = 1 << 16 // remote targets whose neighbours are kept at once
	// A small job may spend so many flops on wide blocks, or as many as so many targets would cost alone.
	wideFlops, wideTargets = 3e9, 2000
)

// widening is what a kriger needs for wide blocks.
type widening struct {
	allowance     float64 // the flops that a target may cost, or 0 if there are no wide blocks
	remote        float64 // the share of the way to its farthest neighbour beyond which a remote target has its nearest
	forecasts     bool    // whether the job is mostly forecasts, which then all count as remote
	tried, futile bool    // whether widening has been tried on a few targets, and gained too little
	subsets       []subset
}

type subset struct {
	positions []int32
	query     *neighbors.Query
}

// planWidening lets a wide block cost twice as much as kriging each of its targets alone, or more in a small job.
func (k *Kriger) planWidening(j job) {
	if k.method.Kind != likelihood.Vecchia || !*k.method.Grouped || len(k.points) < largeData {
		return
	}
	count, size := *k.method.Neighbors, k.data.Size
	axes := indicator(size.X > 0) + indicator(size.Y > 0) + indicator(size.Z > 0) + indicator(size.T > 0)
	alone := k.flops(count, 1, 1)
	k.wide = widening{
		allowance: max(2*alone, max(wideFlops, wideTargets*alone)/float64(j.targets)),
		remote:    math.Pow(emptyBall/float64(count), 1/axes), forecasts: j.isMostlyForecasts(),
	}
}

// isRemote reports whether a target with the given neighbours should wait for a wide block.
func (k *Kriger) isRemote(t task, p form.Point, near []int32) bool {
	count := *k.method.Neighbors
	if k.wide.allowance == 0 || t.hidden != nil || t.before <= 2*count {
		return false
	}
	return k.wide.forecasts && p.T > k.points[t.before-1].T || k.query.Distance(p, near[0]) > k.wide.remote*k.query.Distance(p, near[count-1])
}

// addRemote yields wide blocks for some remote targets, and pools those for which none is affordable.
// Targets go together if their nearest observations do, so a tile of forecasts runs along the drift through all the leads.
func (g *gatherer) addRemote(remote []sought) bool {
	feet := make([]form.Point, len(remote))
	for i, s := range remote {
		feet[i] = g.points[s.near[0]]
	}
	if more := g.flush(); !more || len(remote) == 0 {
		return more
	}
	if remote = dataset.Pick(remote, g.query.Arrange(feet)); !g.wide.tried && len(remote) > probes {
		g.wide.tried, g.wide.futile = true, g.gain(remote) < leastGain
	}
	return g.tile(remote) && g.flush()
}

// gain returns the share by which a modest widening lowers the variance at a few of some targets. It is a root mean square,
// so that targets which gain much are not outvoted by those which gain nothing. It depends on the model and the places alone.
func (g *gatherer) gain(remote []sought) (gain float64) {
	s := solver{kernel: g.solver.kernel, cache: g.solver.cache, points: g.points}
	for _, probe := range evenly(remote, probes) {
		var variances []float64
		g.pool(probe.near...)
		for _, more := range []int{0, 3 * *g.method.Neighbors} {
			if g.widen([]sought{probe}, len(g.members)+more); s.condition(g.members, nil) == nil {
				s.clearValues(0)
				// An error here is met again, and reported, when the target is kriged.
				_ = s.solve(g.task.at, []int32{probe.target}, func(_ int, _ []float64, v float64) { variances = append(variances, v) })
			}
		}
		if g.clear(); len(variances) == 2 && variances[0] > 0 {
			gain = math.Hypot(gain, (1-variances[1]/variances[0])/math.Sqrt(probes))
		}
	}
	return gain
}

// evenly picks at most count of some targets.
func evenly(targets []sought, count int) (picked []sought) {
	count = min(count, len(targets))
	for i := range count {
		picked = append(picked, targets[(2*i+1)*len(targets)/(2*count)])
	}
	return picked
}

// tile halves some targets until they fit a wide block.
func (g *gatherer) tile(targets []sought) bool {
	count := *g.method.Neighbors
	affordable := sort.Search(mostWide, func(n int) bool { return g.flops(n, 1, len(targets)) > g.wide.allowance*float64(len(targets)) })
	room := min(mostOwn*count, affordable-2*count)
	if g.wide.futile || room < count { // nor would fewer targets have any room
		return !slices.ContainsFunc(targets, func(s sought) bool { return !g.add(s) })
	}
	if !g.flush() {
		return false
	}
	for i := 0; i < len(targets) && len(targets) <= mostInTile && len(g.members) <= room; i++ {
		g.targets = append(g.targets, targets[i].target)
		g.pool(targets[i].near...)
	}
	if len(targets) == 1 || len(g.targets) == len(targets) && len(g.members) <= room {
		g.widen(targets, min(len(g.members)+mostThinned*count, affordable))
		return g.flush()
	}
	g.clear()
	return g.tile(targets[:len(targets)/2]) && g.tile(targets[len(targets)/2:])
}

// widen adds observations from each subset in turn, nearest first, until the block has some size.
func (g *gatherer) widen(targets []sought, size int) {
	var lists [][]int32
	for _, s := range evenly(targets, searchers) {
		p := g.task.at[s.target]
		for level, from := range g.thinned() {
			before, _ := slices.BinarySearch(from.positions, int32(g.task.before))
			if before == 0 {
				break
			}
			near := dataset.Pick(from.positions, from.query.Near(nil, p, before))
			lists = append(lists, near)
			if level+1 >= fewestLevels && g.query.Distance(p, near[len(near)/2]) > wideReach*g.query.Distance(p, s.near[0]) {
				break
			}
		}
	}
	for rank := 0; rank < 2**g.method.Neighbors && len(g.members) < size; rank++ {
		for _, near := range lists {
			if rank < len(near) {
				g.pool(near[rank])
			}
		}
	}
}

// thinned returns the subsets. They take every fourth in an order that keeps near observations together, and so are evenly spread.
func (k *Kriger) thinned() []subset {
	if k.wide.subsets != nil {
		return k.wide.subsets
	}
	measure, count := k.method.SearchMeasures()[0], *k.method.Neighbors
	measure.TimeScale *= timeStretch
	for order := k.query.Arrange(k.points); len(order) > max(count, thinning); {
		kept := order[:0]
		for i := thinning / 2; i < len(order); i += thinning {
			kept = append(kept, order[i])
		}
		s := subset{positions: slices.Sorted(slices.Values(kept))}
		s.query = neighbors.NewQuery(dataset.Pick(k.points, s.positions), []neighbors.Measure{measure}, 2*count)
		k.wide.subsets, order = append(k.wide.subsets, s), kept
	}
	return k.wide.subsets
}
