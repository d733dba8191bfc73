package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// conditionalStream is the stream of a seed that gives the noise and the mean's error.
const conditionalStream = 1 << 33

// Simulate draws the field at some points given the data, with the nugget if it is noisy.
// It draws a free field at the points and at the observations that they depend on, and
// corrects it by kriging the difference between the real and the drawn observations.
func (k *Kriger) Simulate(
	ctx context.Context, at []form.Point, trend likelihood.Trend, noisy bool, options simulate.Options,
) ([]float64, simulate.Method, error) {
	if err := k.prepare(ctx, k.jobAt(at)); err != nil {
		return nil, simulate.Method{}, err
	}
	t := task{at: at, before: len(k.points)}
	used, points := k.usedBy(ctx, t), slices.Clone(at)
	for _, i := range used {
		points = append(points, k.points[i])
	}
	options.Progress = func(fraction float64) { k.report("Simulating", fraction) }
	free, method, err := simulate.Draw(ctx, kernels.Model{Terms: k.model.Terms}, k.data.Dim, points, options)
	if err != nil {
		return nil, method, err
	}

	r, noise := spectrum.NewRandom(options.Seed, conditionalStream), math.Sqrt(k.model.Nugget)
	values, residuals := free[:len(at)], slices.Clone(k.columns[0])
	for j, loadings := range k.columns[1:] {
		xi := r.NormFloat64()
		for i := range values {
			values[i] += xi * k.loading(trend, i, j)
		}
		for _, i := range used {
			residuals[i] -= xi * loadings[i]
		}
	}
	for j, i := range used {
		residuals[i] -= free[len(at)+j] + noise*r.NormFloat64()
	}
	progress := k.meter("Conditioning on the data", len(at))
	err = k.krige(ctx, t, [][]float64{residuals}, func(i int, sums []float64, _ float64) {
		values[i] += k.level(trend, i) + sums[0]
		progress()
	})
	for i := 0; noisy && i < len(values); i++ {
		values[i] += noise * r.NormFloat64()
	}
	return values, method, cmp.Or(err, finite(values))
}

// usedBy returns the positions of the observations that any block of a task holds.
func (k *Kriger) usedBy(ctx context.Context, t task) []int32 {
	used := make([]bool, len(k.points))
	for b := range k.blocks(t) {
		if ctx.Err() != nil {
			break
		}
		for _, member := range b.members {
			used[member] = true
		}
	}
	return slices.DeleteFunc(node.Rows(len(used)), func(i int32) bool { return !used[i] })
}
