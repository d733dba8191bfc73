package likelihood

import (
	"fmt"
	"runtime"
)

const (
	maxDense     = 6000 // observations in one matrix
	maxNeighbors = 1000
	maxFlops     = 2e13 // of one run of the recursion: about half an hour
)

// memoryBudget is the bytes that a plan may take. A browser gives wasm 2 GB at best.
func memoryBudget() (bytes float64, wayOut string) {
	if runtime.GOARCH == "wasm" {
		return 1e9, ", or run the command line"
	}
	return 8e9, ""
}

// Seconds returns the rough time of one evaluation by a settled method, its plan included.
func (l *Layout) Seconds(m Method) float64 {
	const flopsPerSecond = 8e9
	n, count := float64(len(l.Points)), float64(m.Count())
	switch exact := l.IsExact(m); {
	case exact && l.usesRecursion():
		return l.recursionFlops(len(l.Times)-1, len(l.Times)) / flopsPerSecond
	case exact:
		return n * n * n / 3 / flopsPerSecond
	case m.Kind == Window:
		return l.recursionFlops(*m.Lags, len(l.Times)) / flopsPerSecond
	}
	return n * (2e-6 + count*(1.6e-7+2e-9*count))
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

// affordable refuses a settled method that would not fit the data, the memory or a lifetime.
func (l *Layout) affordable(m Method) error {
	n, exact := len(l.Points), l.IsExact(m)
	budget, wayOut := memoryBudget()
	var bytes float64
	switch {
	case m.Kind == Window && l.panel == nil:
		return fmt.Errorf("the window method needs one reading from every site at each of evenly spaced times, but %s: use the method vecchia", l.notPanel)
	case exact && l.usesRecursion() || m.Kind == Window && !exact:
		order := len(l.Times) - 1
		if !exact {
			order = *m.Lags
		}
		if flops := l.recursionFlops(order, len(l.Times)); flops > maxFlops {
			return fmt.Errorf("%d lags at %d sites take %.0e operations and the limit is %.0e: use the method window with fewer lags, or vecchia",
				order, len(l.Sites), flops, maxFlops)
		}
		bytes = 130 * float64(order+1) * float64(len(l.Sites)) * float64(len(l.Sites))
	case exact && n > maxDense:
		return fmt.Errorf("the exact likelihood of %d observations needs their whole covariance matrix, and the limit is %d "+
			"unless they are a complete panel: use the method vecchia with 30 to 150 neighbors", n, maxDense)
	case !exact && *m.Neighbors > maxNeighbors:
		return fmt.Errorf("method.neighbors is %d and the limit is %d: 30 to 150 are usually enough", *m.Neighbors, maxNeighbors)
	case !exact:
		perNeighbour := map[bool]float64{true: 6, false: 12}[*m.Grouped]
		bytes = float64(n) * (300 + perNeighbour*float64(*m.Neighbors))
	}
	if bytes > budget {
		return fmt.Errorf("this method needs about %.1f GB for %d observations and the limit is %.0f GB: use fewer neighbors or lags, or a part of the data%s",
			bytes/1e9, n, budget/1e9, wayOut)
	}
	return nil
}
