package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A window with gaps is a small correction to a complete one. Put zeros in the missing cells M of its
// readings y, and let Ω be the inverse of the whole window's covariance. Then the readings that exist have
//
//	log-determinant + log|Ω_MM|,   and   quadratic form − gᵀΩ_MM⁻¹g,  with g = (Ωy)_M.
//
// A time step's conditional density is that of its window over that of the window's earlier steps, so each
// window with a gap brings two such corrections, of opposite signs.

// gaps holds the missing cells of a panel, and the storage for their corrections.
type gaps struct {
	missing []int // cells, in increasing order
	within  []int // those of the current window, counted from its start

	precision, pulled         linalg.Matrix // Ω, and the derivative by it
	touched                   []bool        // the rows of pulled that are not 0
	root, small, solved, rows linalg.Matrix
}

// correct adds the corrections of all the windows, whose common factor the solver holds.
func (g *gaps) correct(ctx context.Context, w *window, sums *Sums) error {
	s, sites := &w.solver, len(w.data.Sites)
	n := s.factor.Rows
	linalg.InvertUpper(&s.factor, &g.root) // Ω = root·rootᵀ, and its leading columns give that of the earlier steps
	g.precision.Reset(n, n)
	done := 0
	for _, part := range []struct {
		size, first int // the first window is taken jointly
		sign        float64
	}{{n - sites, 1, -1}, {n, 0, 1}} {
		g.extend(done, part.size)
		if done = part.size; s.contrasts != nil {
			g.pulled.Reset(part.size, part.size)
			g.touched = make([]bool, part.size)
		}
		for start := part.first * sites; start+n <= len(w.series[0]) && ctx.Err() == nil; start += sites {
			if g.find(start, part.size); len(g.within) > 0 && !g.add(w, start, part.size, part.sign, sums) {
				return ErrSingular
			}
		}
		if s.contrasts != nil {
			g.pullBack(&s.adjoint)
		}
	}
	return ctx.Err()
}

// extend adds to Ω the part that some columns of its root make, a few at a time, since each is 0 below the diagonal.
func (g *gaps) extend(from, size int) {
	for ; from < size; from += panelWidth {
		to := min(from+panelWidth, size)
		columns := g.root.View(0, from, to, to-from)
		g.small.Reset(to-from, to)
		for i := range to {
			for k, v := range columns.Row(i) {
				g.small.Set(k, i, -v)
			}
		}
		linalg.SubMulUpper(g.precision.View(0, 0, to, to), columns, &g.small)
	}
	for i := range size {
		for j, v := range g.precision.Row(i)[i:size] {
			g.precision.Set(i+j, i, v)
		}
	}
}

const panelWidth = 32

func (g *gaps) find(start, size int) {
	g.within = g.within[:0]
	for i, _ := slices.BinarySearch(g.missing, start); i < len(g.missing) && g.missing[i] < start+size; i++ {
		g.within = append(g.within, g.missing[i]-start)
	}
}

// add adds the correction of one window, and reports false if it is singular.
func (g *gaps) add(w *window, start, size int, sign float64, sums *Sums) bool {
	m, columns, contrasts, u := len(g.within), len(w.series), w.solver.contrasts, &g.small
	// Beside Ω_MM stand the g of each column and, for a gradient, the identity.
	if u.Reset(m, m+columns); contrasts != nil {
		u.Reset(m, 2*m+columns)
	}
	for i, cell := range g.within {
		row, out := g.precision.Row(cell)[:size], u.Row(i)
		for j := i; j < m; j++ {
			out[j] = row[g.within[j]]
		}
		for c, series := range w.series {
			out[m+c] = floats.Dot(row, series[start:start+size])
		}
		if contrasts != nil {
			out[m+columns+i] = 1
		}
	}
	if !linalg.Cholesky(u, 0) {
		return false
	}
	for i := range m {
		sums.LogDet += 2 * sign * math.Log(u.At(i, i))
		sums.addOuter(-sign, u.Row(i)[m:m+columns])
	}
	if contrasts != nil {
		g.pull(w, start, size, sign)
	}
	return true
}

// pull adds one window's derivative by Ω. With z = Ω_MM⁻¹g for each contrast, that is Ω_MM⁻¹ + zzᵀ on the
// missing cells, less 2·z·yᵀ in their rows.
func (g *gaps) pull(w *window, start, size int, sign float64) {
	m, columns := len(g.within), len(w.series)
	g.solved.Reset(m, columns+m) // −Ω_MM⁻¹ times all that stood beside it
	linalg.SubMulT(&g.solved, g.small.View(0, m+columns, m, m), g.small.View(0, m, m, columns+m))
	z := make([]float64, m)
	for i, cell := range g.within {
		out := g.pulled.Row(cell)
		g.touched[cell] = true
		for j, entry := range g.solved.Row(i)[columns:] {
			out[g.within[j]] -= sign * entry
		}
	}
	for k, contrast := range w.solver.contrasts {
		for i := range z {
			z[i] = -floats.Dot(g.solved.Row(i)[:columns], contrast)
		}
		for i, cell := range g.within {
			out := g.pulled.Row(cell)
			floats.AddScaled(out[:size], -2*sign*z[i], w.contrasted[k][start:start+size])
			for j, other := range g.within {
				out[other] += sign * z[i] * z[j]
			}
		}
	}
}

// pullBack turns the derivative G by Ω into that by the covariance, −Ω·G·Ω, and adds it, symmetrised, to the adjoint.
// Only the rows of G at which some window had a gap take part.
func (g *gaps) pullBack(adjoint *linalg.Matrix) {
	n, count := g.pulled.Rows, 0
	g.rows.Reset(n, n)
	for cell, touched := range g.touched {
		if touched {
			floats.ScaleTo(g.pulled.Row(count), -0.5, g.pulled.Row(cell))
			copy(g.rows.Row(count), g.precision.Row(cell))
			count++
		}
	}
	g.rows.Rows = count
	g.solved.Reset(count, n)
	linalg.SubMul(&g.solved, &g.pulled, g.precision.View(0, 0, n, n))
	linalg.SubMulTUpper(adjoint.View(0, 0, n, n), &g.rows, &g.solved)
	linalg.SubMulTUpper(adjoint.View(0, 0, n, n), &g.solved, &g.rows)
}

// gapFlops is the cost of the corrections for a window of some lags, with their gradient.
func (l *Layout) gapFlops(lags int) float64 {
	cells, sites := l.cells(), len(l.Sites)
	size, missing := (lags+1)*sites, 0.0
	n := float64(size)
	flops := 5 * n * n * n
	for i, row := range cells {
		if row < 0 {
			missing++
		}
		if i >= size && cells[i-size] < 0 {
			missing--
		}
		if (i+1)%sites == 0 { // the products with the data are not tiled, and count fourfold
			flops += 7*missing*missing*missing + 48*missing*n
		}
	}
	return flops
}
