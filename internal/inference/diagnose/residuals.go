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
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

const mostNeighbors = 200

// pivotFloor is the least conditional variance, relative to the total, that can be told from rounding.
const pivotFloor = 1e-12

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

	Recipe *dataset.Recipe `json:"-"` // of the data, if any
}

func (o ResidualOptions) tried() (t report.Tried) {
	if o.Recipe != nil {
		p := o.Recipe.Options
		t.Transform, t.Scaled = p.Transform, p.Scale != "" && p.Scale != "none" || *cmp.Or(p.SeasonalVariance, new(false))
		t.Cycles = len(p.AllCycles()) > 0 || *cmp.Or(p.CalendarDays, new(false))
	}
	t.StationTerm = slices.ContainsFunc(o.Model.Terms, func(term kernels.Term) bool { return term.Family == "station" })
	return t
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
		if r.Adequacy, err = record.Adequacy(ctx, o.tried()); err != nil {
			return r, err
		} else if !r.has(report.NegativeAutocorrelation) {
			break
		}
	}
	if data.IsCensored() {
		r.Add(report.ResidualsDrawn(censor.Count(data.Censored())))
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
	return standardiseInPieces(ctx, data, model, count, mostListed/max(count, 30), progress)
}

func standardiseInPieces(
	ctx context.Context, data *likelihood.Data, model kernels.Model, count, most int, progress func(fraction float64),
) ([]float64, error) {
	compiled, err := covariance.Compile(model, data.Dim)
	if err != nil {
		return nil, err
	}
	if data.IsCensored() {
		if data, err = lessTheirMean(ctx, data, model); err != nil {
			return nil, err
		}
	}
	w := whitener{ctx: ctx, data: data, model: model, kernel: compiled.Kernel(form.Tabulated), count: count}
	for range data.Columns {
		w.columns = append(w.columns, make([]float64, len(data.Points)))
	}
	done := 0
	for p := range pieces(data.Design, most) {
		err := w.whiten(p, func(fraction float64) {
			progress((float64(done) + fraction*float64(p.own)) / float64(len(data.Points)))
		})
		if done += p.own; err != nil {
			return nil, err
		}
	}
	return withoutRegressors(w.columns[0], w.columns[1:]), nil
}

// mostListed bounds the rows of a piece times their neighbours, and so the memory of its plan.
const mostListed = 7_500_000

// whitener standardises each column of the data, a piece at a time.
type whitener struct {
	ctx     context.Context
	data    *likelihood.Data
	model   kernels.Model
	kernel  *covariance.Kernel // located at one block at a time, which keeps its memory small
	count   int
	columns [][]float64

	censored censoredWhitener
}

func (w *whitener) plan(p piece) ([]neighbors.Block, error) {
	layout := w.data.Layout
	if p.own < len(layout.Points) {
		layout = likelihood.NewLayout(dataset.Pick(layout.Points, p.rows), layout.Dim)
	}
	measures := layout.ChooseMeasures(w.model, neighbors.Time, w.count, nil)
	blocks, err := neighbors.NewFinder(layout.Points, neighbors.Time, measures[0]).Plan(w.ctx, measures, w.count, !w.data.IsCensored())
	if len(blocks) == 1 { // an exact plan is in row order
		slices.SortStableFunc(blocks[0].Members, func(a, b int32) int { return cmp.Compare(layout.Points[a].T, layout.Points[b].T) })
	}
	return blocks, err
}

func (w *whitener) whiten(p piece, progress func(fraction float64)) error {
	blocks, err := w.plan(p)
	if err != nil {
		return err
	}
	var points []form.Point
	var matrix linalg.Matrix
	for b, block := range blocks {
		if w.ctx.Err() != nil {
			return w.ctx.Err()
		}
		progress(float64(b) / float64(len(blocks)))
		if block.Responses = slices.DeleteFunc(block.Responses, func(i int32) bool { return int(block.Members[i]) >= p.own }); len(block.Responses) == 0 {
			continue
		}
		size := len(block.Members)
		points = points[:0]
		matrix.Reset(size, size+len(w.columns))
		for _, member := range block.Members {
			points = append(points, w.data.Points[p.rows[member]])
		}
		if err := w.kernel.Locate(points); err != nil {
			return err
		}
		w.kernel.Observations(node.Rows(size), &matrix)
		if w.data.IsCensored() {
			if err := w.whitenCensored(dataset.Pick(p.rows, block.Members), block.Responses, &matrix); err != nil {
				return err
			}
			continue
		}
		for k, column := range w.data.Columns {
			for i, member := range block.Members {
				matrix.Set(i, size+k, column[p.rows[member]])
			}
		}
		if !linalg.Cholesky(&matrix, pivotFloor*w.kernel.Variance()) {
			return likelihood.ErrSingular
		}
		for _, i := range block.Responses {
			for k, column := range w.columns {
				column[p.rows[block.Members[i]]] = matrix.At(int(i), size+k)
			}
		}
	}
	return nil
}

func (w *whitener) whitenCensored(rows, responses []int32, covariance *linalg.Matrix) error {
	for _, i := range responses {
		z, ok := w.censored.last(w.data, rows[:i+1], covariance)
		if w.columns[0][rows[i]] = z; !ok {
			return likelihood.ErrSingular
		}
	}
	return nil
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
