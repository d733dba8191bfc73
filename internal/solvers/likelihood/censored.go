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

func (l *Layout) censoredAmong(rows []int32) (count int) {
	for i := 0; l.censored != nil && i < len(rows); i++ {
		if l.censored[rows[i]] {
			count++
		}
	}
	return count
}

// censoredSum is the likelihood of censored data: a product over blocks, of the probability of the responses given
// the other members. It is not quadratic in the mean, so its sums are those of the quadratic that touches it at
// some mean, which Newton's method brings near to the best.
type censoredSum struct{ gaussian *blockSum }

func newCensored(ctx context.Context, data *Data, m Method, pool *Pool) (Likelihood, error) {
	blocks, err := data.plan(ctx, m)
	if err != nil {
		return nil, err
	}
	if m.Ordering == neighbors.Tiles && !data.IsExact(m) {
		data.shorten(blocks, *m.Neighbors)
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
	return &censoredSum{newBlockSum(data, runs, pool)}
}

// shorten gives each tile its neighbours in turn until they have used up a budget of 2·count, of which a censored one
// takes three times as much as another. Where it stops depends only on the neighbours that it keeps, so it biases nothing.
func (l *Layout) shorten(tiles []neighbors.Block, count int) {
	for i, b := range tiles {
		given, kept := int(b.Responses[0]), 0
		for budget := 2 * count; kept < given && budget > 0; kept++ {
			if budget--; l.censored[b.Members[kept]] {
				budget -= 2
			}
		}
		tiles[i] = neighbors.Trailing(b.Members[:kept], b.Members[given:])
	}
}

// Unwrap returns the Gaussian likelihood on the same blocks.
func (c *censoredSum) Unwrap() Likelihood { return c.gaussian }

// Evaluate starts from the mean that the contrasts hold, or else from the last best one, and moves only if that is far from the best.
func (c *censoredSum) Evaluate(ctx context.Context, model kernels.Model, contrasts [][]float64) (Sums, error) {
	const mostSteps, slack = 40, 1 // a rise in the deviance of less than slack may be EP's own error
	data := c.gaussian.data
	if data.centre == nil {
		data.centre = append([]float64{1}, make([]float64, len(data.Columns)-1)...)
	}
	// The quadratic foretells a gain in log-likelihood to within a few percent, so it can stand for a small last step.
	j, near := job{Model: model, Centre: data.centre}, 0.01
	if contrasts != nil {
		j.Centre, near = contrasts[0], 0.5
	}
	var best []float64
	for step, least := 0, math.Inf(1); step < mostSteps; step++ {
		if contrasts != nil {
			j.Contrasts = [][]float64{j.Centre}
		}
		sums, err := c.gaussian.share(ctx, j)
		if err != nil {
			return sums, err
		}
		next, square := data.Value(sums, false), sums.product(j.Centre, j.Centre)
		switch centre := next.Contrasts[0]; {
		case sums.LogDet+square < least+slack && !math.IsNaN(0*next.LogLikelihood):
			if square-sums.product(centre, centre) < 2*near {
				data.centre = centre
				return sums, nil
			}
			best, least, j.Centre = j.Centre, sums.LogDet+square, centre
		case best == nil:
			return Sums{}, ErrSingular
		default:
			j.Centre = floats.AddTo(make([]float64, len(best)), best, j.Centre)
			floats.Scale(0.5, j.Centre)
		}
	}
	return Sums{}, ErrSingular
}

// Coupling returns the product, in standard errors, of how far the best mean moves from this value's to those of two
// nearby models. A curvature that was measured at a fixed mean must lose that much, to be that of the profile likelihood.
// It is 0 unless the data are censored, since a Gaussian field's mean tells nothing about its covariance on average.
func (v Value) Coupling(a, b Value) float64 {
	if !v.censored {
		return 0
	}
	move := func(to Value) []float64 {
		return floats.SubTo(make([]float64, len(v.Contrasts[0])), to.Contrasts[0], v.Contrasts[0])
	}
	return Sums{Gram: v.gram}.product(move(a), move(b))
}
