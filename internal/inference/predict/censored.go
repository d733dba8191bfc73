package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// censoring is the part of a solver that deals with censored readings. Expectation propagation turns those of a
// block into pseudo-readings with a noise of their own, and looks at that block's members alone. So a reading that
// is held out cannot act through its neighbours, and a few readings picked from a dry region speak for all of it.
type censoring struct {
	censored []bool // by position, or nil if no reading is

	// Of the last block:
	anyCensored   bool
	marks         []bool
	pseudo, noise []float64
	plain         linalg.Matrix // the members' covariance without that noise

	ep censor.EP
}

// siteTolerance ends expectation propagation when no reading's mean would move by this share of its standard deviation.
const siteTolerance = 0.01

// mark notes which of a block's members are censored.
func (c *censoring) mark(members []int32) {
	c.marks = c.marks[:0]
	for i := 0; c.censored != nil && i < len(members); i++ {
		c.marks = append(c.marks, c.censored[members[i]])
	}
	c.anyCensored = slices.Contains(c.marks, true)
}

// replaceCensored finds the pseudo-readings, and adds their noise to the members' covariance matrix.
// It reports false if that is singular.
func (c *censoring) replaceCensored(covariance *linalg.Matrix, members []int32, residuals []float64) bool {
	c.pseudo, c.noise = c.pseudo[:0], slices.Grow(c.noise[:0], len(members))[:len(members)]
	for _, member := range members {
		c.pseudo = append(c.pseudo, residuals[member])
	}
	if !c.ep.PseudoReadings(covariance, c.pseudo, c.marks, c.noise) {
		return false
	}
	c.plain.Reset(len(members), len(members))
	c.plain.Copy(covariance)
	for i, noise := range c.noise {
		covariance.Set(i, i, covariance.At(i, i)+noise)
	}
	return true
}

// applyInverse multiplies the columns of x by the inverse of the factored matrix.
func (s *solver) applyInverse(x *linalg.Matrix) {
	linalg.ForwardSolve(&s.factor, x)
	linalg.BackSolve(&s.factor, x)
}

// impute draws values for the censored members that keep to their limits, and leaves the solver to krige from those
// in place of the pseudo-readings. On entry and on return the values are differences from some free draws, and
// the limits are those of the draws themselves. All three have a column for each draw.
//
// Expectation propagation gives a normal distribution with the right mean and variance, whose draws cross a limit now
// and then. They start a Gibbs sampler, which therefore needs few sweeps. It takes its uniform numbers from a
// function of the member, the draw and the sweeps to go, so that neighbouring blocks impute nearly the same values.
func (s *solver) impute(free, limits *linalg.Matrix, sweeps int, uniform func(member, draw, sweep int) float64) error {
	n := len(s.members)
	solved, latent := linalg.New(n, free.Cols), free.Transpose()
	solved.Copy(&s.values)
	s.applyInverse(solved)
	var censored []int
	for i, noise := range s.noise {
		for k, v := range s.values.Row(i) {
			latent.Row(k)[i] += v - noise*solved.At(i, k)
		}
		if s.marks[i] {
			censored = append(censored, i)
		}
	}
	if s.factor, s.plain = s.plain, s.factor; !linalg.Cholesky(&s.factor, 0) {
		return likelihood.ErrSingular
	}
	precision := linalg.New(n, len(censored))
	for c, i := range censored {
		precision.Set(i, c, 1)
	}
	s.applyInverse(precision)
	precision = precision.Transpose()
	for k := range latent.Rows {
		y := latent.Row(k)
		for sweep := sweeps; sweep > 0; sweep-- {
			for c, i := range censored {
				variance := 1 / precision.At(c, i)
				mean, sd := y[i]-variance*floats.Dot(precision.Row(c), y), math.Sqrt(variance)
				y[i] = mean + sd*quantileBelow((limits.At(i, k)-mean)/sd, uniform(i, k, sweep))
			}
		}
		for i, v := range y {
			s.values.Set(i, k, v-free.At(i, k))
		}
	}
	return nil
}

// quantileBelow returns a quantile of a standard normal variable that is at most a limit.
func quantileBelow(limit, probability float64) float64 {
	if limit < -5 { // where the tail is nearly Rayleigh's, and the inverse error function runs out of digits
		return -math.Sqrt(limit*limit - 2*math.Log(probability))
	}
	return min(limit, NormalQuantile(max(probability*normalBelow(limit), 1e-15)))
}
