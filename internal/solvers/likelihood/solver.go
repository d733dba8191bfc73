package likelihood

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// solver evaluates one model on blocks, one at a time. Its buffers outlast the model.
type solver struct {
	data      *Data
	kernel    *covariance.Kernel
	contrasts [][]float64
	centre    []float64 // for censored data, the contrast that gives the residuals; nil takes the limits as readings
	table     *lagTable // nil if there is none

	tabulated            bool // whether the table covers the current block
	located              bool // whether the kernel is at the data's points
	factor, adjoint      linalg.Matrix
	residuals            []float64
	runs                 []run
	directions, partners linalg.Matrix
	censoring            censoring
	sharing              sharing
}

func (d *Data) kernel(model kernels.Model, contrasts [][]float64, coarse bool) (*covariance.Kernel, error) {
	m, err := covariance.Compile(model, d.Dim)
	if err != nil {
		return nil, err
	}
	mode := form.Tabulated
	if contrasts != nil {
		mode = form.Differentiable
	}
	if coarse {
		mode |= form.Coarse
	}
	return m.Kernel(mode), nil
}

// prepare turns to a new model, and makes its table if there is a tabulator.
func (s *solver) prepare(data *Data, model kernels.Model, contrasts [][]float64, coarse bool, tabulate tabulator) (err error) {
	s.data, s.contrasts, s.table, s.located = data, contrasts, nil, false
	if s.kernel, err = data.kernel(model, contrasts, coarse); err == nil && tabulate != nil {
		s.table, err = tabulate(s.kernel)
	}
	return err
}

// sum returns the sums over some blocks.
func (s *solver) sum(blocks []neighbors.Block) (Sums, error) {
	return s.sumPatterns(s.data.patterns(blocks, noSymmetry))
}

func (s *solver) sumPatterns(patterns []pattern) (Sums, error) {
	sums := s.data.newSums()
	for _, p := range patterns {
		if err := s.add(p, &sums); err != nil {
			return Sums{}, err
		}
	}
	sums.Gradient = s.gradient()
	return sums, nil
}

// add adds a pattern's blocks to the sums, and pulls their gradient.
func (s *solver) add(p pattern, sums *Sums) error {
	if s.centre != nil && s.data.censoredAmong(p.Members) > 0 {
		return s.addCensored(p.Block, sums)
	}
	if err := s.condition(p.Block, sums); err != nil {
		return err
	}
	if p.others != nil {
		s.addOthers(p, sums)
	}
	s.pull(p.Members)
	return nil
}

// condition factors a block as UᵀU, with the whitened columns e = U⁻ᵀY beside it. The
// response at position i adds 2·log U_ii and e_i·e_iᵀ to the sums.
func (s *solver) condition(b neighbors.Block, sums *Sums) error {
	n, u := len(b.Members), &s.factor
	u.Reset(n, n+len(s.data.Columns))
	if err := s.fill(b.Members, u); err != nil {
		return err
	}
	for c, column := range s.data.Columns {
		for i, row := range b.Members {
			u.Set(i, n+c, column[row])
		}
	}
	if s.contrasts != nil {
		s.adjoint.Reset(n, n)
	}
	return s.respond(b.Responses, cmp.Or(b.Weight, 1), u.At(0, 0), sums)
}

// respond is the part of condition that follows the filling of the factor's matrix, whose entries are about as large as variance.
func (s *solver) respond(responses []int32, weight, variance float64, sums *Sums) error {
	u := &s.factor
	if !linalg.Cholesky(u, pivotFloor*variance) {
		return ErrSingular
	}
	for _, i := range responses {
		sums.LogDet += 2 * weight * math.Log(u.At(int(i), int(i)))
		sums.addOuter(weight, u.Row(int(i))[u.Rows:])
	}
	if s.contrasts != nil {
		s.addResiduals(responses, weight)
	}
	return nil
}

// fill adds the covariance of some readings to the upper triangle of u.
func (s *solver) fill(rows []int32, u *linalg.Matrix) error {
	if s.tabulated = s.table.locate(rows); s.tabulated {
		s.table.matrix(u)
		s.kernel.AddNugget(u)
		return nil
	}
	if !s.located {
		if err := s.kernel.Locate(s.data.Points); err != nil {
			return err
		}
		s.located = true
	}
	s.kernel.Observations(rows, u)
	return nil
}

// pull chains the current block's adjoint toward the parameters.
func (s *solver) pull(members []int32) {
	if s.contrasts == nil {
		return
	}
	for i := range members { // the other entries each stand for two
		s.adjoint.Set(i, i, s.adjoint.At(i, i)/2)
	}
	if s.kernel.PullNugget(&s.adjoint); s.tabulated {
		s.table.pull(&s.adjoint)
	} else {
		s.kernel.Pull(members, nil, &s.adjoint)
	}
}

// gradient returns all that was pulled since its last call.
func (s *solver) gradient() []float64 {
	if s.contrasts == nil {
		return nil
	}
	if s.table != nil && s.table.adjoint != nil {
		s.table.flush(s.table.adjoint)
		s.located = false
	}
	gradient := s.kernel.Gradient()
	floats.Scale(2, gradient) // for the lower triangle
	return gradient
}
