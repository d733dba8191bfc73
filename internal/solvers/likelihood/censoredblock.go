package likelihood

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// censoring is a solver's storage for blocks with censored readings.
type censoring struct {
	ep                      censor.EP
	covariance              linalg.Matrix
	members, responses      []int32
	censored                []bool
	residual, pseudo, noise []float64
}

// addCensored adds a block whose responses come last: the probability of all its members, over that of those before
// the responses. Each is a Gaussian density of pseudo-readings, times a factor that has no gradient.
func (s *solver) addCensored(b neighbors.Block, sums *Sums) error {
	c, n, given := &s.censoring, len(b.Members), int(b.Responses[0])
	// The exact readings that are given go first, where their density is the same above and below and can be left out.
	c.members, c.censored, c.residual = c.members[:0], c.censored[:0], c.residual[:0]
	for _, censored := range []bool{false, true} {
		for _, row := range b.Members[:given] {
			if s.data.censored[row] == censored {
				c.members = append(c.members, row)
			}
		}
	}
	common := given - s.data.censoredAmong(c.members)
	c.members = append(c.members, b.Members[given:]...)
	for _, row := range c.members {
		residual := 0.0
		for k, weight := range s.centre {
			residual += weight * s.data.Columns[k][row]
		}
		c.censored, c.residual = append(c.censored, s.data.censored[row]), append(c.residual, residual)
	}
	c.covariance.Reset(n, n)
	if err := s.fill(c.members, &c.covariance); err != nil {
		return err
	}
	if s.contrasts != nil {
		s.adjoint.Reset(n, n)
	}
	weight := cmp.Or(b.Weight, 1)
	err := s.addLeading(common, n, weight, sums)
	if err == nil && common < given {
		err = s.addLeading(common, given, -weight, sums)
	}
	if err == nil {
		s.pull(c.members)
	}
	return err
}

// addLeading adds the probability of the members from one position up to n, given those before it.
func (s *solver) addLeading(from, n int, weight float64, sums *Sums) error {
	c, u := &s.censoring, &s.factor
	c.pseudo, c.noise = append(c.pseudo[:0], c.residual[:n]...), slices.Grow(c.noise[:0], n)[:n]
	if !c.ep.PseudoReadings(&c.covariance, c.pseudo, c.censored[:n], c.noise) {
		return ErrSingular
	}
	sums.LogDet -= 2 * weight * c.ep.Excess()
	u.Reset(n, n+len(s.data.Columns))
	c.responses = c.responses[:0]
	for i, row := range c.members[:n] {
		out := u.Row(i)
		copy(out[i:n], c.covariance.Row(i)[i:])
		for k, column := range s.data.Columns {
			out[n+k] = column[row]
		}
		out[i], out[n] = out[i]+c.noise[i], out[n]+(c.pseudo[i]-c.residual[i])
		if i >= from {
			c.responses = append(c.responses, int32(i))
		}
	}
	return s.respond(c.responses, weight, c.covariance.At(0, 0), sums)
}
