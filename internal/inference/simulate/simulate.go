package simulate

import (
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// Options adjusts a draw.
type Options struct {
	Seed     uint64
	Method   Method
	Progress func(fraction float64) // may be nil
}

// The streams of one seed that are not a term's.
const (
	nuggetStream = 1<<32 + iota
	exactStream
)

// Draw returns observations of a zero-mean field at one or more points, nugget included, and
// the method that it used. Repeated points share the field's value, and each has its own noise.
func Draw(ctx context.Context, model kernels.Model, dim int, points []form.Point, options Options) ([]float64, Method, error) {
	compiled, err := covariance.Compile(model, dim)
	if err != nil {
		return nil, Method{}, err
	}
	distinct, index := withoutRepeats(points)
	spectra := compiled.Waves()
	if options.Method, err = options.Method.resolve(len(distinct), spectra != nil); err != nil {
		return nil, Method{}, err
	}
	d := drawing{ctx: ctx, Options: options, dim: dim, points: distinct, field: make([]float64, len(distinct))}
	if err := d.addModel(model, spectra); err != nil {
		return nil, Method{}, err
	}
	values, noise := make([]float64, len(points)), spectrum.NewRandom(options.Seed, nuggetStream)
	for i := range values {
		values[i] = d.field[index[i]] + math.Sqrt(model.Nugget)*noise.NormFloat64()
	}
	values, err = finite(values)
	return values, options.Method, err
}

// withoutRepeats returns the distinct points, and the place of each point among them.
func withoutRepeats(points []form.Point) (distinct []form.Point, index []int32) {
	seen := make(map[form.Point]int32, len(points))
	index = make([]int32, len(points))
	for i, p := range points {
		at, ok := seen[p]
		if !ok {
			at, distinct = int32(len(distinct)), append(distinct, p)
			seen[p] = at
		}
		index[i] = at
	}
	return distinct, index
}

// drawing is a draw in progress, to which each term adds its own field.
type drawing struct {
	Options
	ctx         context.Context
	dim         int
	points      []form.Point
	field       []float64
	term, terms int
}

func (d *drawing) addModel(model kernels.Model, spectra [][]spectrum.Component) (err error) {
	if d.Method.Kind == Exact {
		return d.addExact(model.Terms)
	}
	for d.terms = len(model.Terms); d.term < d.terms && err == nil; d.term++ {
		if d.Method.Kind == Waves {
			err = d.addWaves(spectra[d.term])
		} else {
			err = d.addVecchia(model.Terms[d.term])
		}
	}
	return err
}

// report passes on how much of the current term is done, and says whether to go on.
func (d *drawing) report(fraction float64) error {
	if d.Progress != nil {
		d.Progress((float64(d.term) + fraction) / float64(d.terms))
	}
	return d.ctx.Err()
}

var errOverflow = fault.Overflow.Errorf("the coordinates and the model's scales are too far apart to simulate: rescale the coordinates")

func finite(values []float64) ([]float64, error) {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, errOverflow
		}
	}
	return values, nil
}
