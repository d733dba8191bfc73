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
	evaluator *covariance.Evaluator
	contrasts [][]float64
	table     *lagTable // nil if there is none

	points               []form.Point
	tabulated            bool
	factor, adjoint      linalg.Matrix
	residuals            []float64
	runs                 []run
	directions, partners linalg.Matrix
}

func newEvaluator(model kernels.Model, dim int, contrasts [][]float64) (*covariance.Evaluator, error) {
	if contrasts == nil {
		return covariance.New(model, dim)
	}
	return covariance.NewDifferentiable(model, dim)
}

// prepare turns to a new model. The lags, if any, are those to tabulate.
func (s *solver) prepare(data *Data, model kernels.Model, contrasts [][]float64, lags []form.Point) (err error) {
	s.data, s.contrasts, s.table = data, contrasts, nil
	if s.evaluator, err = newEvaluator(model, data.Dim, contrasts); err == nil && lags != nil {
		s.table = newLagTable(data.Layout, s.evaluator, lags)
	}
	return err
}

// sum returns the sums over some blocks.
func (s *solver) sum(blocks []neighbors.Block) (Sums, error) {
	sums := s.data.newSums()
	for _, b := range blocks {
		if err := s.condition(b, &sums); err != nil {
			return Sums{}, err
		}
		s.pull(b.Members)
	}
	sums.Gradient = s.gradient()
	return sums, nil
}

// condition factors a block as UᵀU, with the whitened columns e = U⁻ᵀY beside it. The
// response at position i adds 2·log U_ii and e_i·e_iᵀ to the sums.
func (s *solver) condition(b neighbors.Block, sums *Sums) error {
	n, u := len(b.Members), &s.factor
	u.Reset(n, n+len(s.data.Columns))
	if s.tabulated = s.table.locate(b.Members); s.tabulated {
		s.table.matrix(u)
	} else {
		s.points = s.points[:0]
		for _, row := range b.Members {
			s.points = append(s.points, s.data.Points[row])
		}
		s.evaluator.Matrix(s.points, u)
	}
	for c, column := range s.data.Columns {
		for i, row := range b.Members {
			u.Set(i, n+c, column[row])
		}
	}
	if !linalg.Cholesky(u, pivotFloor*u.At(0, 0)) {
		return ErrSingular
	}
	weight := cmp.Or(b.Weight, 1)
	for _, i := range b.Responses {
		sums.LogDet += 2 * weight * math.Log(u.At(int(i), int(i)))
		sums.addOuter(weight, u.Row(int(i))[n:])
	}
	if s.contrasts != nil {
		s.adjoint.Reset(n, n)
		s.addResiduals(b.Responses, weight)
	}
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
	if s.tabulated {
		s.table.pull(members, &s.adjoint)
	} else {
		s.evaluator.PullMatrix(s.points, &s.adjoint)
	}
}

// gradient returns all that was pulled since its last call.
func (s *solver) gradient() []float64 {
	if s.contrasts == nil {
		return nil
	}
	s.table.flush()
	gradient := s.evaluator.Gradient()
	floats.Scale(2, gradient) // for the lower triangle
	return gradient
}
