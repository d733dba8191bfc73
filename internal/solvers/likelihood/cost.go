package likelihood

import (
	"cmp"
	"fmt"
	"math"
	"runtime"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/series"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

const (
	maxDense     = 6000 // observations in one matrix
	maxCensored  = 2000 // censored ones in one matrix
	maxNeighbors = 1000
	maxFlops     = 2e13 // of one run of the recursion: about half an hour
)

// Seconds returns the rough time of one evaluation by a settled method, its plan included.
func (l *Layout) Seconds(m Method) float64 {
	const flopsPerSecond = 8e9
	if m.Kind == Window && !l.IsExact(m) {
		l = l.stepped()
	}
	n, count := float64(len(l.Points)), float64(m.Count())
	switch exact := l.IsExact(m); {
	case exact && l.usesRecursion(m) && l.suitsSchur():
		return l.schurFlops() / flopsPerSecond
	case exact && l.usesRecursion(m):
		return l.recursionFlops(len(l.Times)-1, len(l.Times)) / flopsPerSecond
	case exact:
		c := float64(censor.Count(l.censored))
		return (n*n*n/3 + 30*c*c*c) / flopsPerSecond
	case m.Kind == Window && !l.IsPanel():
		return l.gapFlops(*m.Lags) / flopsPerSecond
	case m.Kind == Window:
		return l.recursionFlops(*m.Lags, len(l.Times)) / flopsPerSecond
	case l.IsCensored():
		return n * (2e-6 + count*(1e-7+2e-9*count)) * (1 + 2*float64(censor.Count(l.censored))/n) / 2
	case m.Ordering == neighbors.Tiles:
		return l.tileSeconds(m)
	}
	return n * (2e-6 + count*(1.6e-7+2e-9*count))
}

// tileSeconds is the time of the factors that differ from one another, and of the products with all the tiles.
func (l *Layout) tileSeconds(m Method) float64 {
	// A stencil has some dozens of patterns at the edges of a grid, and a few at the start of a record.
	const atEdges, atStart = 40, 5
	t := l.tiling(nil, *m.Neighbors)
	n, size := float64(len(l.Points)), float64(t.Size+t.Given)
	tiles := n / float64(t.Size)
	factors, perEntry := tiles, 15.0 // nanoseconds
	if neighbors.Repeats(l.Design) && !m.changesWithTime {
		// Gaps mostly lie together, and spoil about twice their own share of the tiles. A lasting hole spoils only its shore.
		spoilt := 2 * (1 - n/float64(len(l.cells())))
		if factors = atStart * float64(len(l.Sites)) / float64(t.Size); neighbors.FillsGrid(l.Design) && !m.changesWithPlace {
			factors, perEntry = atEdges, 2
			spoilt += float64(l.Grid().Holes) / float64(2*len(l.Sites))
		}
		factors = min(tiles, factors+spoilt*tiles)
	}
	return 1e-9 * size * (factors*size*(perEntry+size/40) + n/2)
}

// ExactSeconds returns the rough time of one exact evaluation, and false if it is out of reach.
func (l *Layout) ExactSeconds() (float64, bool) {
	m := Method{Kind: Exact}
	return l.Seconds(m), l.affordable(m) == nil
}

// recursionFlops is the cost of raising the recursion to an order, and of filtering so many time steps.
func (l *Layout) recursionFlops(order, steps int) float64 {
	p, k := float64(len(l.Sites)), float64(order)
	return 3*(k+1)*(k+1)*p*p*p + 8*k*p*p*float64(steps)
}

// schurFlops is the cost of the exact likelihood by divide and conquer, with its transforms counted by the time that they take.
func (l *Layout) schurFlops() float64 {
	p, times := float64(len(l.Sites)), float64(len(l.Times))
	return times * p * p * (p*(6*plainSteps) + math.Log2(max(2, times/plainSteps))*(50*p+1200))
}

// suitsSchur reports whether dividing and conquering is the quicker way to a panel's exact likelihood, and has room.
func (l *Layout) suitsSchur() bool {
	p, times := float64(len(l.Sites)), len(l.Times)
	return 2*l.schurFlops() < l.recursionFlops(times-1, times) && checkMemory(400*p*p*float64(series.Period(times)), 0) == nil
}

// affordable refuses a settled method that would not fit the data, the memory or a lifetime.
func (l *Layout) affordable(m Method) error {
	n, exact, censored := len(l.Points), l.IsExact(m), censor.Count(l.censored)
	if m.Kind == Window && !exact {
		l = l.stepped()
	}
	switch {
	case m.Kind == Window && censored > 0:
		return fault.Unsupported.Errorf("the window method needs a value for every reading, but %d are censored: use the method vecchia", censored)
	case exact && censored > maxCensored:
		return fault.TooLarge.Errorf("the exact likelihood takes at most %d censored readings, and there are %d: use the method vecchia", maxCensored, censored)
	case exact && censored > 0 && n > maxDense:
		return fault.TooLarge.Errorf("the exact likelihood of censored data takes at most %d observations, and there are %d: use the method vecchia", maxDense, n)
	case m.Kind == Window && l.stepped().cells() == nil:
		return fault.Unsupported.Errorf("the window method needs stations that report at evenly spaced times, at most once each time "+
			"and at least a quarter of the time, but %s: use the method vecchia", l.NotPanel)
	case m.Kind == Window && m.changesWithTime:
		return fault.Unsupported.Errorf("the window method needs a covariance that is the same at all times, but the model changes with time: use the method vecchia")
	case exact && l.usesRecursion(m) && l.suitsSchur():
		return nil
	case m.Kind == Window && !exact && !l.IsPanel():
		if *m.Lags >= largestFittedWindow/len(l.Sites) {
			return errLargeWindow(*m.Lags, len(l.Sites))
		}
		if flops := l.gapFlops(*m.Lags); flops > maxFlops {
			return fault.TooLarge.Errorf("the gaps in %d lags take %.0e operations and the limit is %.0e: use fewer lags, or the method vecchia", *m.Lags, flops, maxFlops)
		}
	case exact && l.usesRecursion(m) || m.Kind == Window && !exact:
		order := len(l.Times) - 1
		if !exact {
			order = *m.Lags
		}
		if flops := l.recursionFlops(order, len(l.Times)); flops > maxFlops {
			return fault.TooLarge.Errorf("%d lags at %d sites take %.0e operations and the limit is %.0e: use the method window with fewer lags, or vecchia",
				order, len(l.Sites), flops, maxFlops)
		}
		return checkMemory(130*float64(order+1)*float64(len(l.Sites))*float64(len(l.Sites)), n)
	case exact && n > maxDense && l.IsPanel() && !m.changesWithTime:
		times := "1 time"
		if len(l.Times) > 1 {
			times = fmt.Sprint(len(l.Times), " times")
		}
		return fault.TooLarge.Errorf("the exact likelihood of a complete panel of only %s needs the whole covariance matrix of its %d observations, "+
			"and the limit is %d: use the method vecchia with 30 to 150 neighbors", times, n, maxDense)
	case exact && n > maxDense:
		return fault.TooLarge.Errorf("the exact likelihood of %d observations needs their whole covariance matrix, and the limit is %d "+
			"unless they are a complete panel, but %s: use the method vecchia with 30 to 150 neighbors", n, maxDense, cmp.Or(l.NotPanel, "the model changes with time"))
	}
	return m.Affordable(n)
}

// Affordable refuses more neighbours than so many observations allow. It needs no layout,
// which takes seconds to find for millions of them, and so it passes every other method.
func (m Method) Affordable(observations int) error {
	if m.Kind != Vecchia || m.Neighbors == nil || *m.Neighbors >= observations-1 {
		return nil
	}
	if *m.Neighbors > maxNeighbors {
		return fault.TooLarge.Errorf("method.neighbors is %d and the limit is %d: 30 to 150 are usually enough", *m.Neighbors, maxNeighbors)
	}
	perNeighbour := 6.0
	if m.Grouped != nil && !*m.Grouped {
		perNeighbour = 12
	}
	return checkMemory(float64(observations)*(300+perNeighbour*float64(*m.Neighbors)), observations)
}

// checkMemory refuses a plan of too many bytes. A browser gives wasm 2 GB at best.
func checkMemory(bytes float64, observations int) error {
	budget, wayOut := 8e9, ""
	if runtime.GOARCH == "wasm" {
		budget, wayOut = 1e9, ", or run the command line"
	}
	if bytes <= budget {
		return nil
	}
	return fault.TooLarge.Errorf("this method needs about %.1f GB for %d observations and the limit is %.0f GB: use fewer neighbors or lags, or a part of the data%s",
		bytes/1e9, observations, budget/1e9, wayOut)
}
