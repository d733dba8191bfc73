package predict

import (
	"context"
	"errors"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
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
	case k.data.IsCensored() && !slices.Contains(k.solver.censored[:len(k.points)-k.unseen], false):
		err = fault.TooFewData.Errorf("every reading is at or below its limit, so the mean cannot be estimated: give the mean of a fit, or a number")
	case k.unseen > 0:
		err = k.trainingMean(ctx, method)
	case method.Kind == likelihood.Exact && !k.data.IsCensored():
		err = k.exactMean()
	default:
		err = k.likelihoodMean(ctx, k.data, k.asked)
	}
	if err != nil {
		return err
	}
	k.columns = [][]float64{k.residuals(k.values)}
	for j := range k.mean.MeanRoot {
		loadings := make([]float64, len(k.points))
		for i, row := range k.row {
			loadings[i] = k.loading(k.trend, int(row), j)
		}
		k.columns = append(k.columns, loadings)
	}
	return nil
}

// residuals returns the departures from the trend of a value for each row, by position.
func (k *Kriger) residuals(values []float64) []float64 {
	residuals := make([]float64, len(k.points))
	for i, row := range k.row {
		residuals[i] = values[row] - k.level(k.trend, int(row))
	}
	return residuals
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

// trainingMean leaves out the readings that must stay unseen.
func (k *Kriger) trainingMean(ctx context.Context, method likelihood.Method) error {
	rows := slices.Sorted(slices.Values(k.row[:len(k.row)-k.unseen]))
	var trend likelihood.Trend
	for _, c := range k.trend.Covariates {
		trend.Covariates = append(trend.Covariates, likelihood.Covariate{Name: c.Name, Values: dataset.Pick(c.Values, rows)})
	}
	layout := likelihood.NewLayout(dataset.Pick(k.data.Points, rows), k.data.Dim)
	layout.Censor(dataset.Pick(k.data.Censored(), rows))
	data, err := likelihood.NewData(layout, dataset.Pick(k.values, rows), trend)
	if err != nil {
		return err
	}
	if method.Kind != likelihood.Exact || layout.IsCensored() {
		method = k.asked
	}
	return k.likelihoodMean(ctx, data, method)
}

// likelihoodMean is the estimate that the likelihood of some data makes.
func (k *Kriger) likelihoodMean(ctx context.Context, data *likelihood.Data, method likelihood.Method) (err error) {
	pool := &likelihood.Pool{Peers: k.Peers, Progress: func(fraction float64) { k.report("Estimating the mean", fraction) }}
	pool.Progress(0)
	for _, jitter := range jitters {
		model := k.model
		model.Nugget += jitter * k.solver.kernel.Variance()
		var settled likelihood.Method
		if k.mean, settled, err = data.Compute(ctx, method, model, false, pool); err == nil {
			k.mean, err = data.AllowForSiteEffects(ctx, k.mean, model, settled)
		}
		if !errors.Is(err, likelihood.ErrSingular) {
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
