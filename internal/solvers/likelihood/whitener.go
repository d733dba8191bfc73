package likelihood

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// whitener is Vecchia's sparse matrix R, for which RᵀR stands in for the inverse of a covariance matrix.
type whitener struct {
	members [][]int32
	weights [][]float64
}

func (d *Data) newWhitener(ctx context.Context, model kernels.Model) (*whitener, error) {
	count := max(1, min(meanNeighbors, mostWeights/len(d.Points)))
	measures := d.ChooseMeasures(model, neighbors.Maximin, count, nil)
	blocks, err := d.ordered(neighbors.Maximin, measures[0]).Plan(ctx, measures, count, false)
	if err != nil {
		return nil, err
	}
	r, bare := new(whitener), &Data{Layout: d.Layout}
	s := new(solver)
	err = s.prepare(bare, model, nil, false, stationTabulator(d.Design, blocks, len(blocks)*count*count/2))
	for i := 0; i < len(blocks) && err == nil; i++ {
		if err = cmp.Or(ctx.Err(), s.condition(blocks[i], new(Sums))); err == nil {
			r.add(blocks[i], s)
		}
	}
	return r, err
}

// add appends the rows of U⁻ᵀ for a block's responses.
func (r *whitener) add(b neighbors.Block, s *solver) {
	for _, last := range b.Responses {
		weights := make([]float64, last+1)
		weights[last] = 1 / s.factor.At(int(last), int(last))
		linalg.Regress(&s.factor, weights[:last])
		floats.Scale(-weights[last], weights[:last])
		r.members, r.weights = append(r.members, b.Members[:last+1]), append(r.weights, weights)
	}
}

// times sets out to R·v.
func (r *whitener) times(out, v []float64) {
	for i, members := range r.members {
		sum, weights := 0.0, r.weights[i][:len(members)]
		for j, row := range members {
			sum += weights[j] * v[row]
		}
		out[i] = sum
	}
}

// transposeTimes sets out to Rᵀ·v.
func (r *whitener) transposeTimes(out, v []float64) {
	clear(out)
	for i, members := range r.members {
		x, weights := v[i], r.weights[i][:len(members)]
		for j, row := range members {
			out[row] += weights[j] * x
		}
	}
}
