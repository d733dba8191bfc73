package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// lessTheirMean returns censored data less the mean that suits a model best, which whitening cannot find for them.
func lessTheirMean(ctx context.Context, data *likelihood.Data, model kernels.Model) (*likelihood.Data, error) {
	if !data.EstimatesMean() {
		return data, nil
	}
	value, _, err := data.Compute(ctx, likelihood.Method{}, model, false, nil)
	if err != nil {
		return nil, err
	}
	residuals := make([]float64, len(data.Points))
	for k, weight := range value.Contrasts[0] {
		floats.AddScaled(residuals, weight, data.Columns[k])
	}
	return likelihood.NewData(data.Layout, residuals, likelihood.Trend{Known: new(0.0)})
}

// censoredWhitener standardises one reading of censored data at a time.
type censoredWhitener struct {
	ep              censor.EP
	factor          linalg.Matrix
	censored        []bool
	residual, noise []float64
}

// last returns the residual of the last of some rows, given the others and the upper triangle of their covariance.
// That of a censored reading is known only to lie below its limit's, so it is drawn from that part of the standard
// normal: the randomised quantile residual of Dunn and Smyth. The row fixes the draw.
func (c *censoredWhitener) last(data *likelihood.Data, rows []int32, covariance *linalg.Matrix) (z float64, ok bool) {
	given := len(rows) - 1
	c.censored, c.residual, c.noise = c.censored[:0], c.residual[:0], slices.Grow(c.noise[:0], given+1)[:given+1]
	for _, row := range rows {
		c.censored, c.residual = append(c.censored, data.Censored()[row]), append(c.residual, data.Columns[0][row])
	}
	c.ep.Tolerance, c.noise[given] = 0.003, 0
	if !c.ep.PseudoReadings(covariance, c.residual[:given], c.censored[:given], c.noise[:given]) {
		return 0, false
	}
	c.factor.Reset(len(rows), len(rows)+1)
	for i := range rows {
		row := c.factor.Row(i)
		copy(row[i:len(rows)], covariance.Row(i)[i:])
		row[i], row[len(rows)] = row[i]+c.noise[i], c.residual[i]
	}
	if !linalg.Cholesky(&c.factor, pivotFloor*covariance.At(0, 0)) {
		return 0, false
	}
	if z = c.factor.At(given, len(rows)); !c.censored[given] {
		return z, true
	}
	share := (float64(neighbors.Scramble(uint64(rows[given])+1<<32)>>44) + 0.5) / (1 << 20)
	if z < -5 { // where the tail is exponential, and a quantile would lose its digits
		return z + math.Log(share)/-z, true
	}
	logChance, _, _ := censor.Below(z)
	return normalQuantile(share * math.Exp(logChance)), true
}
