package likelihood

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// Fisher's information is the curvature that the log-likelihood has on average, if the model is right. It does not
// depend on the values, so a few blocks give it well enough to guide a search (Guinness 2021).
//
// Let a block's covariance K = UᵀU change by D, and let v = U⁻ᵀ·D·b_i, where U·b_i is the ith unit vector.
// Then the response at position i has the information Σ_(j<i) v_j² + ½·v_i².

// Informer computes the information of a likelihood from a few of its blocks.
type Informer struct {
	data     *Data
	blocks   []neighbors.Block // whose weights make the responses add up to 1
	tabulate tabulator
}

// NewInformer returns that of a window or of a sum over blocks, from about count of its responses. It is nil for any other likelihood.
func NewInformer(l Likelihood, count int) *Informer {
	var x Informer
	switch l := l.(type) {
	case interface{ Unwrap() Likelihood }:
		return NewInformer(l.Unwrap(), count)
	case *window:
		sites := l.data.Sites
		points := make([]form.Point, (l.lags+1)*len(sites))
		for i := range points {
			points[i] = sites[i%len(sites)].Add(form.Point{T: float64(i/len(sites)) * l.data.Lattice})
		}
		b := neighbors.Whole(len(points))
		b.Responses = b.Responses[len(points)-len(sites):]
		x.data, x.blocks = &Data{Layout: NewLayout(points, l.data.Dim)}, []neighbors.Block{b}
		x.tabulate = func(kernel *covariance.Kernel) (*lagTable, error) {
			return newStationTable(x.data.Design, kernel, l.lags)
		}
	case *blockSum:
		const mostResponses = 16
		x.data = l.data
		responses := 0
		for _, b := range l.blocks {
			responses += min(len(b.Responses), mostResponses)
		}
		for i, stride := 0, (responses+count-1)/count; i < len(l.blocks); i += stride {
			b := l.blocks[min(i+stride/2, len(l.blocks)-1)]
			all := b.Responses
			b.Responses = nil
			for k := len(all) - 1; k >= 0; k -= (len(all) + mostResponses - 1) / mostResponses {
				b.Responses = append(b.Responses, all[k])
			}
			b.Weight = cmp.Or(b.Weight, 1) * float64(len(all)) / float64(len(b.Responses))
			x.blocks = append(x.blocks, b)
		}
	default:
		return nil
	}
	total := 0.0
	for _, b := range x.blocks {
		total += cmp.Or(b.Weight, 1) * float64(len(b.Responses))
	}
	for i, b := range x.blocks {
		x.blocks[i].Weight = cmp.Or(b.Weight, 1) / total
	}
	return &x
}

// nudge is a small change to one term of a model, or to none, and to its nugget.
type nudge struct {
	solver     // of the term after the change
	term   int // −1 for none
	nugget float64
}

// Information returns that of one reading about some small steps from θ, as a matrix in row order. Each step is given by
// the θ to which it leads, and may change the nugget and one term. The result is nil if a block will not factorise.
func (x *Informer) Information(shape *covariance.Model, theta []float64, steps [][]float64) []float64 {
	model, failed := shape.With(theta), false
	prepare := func(s *solver, term kernels.Term) {
		failed = failed || s.prepare(x.data, kernels.Model{Terms: []kernels.Term{term}}, nil, true, x.tabulate) != nil
	}
	terms, nudges := make([]solver, len(model.Terms)), make([]nudge, len(steps))
	for t := range terms {
		prepare(&terms[t], model.Terms[t])
	}
	for k, step := range steps {
		d := &nudges[k]
		d.term, d.nugget = -1, step[len(step)-1]-model.Nugget
		for _, p := range shape.Params {
			if p.Path.Term >= 0 && !slices.Equal(p.In(step), p.In(theta)) {
				d.term = p.Path.Term
			}
		}
		if d.term >= 0 {
			prepare(&d.solver, shape.With(step).Terms[d.term])
		}
	}
	negated := linalg.New(len(steps), len(steps))
	var w informationWork
	for i := 0; i < len(x.blocks) && !failed; i++ {
		failed = !w.add(x.blocks[i], terms, model.Nugget, nudges, negated)
	}
	var information []float64
	for i := range steps {
		for j := range steps {
			information = append(information, -negated.At(min(i, j), max(i, j)))
		}
	}
	if failed || math.IsNaN(0*floats.Sum(information)) {
		return nil
	}
	return information
}

// informationWork holds the buffers of one block.
type informationWork struct{ factor, columns, change, moved, stacked linalg.Matrix }

// add subtracts a block's information from the upper triangle of negated, and reports false if it cannot be had.
func (w *informationWork) add(b neighbors.Block, terms []solver, nugget float64, nudges []nudge, negated *linalg.Matrix) bool {
	n, r, u := len(b.Members), len(b.Responses), &w.factor
	u.Reset(n, n)
	for t := range terms {
		own := &terms[t].factor
		if own.Reset(n, n); terms[t].fill(b.Members, own) != nil {
			return false
		}
		floats.Add(u.Data, own.Data)
	}
	for i := range n {
		u.Set(i, i, u.At(i, i)+nugget)
	}
	if !linalg.Cholesky(u, pivotFloor*u.At(0, 0)) {
		return false
	}
	w.columns.Reset(n, r)
	for c, i := range b.Responses {
		w.columns.Set(int(i), c, 1)
	}
	linalg.BackSolve(u, &w.columns)

	// Each step has a whole number of tiles in moved, which ends as −v for each response.
	width, d := (r+3)&^3, &w.change
	w.moved.Reset(n, width*len(nudges))
	for k := range nudges {
		nudge := &nudges[k]
		if d.Reset(n, n); nudge.term >= 0 {
			if nudge.fill(b.Members, d) != nil {
				return false
			}
			for i := range n {
				after, before := d.Row(i), terms[nudge.term].factor.Row(i)
				for j := i; j < n; j++ {
					after[j] -= before[j]
					d.Data[j*d.Stride+i] = after[j]
				}
			}
		}
		for i := range n {
			d.Data[i*d.Stride+i] += nudge.nugget
		}
		linalg.SubMul(w.moved.View(0, k*width, n, r), d, &w.columns)
	}
	linalg.ForwardSolve(u, &w.moved)
	for c, last := range b.Responses {
		w.stacked.Reset(int(last)+1, len(nudges))
		for j := range w.stacked.Rows {
			share, from, to := math.Sqrt(b.Weight), w.moved.Row(j)[c:], w.stacked.Row(j)
			if j == int(last) {
				share /= math.Sqrt2
			}
			for k := range to {
				to[k] = share * from[k*width]
			}
		}
		linalg.SubMulTUpper(negated, &w.stacked, &w.stacked)
	}
	return true
}
