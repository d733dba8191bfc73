package prepare

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// basis is the functions of time that a seasonal step combines: 1, the cosine and sine of each harmonic
// of each cycle, and last the time since trendFrom, if there is a trend.
type basis struct {
	cycles    []dataset.Cycle
	trendFrom *float64
}

func basisOf(s dataset.Step) basis {
	if s.Period > 0 {
		return basis{cycles: []dataset.Cycle{{Period: s.Period, Harmonics: len(s.Coefficients) / 2}}}
	}
	return basis{s.Cycles, s.TrendFrom}
}

func (b basis) size() int {
	n := 1
	for _, c := range b.cycles {
		n += 2 * c.Harmonics
	}
	if b.trendFrom != nil {
		n++
	}
	return n
}

// fits reports whether some numbers make so many lists of coefficients. It guards against a recipe that was edited.
func (b basis) fits(numbers, lists int) bool {
	return numbers == lists*b.size() && !slices.ContainsFunc(b.cycles, func(c dataset.Cycle) bool {
		return !(c.Period > 0) || c.Harmonics < 0 || c.Harmonics > mostHarmonics
	})
}

// fill writes the functions after the constant.
func (b basis) fill(row []float64, t float64) {
	for _, cycle := range b.cycles {
		sin, cos := math.Sincos(2 * math.Pi * (t / cycle.Period))
		s, c := sin, cos
		for range cycle.Harmonics {
			row[0], row[1], row = c, s, row[2:]
			s, c = s*cos+c*sin, c*cos-s*sin
		}
	}
	if b.trendFrom != nil {
		row[0] = t - *b.trendFrom
	}
}

// each visits some times in turn with all the functions at each, which it evaluates once for a run of equal times.
func (b basis) each(times []float64, visit func(i int, row []float64)) {
	row := make([]float64, b.size())
	row[0] = 1
	for i, t := range times {
		if i == 0 || t != times[i-1] {
			b.fill(row[1:], t)
		}
		visit(i, row)
	}
}

// curve evaluates one combination of the functions.
func (b basis) curve(coefficients, times []float64) []float64 {
	row := make([]float64, b.size()-1)
	return overTimes(times, func(t float64) float64 {
		b.fill(row, t)
		return coefficients[0] + dot(coefficients[1:], row)
	})
}

// regress is [leastSquares] on the functions. A wave of two steps has a sine that is 0 at every reading, but for rounding.
func (b basis) regress(values, times []float64) (fittedLine, int) {
	negligible := 1e-7
	if b.trendFrom != nil {
		negligible = min(negligible, 1e-3*(slices.Max(times)-slices.Min(times)))
	}
	return leastSquares(values, b.size()-1, negligible, func(i int, row []float64) {
		if i == 0 || times[i] != times[i-1] {
			b.fill(row, times[i])
		}
	})
}

// meanProducts returns the mean products of the functions over some times.
func (b basis) meanProducts(times []float64) *linalg.Matrix {
	products := linalg.New(b.size(), b.size())
	b.each(times, func(_ int, row []float64) {
		for j, a := range row {
			sums, share := products.Row(j), a/float64(len(times))
			for k, v := range row {
				sums[k] += share * v
			}
		}
	})
	return products
}

// solve replaces right by products⁻¹·right, and products by its factor. It fails if they are singular.
func solve(products, right *linalg.Matrix) bool {
	if !linalg.Cholesky(products, 0) {
		return false
	}
	linalg.ForwardSolve(products, right)
	linalg.BackSolve(products, right)
	return true
}
