package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// The streams of a seed. Each member of an ensemble has one from the first on, for its noise and its error of the mean.
const conditionalStream, censoredStream = 1 << 33, 1 << 34

// The sweeps of the Gibbs sampler over a block's censored readings. Exact kriging has a single block, and can afford more.
const blockSweeps, exactSweeps = 4, 16

// Simulate draws some members of an ensemble at some points given the data, with the nugget if they are noisy.
// Each is a free field at the points and at the observations that they depend on, corrected by kriging the
// difference between the real and the drawn observations. All the members share the kriging weights.
func (k *Kriger) Simulate(
	ctx context.Context, at []form.Point, trend likelihood.Trend, count int, noisy bool, options simulate.Options,
) ([][]float64, simulate.Method, error) {
	if err := k.prepare(ctx, k.jobAt(at)); err != nil {
		return nil, simulate.Method{}, err
	}
	e := ensemble{Kriger: k, task: task{at: at, before: len(k.points)}, seed: options.Seed, slot: make([]int32, len(k.points))}
	points := slices.Clone(at)
	for _, i := range k.usedBy(ctx, e.task) {
		e.slot[i], points = int32(len(points)), append(points, k.points[i])
	}
	options.Progress = func(fraction float64) { k.report("Simulating", fraction/2) }
	draws, method, err := simulate.Ensemble(ctx, kernels.Model{Terms: k.model.Terms}, k.data.Dim, points, count, options)
	if err != nil {
		return nil, method, err
	}
	e.draws = draws
	e.addNoise(noisy)
	done := 0
	err = k.krigeWith(ctx, e.task, e.load, func(i int, sums []float64, _ float64) {
		level := k.level(trend, i)
		for m, draw := range draws {
			draw[i] += level + sums[m]
			for j, xi := range e.meanErrors[m] {
				draw[i] += xi * k.loading(trend, i, j)
			}
		}
		if done++; done%256 == 1 {
			k.report("Conditioning on the data", (1+float64(done)/float64(len(at)))/2)
		}
	})
	for m := range draws {
		draws[m] = draws[m][:len(at)]
		err = cmp.Or(err, finite(draws[m]))
	}
	return draws, method, err
}

// ensemble is a conditional simulation in progress.
type ensemble struct {
	*Kriger
	task       task
	seed       uint64
	draws      [][]float64 // of each member, at the targets and then at the observations that are used
	slot       []int32     // of each such observation in a draw, by position
	meanErrors [][]float64 // ξ of each member
}

// addNoise draws each member's error of the mean, and adds the nugget to its observations, and to its targets if they are noisy.
func (e *ensemble) addNoise(noisy bool) {
	sd, targets := math.Sqrt(e.model.Nugget), len(e.task.at)
	e.meanErrors = make([][]float64, len(e.draws))
	for m, draw := range e.draws {
		r := spectrum.NewRandom(e.seed, conditionalStream+uint64(m))
		for range e.columns[1:] {
			e.meanErrors[m] = append(e.meanErrors[m], r.NormFloat64())
		}
		for i := targets; i < len(draw); i++ {
			draw[i] += sd * r.NormFloat64()
		}
		for i := 0; noisy && i < targets; i++ {
			draw[i] += sd * r.NormFloat64()
		}
	}
}

// residual returns the departure of a reading, or of its limit, from one member's mean.
func (e *ensemble) residual(m int, position int32) float64 {
	residual := e.columns[0][position]
	for j, xi := range e.meanErrors[m] {
		residual -= xi * e.columns[1+j][position]
	}
	return residual
}

// load gives the solver the differences between a block's real and drawn observations.
func (e *ensemble) load(b block) error {
	s, r := &e.solver, spectrum.NewRandom()
	if err := s.condition(b.members, e.columns[0]); err != nil {
		return err
	}
	s.clearValues(len(e.draws))
	for i, position := range b.members {
		values := s.values.Row(i)
		for m, draw := range e.draws {
			values[m] = e.residual(m, position) - draw[e.slot[position]]
		}
		if s.anyCensored && s.marks[i] {
			r.Jump(e.seed, censoredStream, uint64(position))
			for m := range values {
				values[m] += s.pseudo[i] - e.columns[0][position] + math.Sqrt(s.noise[i])*r.NormFloat64()
			}
		}
	}
	// A forecast blends so many censored readings that only their means and covariances matter.
	if !s.anyCensored || !slices.ContainsFunc(b.targets, func(target int32) bool { return e.task.at[target].T <= e.points[len(e.points)-1].T }) {
		return nil
	}
	free, limits := linalg.New(len(b.members), len(e.draws)), linalg.New(len(b.members), len(e.draws))
	for i, position := range b.members {
		for m, draw := range e.draws {
			free.Set(i, m, draw[e.slot[position]])
			limits.Set(i, m, e.residual(m, position))
		}
	}
	sweeps := blockSweeps
	if e.method.Kind == likelihood.Exact {
		sweeps = exactSweeps
	}
	return s.impute(free, limits, sweeps, func(i, m, sweep int) float64 {
		r.Jump(e.seed, censoredStream+uint64(sweep), uint64(b.members[i]), uint64(m))
		return r.Uniform()
	})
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
