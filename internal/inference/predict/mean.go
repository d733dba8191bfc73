package predict

import (
	"context"
	"errors"

	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// The mean's coefficients are estimated once, from all the data, and the residuals are kriged.
// The estimate's error is Rᵀξ for standard normal ξ, so a point with the regressors x has the
// loadings Rx. With kriging weights w, the variance gains |Rx − Σ w_i·Rx_i|².

// estimateMean finds the trend, and the columns that go with it.
func (k *Kriger) estimateMean(ctx context.Context, method likelihood.Method) (err error) {
	switch {
	case !k.data.EstimatesMean():
		k.mean = likelihood.Value{Mean: likelihood.Mean{Value: *k.trend.Known, Coefficients: k.Slopes}}
	case method.Kind == likelihood.Exact:
		err = k.exactMean()
	default:
		err = k.approximateMean(ctx)
	}
	if err != nil {
		return err
	}
	residuals := make([]float64, len(k.points))
	for i, row := range k.row {
		residuals[i] = k.values[row] - k.level(k.trend, int(row))
	}
	k.columns = [][]float64{residuals}
	for j := range k.mean.MeanRoot {
		loadings := make([]float64, len(k.points))
		for i, row := range k.row {
			loadings[i] = k.loading(k.trend, int(row), j)
		}
		k.columns = append(k.columns, loadings)
	}
	return nil
}

// exactMean uses the factor that exact kriging needs anyway.
func (k *Kriger) exactMean() error {
	k.report("Estimating the mean", 0)
	var columns [][]float64
	for _, column := range k.data.Columns {
		columns = append(columns, k.inOrder(column))
	}
	gram, err := k.solver.gram(node.Rows(len(k.points)), columns)
	if err == nil {
		k.mean = k.data.Value(likelihood.Sums{Gram: gram}, false)
	}
	return err
}

// approximateMean is the estimate of the likelihood, by the method as it was asked for.
func (k *Kriger) approximateMean(ctx context.Context) (err error) {
	pool := &likelihood.Pool{Peers: k.Peers, Progress: func(fraction float64) { k.report("Estimating the mean", fraction) }}
	pool.Progress(0)
	for _, jitter := range jitters {
		model := k.model
		model.Nugget += jitter * k.solver.kernel.Variance()
		if k.mean, _, err = k.data.Compute(ctx, k.asked, model, false, pool); !errors.Is(err, likelihood.ErrSingular) {
			k.solver.jitter = max(k.solver.jitter, jitter)
			break
		}
	}
	return err
}

// inOrder returns a column of the caller's rows by position.
func (k *Kriger) inOrder(column []float64) []float64 {
	ordered := make([]float64, len(column))
	for i, row := range k.row {
		ordered[i] = column[row]
	}
	return ordered
}

// level returns the estimated trend at row i of some covariates.
func (k *Kriger) level(trend likelihood.Trend, i int) float64 {
	level := k.mean.Mean.Value
	for c, coefficient := range k.mean.Mean.Coefficients {
		level += coefficient.Value * trend.Covariates[c].Values[i]
	}
	return level
}

// loading returns entry j of Rx at row i of some covariates.
func (k *Kriger) loading(trend likelihood.Trend, i, j int) float64 {
	root := k.mean.MeanRoot[j]
	loading := root[0]
	for c, weight := range root[1:] {
		loading += weight * trend.Covariates[c].Values[i]
	}
	return loading
}

// complete adds the trend and its error to simple kriging of the columns.
func (k *Kriger) complete(trend likelihood.Trend, i int, sums []float64, variance float64) (float64, float64) {
	for j, sum := range sums[1:] {
		unexplained := k.loading(trend, i, j) - sum
		variance += unexplained * unexplained
	}
	return k.level(trend, i) + sums[0], variance
}
