package likelihood

import (
	"context"
	"math/bits"

	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// New returns the likelihood that a method asks for, and the method as it was settled.
// The model guides the choice of neighbours; the result evaluates any model.
func New(ctx context.Context, data *Data, m Method, model kernels.Model, pool *Pool) (Likelihood, Method, error) {
	m, err := data.Complete(m, model)
	switch {
	case err != nil:
		return nil, m, err
	case data.IsCensored():
		l, err := newCensored(ctx, data, m, pool)
		return l, m, err
	case data.IsExact(m) && data.usesRecursion(m):
		return &toeplitz{data: data, order: len(data.Times) - 1, pool: pool}, m, nil
	case m.Kind == Window && !data.IsExact(m):
		return &window{data: data.forWindow(), lags: *m.Lags, pool: pool}, m, nil
	}
	blocks, err := data.plan(ctx, m)
	if err != nil {
		return nil, m, err
	}
	return newBlockSum(data, blocks, pool), m, nil
}

// plan returns the blocks of a complete method that is exact or Vecchia's.
func (l *Layout) plan(ctx context.Context, m Method) ([]neighbors.Block, error) {
	measures := m.SearchMeasures()
	switch {
	case l.IsExact(m):
		return []neighbors.Block{neighbors.Whole(len(l.Points))}, nil
	case m.Ordering == neighbors.Tiles:
		return l.tiling(measures, *m.Neighbors).Plan(ctx, l.Design)
	}
	return l.ordered(m.Ordering, measures[0]).Plan(ctx, measures, *m.Neighbors, *m.Grouped)
}

// tiling returns the tiles for a count of neighbours. A tile holds a power of two that is about half of count, or a quarter
// for censored data, whose tiles are given fewer readings. Where the design repeats it is given 4·count, which is as accurate
// as count neighbours in groups. Elsewhere it may be given later times too, and half as many do.
func (l *Layout) tiling(measures []neighbors.Measure, count int) neighbors.Tiling {
	t := neighbors.Tiling{Measures: measures, Size: 1 << (bits.Len(uint(max(1, min(count*3/5, 64)))) - 1), Given: 2 * count, Share: 1}
	if neighbors.Repeats(l.Design) {
		t.Given *= 2
	}
	if l.IsCensored() && t.Size > 8 {
		t.Size /= 2
	}
	return t
}

// Complete is [Layout.Settle] with the measures chosen too.
func (l *Layout) Complete(m Method, model kernels.Model) (Method, error) {
	m, err := l.Settle(m, model)
	if err == nil && m.Adapts() && !l.IsExact(m) {
		m.Measures = l.ChooseMeasures(model, m.Ordering, *m.Neighbors, nil)
	}
	return m, err
}

// Compute returns the log-likelihood of one model, and the method as it was settled.
func (d *Data) Compute(ctx context.Context, m Method, model kernels.Model, restricted bool, pool *Pool) (Value, Method, error) {
	l, m, err := New(ctx, d, m, model, pool)
	if err != nil {
		return Value{}, m, err
	}
	v, err := d.At(ctx, l, model, restricted)
	return v, m, err
}

// Ladder returns a method at an eighth to four times its lags or neighbours, as far as
// the data and the limits allow. An exact method gives Vecchia's ladder.
func (l *Layout) Ladder(m Method, model kernels.Model) ([]Method, error) {
	m, err := l.Complete(m, model)
	if err == nil && m.Kind == Exact {
		m, err = l.Complete(Method{Kind: Vecchia, Neighbors: new(max(1, min(40, len(l.Points)/5)))}, model)
	}
	if err != nil {
		return nil, err
	}
	var ladder []Method
	for eighths := 1; eighths <= 32; eighths *= 2 {
		rung := m.WithCount(max(1, (m.Count()*eighths+4)/8))
		if len(ladder) > 0 {
			if last := ladder[len(ladder)-1]; last.Count() == rung.Count() {
				continue
			} else if l.IsExact(last) || l.affordable(rung) != nil {
				break
			}
		}
		ladder = append(ladder, rung)
	}
	return ladder, nil
}

// NewSample returns a cheap stand-in for the likelihood, for exploring: the conditional
// densities of about size observations, each given count neighbours.
// It also returns how many observations that is.
func NewSample(data *Data, measures []neighbors.Measure, count, size int, pool *Pool) (Likelihood, int) {
	if data.IsCensored() {
		return newCensoredSample(data, measures, count, size, pool)
	}
	blocks := data.finder(neighbors.Shuffled, measures[0]).Sample(measures, count, size)
	return newBlockSum(data, blocks, pool), len(blocks)
}

// NewShortWindow is [NewSample] for a panel: a window of a few lags over all the data.
func NewShortWindow(data *Data, lags int) Likelihood {
	return &window{data: data.forWindow(), lags: lags, coarse: true}
}

// forWindow returns the data on the layout that a window works on.
func (d *Data) forWindow() *Data {
	stepped := *d
	stepped.Layout = d.stepped()
	return &stepped
}

// usesRecursion reports whether the exact value comes from the recursion, which beats the dense matrix from about a dozen steps.
func (l *Layout) usesRecursion(m Method) bool {
	return l.IsPanel() && len(l.Times) >= 12 && !m.changesWithTime && !l.IsCensored()
}
