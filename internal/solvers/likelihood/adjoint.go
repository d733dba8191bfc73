package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// The adjoint of a block is the derivative of its sums by its covariance K = UᵀU. For a
// whitened residual e, the response at position i adds 2·log U_ii + e_i², and to the adjoint
//
//	b_i·b_iᵀ − a_i·a_iᵀ + a_(i−1)·a_(i−1)ᵀ,
//
// where U·b_i is the ith unit vector and U·a_i is e cut off after position i. Over a run of
// responses the terms in a telescope. With a the one before the run, and d = Σ e_i·b_i, it adds
//
//	Σ b_i·(b_i − e_i·(a + d))ᵀ − a·dᵀ.

// run is the consecutive responses from one position up to, and not including, another.
type run struct{ from, to int }

// addResiduals adds the adjoint of the block's own observations.
func (s *solver) addResiduals(responses []int32, weight float64) {
	u, n := &s.factor, s.factor.Rows
	s.residuals = s.residuals[:0]
	for _, contrast := range s.contrasts {
		for i := range n {
			e := 0.0
			for c, weight := range contrast {
				e += weight * u.At(i, n+c)
			}
			s.residuals = append(s.residuals, e)
		}
	}
	// Nothing below a batch's last position is touched, which saves most of the work.
	cuts := len(s.contrasts)
	batch := 12 + 4*(n/64+cuts/4)
	for k := len(responses) - 1; k >= 0; {
		columns := 0
		for s.runs = s.runs[:0]; k >= 0 && columns+cuts < batch; {
			r := run{int(responses[k]), int(responses[k]) + 1}
			for k, columns = k-1, columns+cuts+1; k >= 0 && columns < batch && int(responses[k]) == r.from-1; k-- {
				r.from, columns = r.from-1, columns+1
			}
			s.runs = append(s.runs, r)
		}
		s.addRuns(columns, weight)
	}
}

// addRuns adds a batch of runs, the latest first. Each takes a column for the a of every
// contrast, and then one for each b.
func (s *solver) addRuns(columns int, weight float64) {
	x, y, n, height, cuts := &s.directions, &s.partners, s.factor.Rows, s.runs[0].to, len(s.contrasts)
	x.Reset(height, columns)
	c := 0
	for _, r := range s.runs {
		for k := range cuts {
			for j, e := range s.residuals[k*n:][:r.from] {
				x.Data[j*x.Stride+c] = e
			}
			c++
		}
		for i := r.from; i < r.to; i, c = i+1, c+1 {
			x.Set(i, c, 1)
		}
	}
	factor, adjoint := s.factor, s.adjoint
	factor.Rows, adjoint.Rows, adjoint.Cols = height, height, height
	linalg.BackSolve(&factor, x)

	// The product is subtracted, so each partner is −weight times that of the formula.
	y.Reset(columns, height)
	c = 0
	for _, r := range s.runs {
		b := c + cuts - r.from // position i has the column b+i
		for i := r.from; i < r.to; i++ {
			out, column := y.Row(b + i)[:i+1], x.Data[b+i:]
			for j := range out {
				out[j] = -weight * column[j*x.Stride]
			}
			for k := range cuts {
				floats.AddScaled(y.Row(c + k)[:i+1], -s.residuals[k*n+i], out)
			}
		}
		for k := range cuts {
			a, d := x.Data[c+k:], y.Row(c + k)[:r.to]
			for i := r.from; i < r.to; i++ {
				out, e := y.Row(b + i)[:len(d)], s.residuals[k*n+i]
				for j := range out {
					out[j] += e * (weight*a[j*x.Stride] + d[j])
				}
			}
		}
		c = b + r.to
	}
	linalg.SubMulUpper(&adjoint, x, y)
}
