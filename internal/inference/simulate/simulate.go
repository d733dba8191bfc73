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
	members, method, err := Ensemble(ctx, model, dim, points, 1, options)
	if err != nil {
		return nil, method, err
	}
	return members[0], method, nil
}

// mostValues bounds the points of an ensemble times its members. They take 160 MB, and are copied on their way out.
const mostValues = 20_000_000

// Ensemble is [Draw] for several members, which share the costly part of the work. A member does not
// depend on how many follow it.
func Ensemble(ctx context.Context, model kernels.Model, dim int, points []form.Point, count int, options Options) ([][]float64, Method, error) {
	compiled, err := covariance.Compile(model, dim)
	if err != nil {
		return nil, Method{}, err
	}
	if most := mostValues / len(points); count > most {
		return nil, Method{}, fault.TooLarge.Optionf("members", "is %d, but a draw that involves %d points can have at most %d: make several calls with other seeds",
			count, len(points), most)
	}
	distinct, index := withoutRepeats(points)
	spectra := compiled.Waves()
	if options.Method, err = options.Method.resolve(len(distinct), spectra != nil); err != nil {
		return nil, Method{}, err
	}
	d := drawing{ctx: ctx, Options: options, dim: dim, points: distinct, fields: zeros(count, len(distinct))}
	if err := d.addModel(model, spectra); err != nil {
		return nil, Method{}, err
	}
	noise, sd := spectrum.NewRandom(options.Seed, nuggetStream), math.Sqrt(model.Nugget)
	for k, field := range d.fields {
		values := make([]float64, len(points))
		for i := range values {
			values[i] = field[index[i]] + sd*noise.NormFloat64()
		}
		if d.fields[k], err = finite(values); err != nil {
			return nil, Method{}, err
		}
	}
	return d.fields, options.Method, nil
}

func zeros(members, points int) [][]float64 {
	fields := make([][]float64, members)
	for k := range fields {
		fields[k] = make([]float64, points)
	}
	return fields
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
	fields      [][]float64 // one for each member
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
