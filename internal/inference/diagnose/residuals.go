package diagnose

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

const mostNeighbors = 200

// Residuals are standardised errors, and the judgement of them.
type Residuals struct {
	Value     wire.Floats `json:"value"`     // in the order of the rows; under the model, independent standard normals
	Neighbors int         `json:"neighbors"` // how many earlier readings each was given
	Adequacy
}

// ResidualOptions need only the model.
type ResidualOptions struct {
	Model     kernels.Model `json:"model"`
	Neighbors *int          `json:"neighbors"` // 30 by default, and up to 120 for a long memory
}

// CheckResiduals standardises the observations and judges the result. Where a model's memory is
// longer than the neighbours reach, even the right one leaves residuals that are negatively
// correlated in time. So a count that was left open is doubled while they are.
func CheckResiduals(ctx context.Context, data *likelihood.Data, units dataset.Units, step *float64, o ResidualOptions,
	progress func(count int, fraction float64),
) (r Residuals, err error) {
	counts := []int{30, 60, 120}
	if o.Neighbors != nil {
		counts = []int{*o.Neighbors}
	}
	for _, r.Neighbors = range counts {
		progress(r.Neighbors, 0)
		if r.Value, err = Standardise(ctx, data, o.Model, r.Neighbors, func(fraction float64) { progress(r.Neighbors, fraction) }); err != nil {
			return r, err
		}
		record, err := NewRecord(data.Design, r.Value, units, step)
		if err != nil {
			return r, err
		}
		if r.Adequacy, err = record.Adequacy(ctx); err != nil || !r.has(report.NegativeAutocorrelation) {
			return r, err
		}
	}
	return r, nil
}

// Standardise returns, in row order, each observation less its prediction from those before it,
// over the standard error of that prediction. The observations go in order of time, and at random
// within one time; each is given at least count neighbours that suit the model. An unknown mean is
// estimated by generalised least squares. Under the model the results are independent standard normals.
func Standardise(ctx context.Context, data *likelihood.Data, model kernels.Model, count int, progress func(fraction float64)) ([]float64, error) {
	if count < 1 || count > mostNeighbors {
		return nil, fault.BadOption.Errorf("neighbors is %d, but must be from 1 to %d", count, mostNeighbors)
	}
	compiled, err := covariance.Compile(model, data.Dim)
	if err != nil {
		return nil, err
	}
	measures := data.ChooseMeasures(model, neighbors.Time, count, nil)
	blocks, err := neighbors.NewFinder(data.Points, neighbors.Time, measures[0]).Plan(ctx, measures, count, true)
	if err != nil {
		return nil, err
	}
	if len(blocks) == 1 { // an exact plan is in row order
		slices.SortStableFunc(blocks[0].Members, func(a, b int32) int { return cmp.Compare(data.Points[a].T, data.Points[b].T) })
	}
	whitened := make([][]float64, len(data.Columns))
	for k := range whitened {
		whitened[k] = make([]float64, len(data.Points))
	}
	kernel := compiled.Kernel(form.Tabulated) // located at one block at a time, which keeps its memory small
	var points []form.Point
	var matrix linalg.Matrix
	for b, block := range blocks {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		progress(float64(b) / float64(len(blocks)))
		size := len(block.Members)
		points = points[:0]
		for _, row := range block.Members {
			points = append(points, data.Points[row])
		}
		if err := kernel.Locate(points); err != nil {
			return nil, err
		}
		matrix.Reset(size, size+len(data.Columns))
		kernel.Observations(node.Rows(size), &matrix)
		for k, column := range data.Columns {
			for i, row := range block.Members {
				matrix.Set(i, size+k, column[row])
			}
		}
		if !linalg.Cholesky(&matrix, 1e-12*kernel.Variance()) {
			return nil, likelihood.ErrSingular
		}
		for _, i := range block.Responses {
			for k := range whitened {
				whitened[k][block.Members[i]] = matrix.At(int(i), size+k)
			}
		}
	}
	return withoutRegressors(whitened[0], whitened[1:]), nil
}

// withoutRegressors returns the least-squares residuals of a column, and overwrites the regressors.
func withoutRegressors(column []float64, regressors [][]float64) []float64 {
	for k, regressor := range regressors {
		floats.Scale(1/floats.Norm(regressor, 2), regressor)
		for _, later := range slices.Concat(regressors[k+1:], [][]float64{column}) {
			floats.AddScaled(later, -floats.Dot(later, regressor), regressor)
		}
	}
	return column
}
