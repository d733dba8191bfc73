package simulate

import (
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
	measure := measureOf(kernel.Model, d.points)
	measure.Flow = covariance.DriftFlow(term)
	given, err := d.conditioningSets(measure)
	if err != nil {
		return err
	}
	var u linalg.Matrix
	members, r := len(d.fields), spectrum.NewRandom()
	values, weights := make([]float64, len(d.points)*members), make([]float64, d.Method.Neighbors+1)
	for done, row := range parentsFirst(given) {
		if done%2048 == 0 {
			if err := d.report(float64(done) / float64(len(d.points))); err != nil {
				return err
			}
		}
		if err := factor(kernel, given[row], &u); err != nil {
			return err
		}
		last, own := len(given[row])-1, values[int(row)*members:][:members]
		linalg.Regress(&u, weights[:last])
		r.Jump(d.Seed, uint64(d.term), uint64(row))
		for k := range own {
			value := u.At(last, last) * r.NormFloat64()
			for i, weight := range weights[:last] {
				value += weight * values[int(given[row][i])*members+k]
			}
			own[k] = value
			d.fields[k][row] += value
		}
	}
	return nil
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
