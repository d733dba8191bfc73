package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// window conditions each time step of a panel on the few before it.
//
// Every window has the same covariance, so one factorisation and the data's lagged
// cross-products give the likelihood, however long the record is. Gaps add a correction.
type window struct {
	data   *Data
	lags   int
	coarse bool // see form.Coarse
	pool   *Pool
	head   *Data // the first window, which is taken jointly
	solver solver
	gaps   gaps

	// series holds each column by time and then site, with zeros in the gaps, and contrasted their combinations.
	series, contrasted [][]float64
	// products holds Σ yyᵀ over the later windows y, for each column of the data and each sum of two,
	// in the order of eachPair. Each column is first divided by its size, or a sum would lose the smaller.
	sizes    []float64
	products []*linalg.Matrix
}

// Windows of more observations than these are evaluated by the recursion, and cannot be fitted.
const largeWindow, largestFittedWindow = 800, 2500

func (w *window) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	sites, s := len(w.data.Sites), &w.solver
	n := (w.lags + 1) * sites
	switch {
	case contrasts == nil && n > largeWindow && w.data.IsPanel():
		return (&toeplitz{data: w.data, order: w.lags, pool: w.pool}).Evaluate(ctx, model, nil)
	case n > largestFittedWindow:
		return Sums{}, errLargeWindow(w.lags, sites)
	case w.products == nil:
		w.tabulateData()
	}
	sums, first := w.data.newSums(), neighbors.Whole(n)
	tabulate := func(kernel *covariance.Kernel) (*lagTable, error) {
		return newStationTable(w.head.Design, kernel, w.lags)
	}
	if err := s.prepare(w.head, model, contrasts, w.coarse, tabulate); err != nil {
		return Sums{}, err
	}
	if err := s.condition(first, &sums); err != nil {
		return Sums{}, err
	}

	later := float64(w.data.steps() - n/sites)
	s.beginOthers(sites, later, &sums)
	filter, cross, filtered := &s.sharing.filter, &s.sharing.cross, new(linalg.Matrix)
	columns := len(w.data.Columns)
	w.eachPair(func(k, a, b int) {
		filtered.Reset(n, sites)
		linalg.SubMul(filtered, w.products[k], filter)
		square := -floats.Dot(filtered.Data, filter.Data)
		for i := range sums.Gram {
			share := polarised(a, b, i/columns, i%columns) * w.sizes[i/columns] * w.sizes[i%columns]
			sums.Gram[i] += share * square
			for _, c := range contrasts {
				if weight := share * c[i/columns] * c[i%columns]; weight != 0 {
					floats.AddScaled(cross.Data, -weight, filtered.Data)
				}
			}
		}
	})
	if len(w.gaps.missing) > 0 {
		w.contrast(contrasts)
		if err := w.gaps.correct(ctx, w, &sums); err != nil {
			return Sums{}, err
		}
	}
	if contrasts != nil {
		s.pullOthers(later)
		s.pull(first.Members)
		sums.Gradient = s.gradient()
	}
	return sums, ctx.Err()
}

func errLargeWindow(lags, sites int) error {
	return fault.TooLarge.Errorf("a window of %d lags at %d sites holds %d observations, and a fit or a panel with gaps allows %d: "+
		"use fewer lags, or the method vecchia", lags, sites, (lags+1)*sites, largestFittedWindow)
}

// contrast combines the series.
func (w *window) contrast(contrasts [][]float64) {
	for k, contrast := range contrasts {
		if k == len(w.contrasted) {
			w.contrasted = append(w.contrasted, make([]float64, len(w.series[0])))
		}
		clear(w.contrasted[k])
		for c, weight := range contrast {
			floats.AddScaled(w.contrasted[k], weight, w.series[c])
		}
	}
}

// eachPair visits the series: column a if a = b, and otherwise the sum of columns a and b.
func (w *window) eachPair(visit func(k, a, b int)) {
	k := 0
	for a := range w.data.Columns {
		for b := range a + 1 {
			visit(k, a, b)
			k++
		}
	}
}

// polarised returns the part that the square of series (a, b) plays in the product of
// columns i and j, by 2xy = (x + y)² − x² − y².
func polarised(a, b, i, j int) float64 {
	switch {
	case a == max(i, j) && b == min(i, j) && a == b:
		return 1
	case a == max(i, j) && b == min(i, j):
		return 0.5
	case a == b && (a == i || a == j):
		return -0.5
	}
	return 0
}

func (w *window) tabulateData() {
	cells, sites := w.data.cells(), w.data.Sites
	points := make([]form.Point, (w.lags+1)*len(sites))
	for i := range points {
		points[i] = sites[i%len(sites)].Add(form.Point{T: float64(i/len(sites)) * w.data.Lattice})
	}
	w.head = &Data{Layout: NewLayout(points, w.data.Dim)}
	for i, row := range cells {
		if row < 0 {
			w.gaps.missing = append(w.gaps.missing, i)
		}
	}
	for _, column := range w.data.Columns {
		series := make([]float64, len(cells))
		for i, row := range cells {
			if row >= 0 {
				series[i] = column[row]
			}
		}
		_, exponent := math.Frexp(floats.Norm(column, 2) / math.Sqrt(float64(len(column))))
		w.series, w.sizes, w.head.Columns = append(w.series, series), append(w.sizes, math.Ldexp(1, exponent)), append(w.head.Columns, series[:len(points)])
	}
	w.eachPair(func(_, a, b int) {
		sum := floats.ScaleTo(make([]float64, len(cells)), 1/w.sizes[a], w.series[a])
		if a != b {
			floats.AddScaled(sum, 1/w.sizes[b], w.series[b])
		}
		w.products = append(w.products, laggedProducts(sum, len(sites), len(points)))
	})
}

// laggedProducts returns Σ yyᵀ over the windows y = series[t·sites:][:n], for t ≥ 1.
func laggedProducts(series []float64, sites, n int) *linalg.Matrix {
	count := (len(series) - n) / sites
	storage := slices.Concat(series[sites:], make([]float64, 4))
	windows := &linalg.Matrix{Rows: count, Cols: n, Stride: sites, Data: storage}
	top := linalg.New(sites, n)
	linalg.SubMulT(top, windows, windows)
	products := linalg.New(n, n)
	for i := range n {
		for j := i; j < n; j++ {
			var sum float64
			if i < sites {
				sum = -top.At(i, j)
			} else { // the same sum one step earlier, less its first window and plus its last
				last := count * sites
				sum = products.At(i-sites, j-sites) - series[i]*series[j] + series[last+i]*series[last+j]
			}
			products.Set(i, j, sum)
			products.Set(j, i, sum)
		}
	}
	return products
}
