package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// Censor marks the readings that are known only to be at or below their values, which are then their limits.
func (l *Layout) Censor(censored []bool) {
	if l.censored = nil; slices.Contains(censored, true) {
		l.censored = censored
	}
}

// Censored returns the marks of [Layout.Censor], or nil if no reading is censored.
func (l *Layout) Censored() []bool { return l.censored }

// IsCensored reports whether any reading is.
func (l *Layout) IsCensored() bool { return l.censored != nil }

// Allows refuses the restricted likelihood of censored data.
func (l *Layout) Allows(restricted bool) error {
	if restricted && l.IsCensored() {
		return fault.Unsupported.Errorf("reml integrates a Gaussian density over the mean, but some readings are censored: leave it out")
	}
	return nil
}

// AtFaceValue returns the data with their limits taken as readings. That is biased, but makes a cheap start for a search.
func (d *Data) AtFaceValue() *Data {
	plain := *d
	plain.Layout = layoutOf(d.Design)
	return &plain
}

func (l *Layout) censoredAmong(rows []int32) (count int) {
	for i := 0; l.censored != nil && i < len(rows); i++ {
		if l.censored[rows[i]] {
			count++
		}
	}
	return count
}

// censoredSum is the likelihood of censored data: a product over blocks, of the probability of the responses given
// the other members. It is not quadratic in the mean, so each evaluation finds the best mean by Newton's method.
// Its sums are those of the quadratic that touches it there.
type censoredSum struct {
	gaussian *blockSum
	centre   []float64 // the contrast of the last best mean, from which the next search starts
}

func newCensored(ctx context.Context, data *Data, m Method, pool *Pool) (Likelihood, error) {
	blocks, err := data.plan(ctx, m)
	if err != nil {
		return nil, err
	}
	if m.Ordering == neighbors.Tiles && !data.IsExact(m) {
		for i, b := range blocks {
			blocks[i] = data.shorten(b, 2**m.Neighbors)
		}
	}
	return censoredOn(data, blocks, pool), nil
}

// censoredOn makes a block of each run of responses, since a probability has to be found for each run's end.
func censoredOn(data *Data, blocks []neighbors.Block, pool *Pool) *censoredSum {
	var runs []neighbors.Block
	for _, b := range blocks {
		from := 0
		for k, i := range b.Responses {
			if k+1 == len(b.Responses) || b.Responses[k+1] != i+1 {
				runs, from = append(runs, neighbors.Block{Members: b.Members[:i+1], Responses: b.Responses[from : k+1], Weight: b.Weight}), k+1
			}
		}
	}
	centre := make([]float64, len(data.Columns))
	centre[0] = 1
	return &censoredSum{newBlockSum(data, runs, pool), centre}
}

// shorten gives a tile its neighbours in turn until they have used up a budget, of which a censored one takes
// three times as much as another. Where it stops depends only on the neighbours that it keeps, so it biases nothing.
func (l *Layout) shorten(b neighbors.Block, budget int) neighbors.Block {
	given, kept := int(b.Responses[0]), 0
	for ; kept < given && budget > 0; kept++ {
		if budget--; l.censored[b.Members[kept]] {
			budget -= 2
		}
	}
	return neighbors.Trailing(b.Members[:kept], b.Members[given:])
}

// Unwrap returns the Gaussian likelihood on the same blocks.
func (c *censoredSum) Unwrap() Likelihood { return c.gaussian }

// Evaluate returns the gradient at the best mean, whichever contrasts ask for it.
func (c *censoredSum) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	// The quadratic foretells a gain in log-likelihood to within a few percent, and a gradient's own pass takes one step more.
	const mostSteps, slack = 40, 1 // a rise in the deviance of less than slack may be EP's own error
	settled := 1e-3
	if contrasts != nil {
		settled = 0.5
	}
	data, centre := c.gaussian.data, c.centre
	var sums Sums
	var err error
	var last []float64 // the best centre so far
	for step, least := 0, math.Inf(1); data.EstimatesMean(); step++ {
		if sums, err = c.gaussian.share(ctx, job{Model: model, Centre: centre}); err != nil {
			return sums, err
		}
		next := data.Value(sums, false)
		deviance := sums.LogDet + sums.square(centre)
		gain := (sums.square(centre) - sums.square(next.Contrasts[0])) / 2
		if usable := deviance < least+slack && !math.IsNaN(0*next.LogLikelihood); step == mostSteps || !usable && last == nil {
			return Sums{}, ErrSingular
		} else if !usable {
			centre = floats.AddTo(make([]float64, len(last)), last, centre)
			floats.Scale(0.5, centre)
			continue
		}
		if last, least, centre = centre, deviance, next.Contrasts[0]; gain < settled {
			if c.centre = centre; contrasts == nil {
				return sums, nil
			}
			break
		}
	}
	j := job{Model: model, Centre: centre}
	if contrasts != nil {
		j.Contrasts = [][]float64{centre}
	}
	return c.gaussian.share(ctx, j)
}

// square returns cᵀ·Gram·c.
func (s *Sums) square(c []float64) (sum float64) {
	for i, weight := range c {
		sum += weight * floats.Dot(s.Gram[i*len(c):][:len(c)], c)
	}
	return sum
}
