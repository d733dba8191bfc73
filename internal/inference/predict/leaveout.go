package predict

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Leaving out one station after another needs no factor for each. With Q the inverse covariance matrix of a block that has
// all the stations, the readings G that are left out have the covariance (Q_GG)⁻¹ given the rest R, and the kriging weights
// −(Q_GG)⁻¹·Q_GR. Exact kriging has one such block, and a panel has one for each length of window.

const (
	fewestToShare = 4          // groups of stations, below which a factor for each is cheaper than one inverse
	mostKept      = 20_000_000 // entries in the inverses of windows
)

// leaver kriges the readings that are left out of whole blocks.
type leaver struct {
	inverses map[int]*inverse // by the size of the block
	kept     int

	// For the stations that are out, and the last size of block:
	out            []int // their places in the block
	among, weights linalg.Matrix
}

type inverse struct {
	linalg.Matrix
	noise float64 // the nugget, with any jitter
}

// sharesInverses reports whether the stations of a split can be left out through one inverse for each size of block.
// The pseudo-readings of censored data would carry a station's readings to its neighbours.
func (k *Kriger) sharesInverses(s split) bool {
	return s.groups >= fewestToShare && !k.data.IsCensored() &&
		(k.method.Kind == likelihood.Exact || k.method.Kind == likelihood.Window && k.data.IsPanel() && k.solver.kernel.IsTimeInvariant())
}

// leaveOut is [Kriger.krige] for a task whose targets are among its hidden observations.
func (k *Kriger) leaveOut(ctx context.Context, t task, columns [][]float64, visit func(int, []float64, float64)) error {
	l, size, sums := &k.leaver, 0, make([]float64, len(columns))
	for b := range k.blocks(task{at: t.at, before: t.before}) {
		q, err := k.inverseOf(b.members)
		if err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		if len(b.members) != size && (q == nil || !l.weigh(q, b.members, t.hidden)) {
			size = 0
			rest := slices.DeleteFunc(slices.Clone(b.members), func(member int32) bool { return has(t.hidden, member) })
			if err := cmp.Or(k.solver.load(rest, columns), k.solver.solve(t.at, b.targets, visit)); err != nil {
				return err
			}
			continue
		}
		size = len(b.members)
		for _, target := range b.targets {
			place, _ := slices.BinarySearch(b.members, t.own[target])
			g, _ := slices.BinarySearch(l.out, place)
			weights := l.weights.Row(g)
			for c, column := range columns { // the members of a whole block are consecutive
				sums[c] = -floats.Dot(weights[:size], column[b.members[0]:][:size])
			}
			visit(int(target), sums, max(weights[size+g]-q.noise, 0))
		}
	}
	return nil
}

func has(sorted []int32, position int32) bool {
	_, found := slices.BinarySearch(sorted, position)
	return found
}

// inverseOf returns that of a whole block, or nil if there is no room to keep it.
func (k *Kriger) inverseOf(members []int32) (*inverse, error) {
	l, n := &k.leaver, len(members)
	if q := l.inverses[n]; q != nil || l.kept > mostKept {
		return q, nil
	}
	if err := k.solver.condition(members, nil); err != nil {
		return nil, err
	}
	q := &inverse{k.solver.factor, k.model.Nugget + k.solver.added}
	k.solver.factor, k.solver.members = linalg.Matrix{}, nil
	linalg.Invert(&q.Matrix)
	if l.inverses == nil {
		l.inverses = map[int]*inverse{}
	}
	l.inverses[n], l.kept = q, l.kept+n*n
	return q, nil
}

// weigh sets the weights to (Q_GG)⁻¹·[Q_GR, I], with zeros in the columns of G. It reports false if rounding defeats that.
func (l *leaver) weigh(q *inverse, members, hidden []int32) bool {
	n := len(members)
	first, _ := slices.BinarySearch(hidden, members[0])
	l.out = l.out[:0]
	for i := first; i < len(hidden) && hidden[i] <= members[n-1]; i++ {
		l.out = append(l.out, int(hidden[i]-members[0]))
	}
	l.among.Reset(len(l.out), len(l.out))
	l.weights.Reset(len(l.out), n+len(l.out))
	for g, i := range l.out {
		row := l.weights.Row(g)
		copy(row, q.Row(i))
		for h, j := range l.out {
			l.among.Row(g)[h], row[j] = row[j], 0
		}
		row[n+g] = 1
	}
	if !linalg.Cholesky(&l.among, 0) {
		return false
	}
	linalg.ForwardSolve(&l.among, &l.weights)
	linalg.BackSolve(&l.among, &l.weights)
	return true
}
