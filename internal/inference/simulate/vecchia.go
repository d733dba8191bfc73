package simulate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// addVecchia draws each point given its nearest earlier neighbours, in maximin order.
func (d *drawing) addVecchia(term kernels.Term) error {
	kernel, err := d.kernelOf(term)
	if err != nil {
		return err
	}
	given, err := d.conditioningSets(measureOf(kernel.Model, d.points))
	if err != nil {
		return err
	}
	c, r, values := conditioner{kernel: kernel}, spectrum.NewRandom(), make([]float64, len(d.points))
	for done, row := range parentsFirst(given) {
		if done%2048 == 0 {
			if err := d.report(float64(done) / float64(len(values))); err != nil {
				return err
			}
		}
		weights, sd, err := c.regress(given[row])
		if err != nil {
			return err
		}
		r.Jump(d.Seed, uint64(d.term), uint64(row))
		values[row] = sd * r.NormFloat64()
		for i, weight := range weights {
			values[row] += weight * values[given[row][i]]
		}
		d.field[row] += values[row]
	}
	return nil
}

// conditioner holds the storage that one regression leaves for the next.
type conditioner struct {
	kernel  *covariance.Kernel
	u       linalg.Matrix
	weights []float64
}

// regress returns the weights of the other members in the conditional mean of the last,
// and its conditional standard deviation.
func (c *conditioner) regress(members []int32) (weights []float64, sd float64, err error) {
	if err := factor(c.kernel, members, &c.u); err != nil {
		return nil, 0, err
	}
	last := len(members) - 1
	c.weights = slices.Grow(c.weights[:0], last)[:last]
	for i := last - 1; i >= 0; i-- {
		row := c.u.Row(i)
		c.weights[i] = (row[last] - floats.Dot(row[i+1:last], c.weights[i+1:])) / row[i]
	}
	return c.weights, c.u.At(last, last), nil
}

// conditioningSets lists each point's neighbours, followed by the point itself.
func (d *drawing) conditioningSets(measure neighbors.Measure) ([][]int32, error) {
	finder := neighbors.NewFinder(d.points, neighbors.Maximin, measure)
	blocks, err := finder.Plan(d.ctx, []neighbors.Measure{measure}, d.Method.Neighbors, false)
	given := make([][]int32, len(d.points))
	for _, block := range blocks {
		for _, position := range block.Responses {
			given[block.Members[position]] = block.Members[:position+1]
		}
	}
	return given, err
}

// parentsFirst returns the rows in an order that has each after all that it is given.
func parentsFirst(given [][]int32) []int32 {
	order, placed := make([]int32, 0, len(given)), make([]bool, len(given))
	var stack []int32
	for start := range given {
		for stack = append(stack, int32(start)); len(stack) > 0; {
			row, height := stack[len(stack)-1], len(stack)
			for _, parent := range given[row] {
				if !placed[parent] && parent != row {
					stack = append(stack, parent)
				}
			}
			if len(stack) > height {
				continue
			}
			if stack = stack[:height-1]; !placed[row] {
				order, placed[row] = append(order, row), true
			}
		}
	}
	return order
}
