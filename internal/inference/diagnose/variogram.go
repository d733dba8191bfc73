package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// VariogramOptions may all be left out.
type VariogramOptions struct {
	Model *kernels.Model `json:"model"` // whose variogram to give beside that of the data
	Lags  []int          `json:"lags"`  // in time steps; 0, 1, 2 and 3 by default
	Bins  *int           `json:"bins"`  // of distance; 12 by default
	// Pairs that lie farther apart are left out. The default is the region's diagonal, or half of it for more than 20 sites.
	MaxDistance *float64 `json:"maxDistance"`
	// Up to 8 directions, each of which gets a variogram of its own. [0, 45, 90, 135] shows an anisotropy.
	Directions []Direction `json:"directions"`
	Tolerance  *float64    `json:"tolerance"` // the degrees by which a pair may differ from a direction; 22.5 by default
}

// Variogram is half the mean squared difference of two readings, by their distance and lag.
type Variogram struct {
	MaxDistance float64                `json:"maxDistance"`
	Variance    float64                `json:"variance"`             // of the values, which is where the variogram levels off
	Lags        []VariogramCurve       `json:"lags"`                 // of the pairs in all directions
	Directions  []DirectionalVariogram `json:"directions,omitempty"` // one for each that was asked for
	Diagnostic
}

// VariogramCurve has an entry for each bin of distance that holds a pair. Distance 0 is a bin of its own.
type VariogramCurve struct {
	Lag      int         `json:"lag"`
	Distance wire.Floats `json:"distance"` // the mean over the pairs
	Gamma    wire.Floats `json:"gamma"`
	Pairs    wire.Floats `json:"pairs"`
	// The model's variogram averaged over the same pairs, with their directions and exact times.
	Expected wire.Floats `json:"expected,omitempty"`
}

const (
	variogramPairs = 3_000_000 // at one lag
	modelPairs     = 8192      // of one bin
	mostBins       = 100
	// fewSites is as many as make so few distances that none should be left out.
	fewSites = 20
)

// Variogram returns the empirical variogram, and beside it what a model expects.
func (r *Record) Variogram(ctx context.Context, o VariogramOptions) (Variogram, error) {
	v := Variogram{MaxDistance: r.diameter(), Variance: r.variance, Diagnostic: r.diagnostic()}
	if len(r.design.Sites) > fewSites {
		v.MaxDistance /= 2
	}
	bins := 12
	if o.Lags == nil {
		o.Lags = []int{0, 1, 2, 3}
	}
	if o.Bins != nil {
		if bins = *o.Bins; bins < 1 || bins > mostBins {
			return v, fault.BadOption.Errorf("bins is %d, but must be from 1 to %d", bins, mostBins)
		}
	}
	if o.MaxDistance != nil {
		if v.MaxDistance = *o.MaxDistance; !(v.MaxDistance > 0) {
			return v, fault.BadOption.Errorf("maxDistance is %v, but must be above 0", v.MaxDistance)
		}
	}
	if err := checkLags(o.Lags, 0); err != nil {
		return v, err
	}
	model, err := r.stationary(o.Model)
	if err != nil {
		return v, err
	}
	var cones []cone
	var rose compass.Rose
	if len(o.Directions) > 0 {
		rose = r.units.Rose(r.design.Sites)
		v.Add(rose.Notices()...)
	}
	if cones, v.Directions, err = r.cones(rose, o.Directions, o.Tolerance); err != nil {
		return v, err
	}
	stride, filled := 1, 0
	for _, lag := range o.Lags {
		if ctx.Err() != nil {
			return v, ctx.Err()
		}
		pairs := r.pairs(lag, v.MaxDistance, variogramPairs)
		curve := binPairs(pairs, bins, nil, false, model != nil).curve(lag, model)
		v.Lags, stride, filled = append(v.Lags, curve), max(stride, pairs.stride), filled+len(curve.Gamma)
		for i := range cones {
			b := binPairs(pairs, bins, &cones[i], lag == 0, model != nil)
			v.Directions[i].Lags = append(v.Directions[i].Lags, b.curve(lag, model))
		}
	}
	if filled == 0 {
		return v, fault.TooFewData.Errorf("no two readings lie at these lags and within this distance: raise maxDistance, or change lags or timeStep")
	}
	if stride > 1 {
		v.Add(report.SampledPairs(stride))
	}
	for i, d := range v.Directions {
		if !slices.ContainsFunc(d.Lags, VariogramCurve.leavesTheSite) {
			v.Add(report.EmptyDirection(i, d.Toward))
		}
	}
	return v, nil
}

// leavesTheSite reports whether the curve holds any pair at two places.
func (c VariogramCurve) leavesTheSite() bool {
	return len(c.Distance) > 0 && c.Distance[len(c.Distance)-1] > 0
}

type variogramBin struct {
	pairs            int
	distance, square float64
	sample           []form.Point // a reservoir of the pairs' lags
}

// binning sums pairs by distance. Its first bin is for distance 0.
type binning []variogramBin

// binPairs sums the pairs within reach, and within a cone if there is one. Each cone takes a pass
// of its own, because a loop over cones for every pair slows the usual case, which has none.
func binPairs(pairs pairing, count int, within *cone, eitherWay, sampled bool) binning {
	bins, random := make(binning, count+1), newSampler()
	pairs.each(func(_ int, later, earlier *reading) {
		lag := later.Sub(earlier.Point)
		distance, b := length(lag), &bins[0]
		if distance > pairs.reach || within != nil && !within.holds(lag, eitherWay) {
			return
		}
		if distance > 0 {
			b = &bins[max(1, int(math.Ceil(distance/pairs.reach*float64(count))))]
		}
		difference := later.value - earlier.value
		b.pairs, b.distance, b.square = b.pairs+1, b.distance+distance, b.square+difference*difference
		if !sampled {
			return
		}
		if len(b.sample) < modelPairs {
			b.sample = append(b.sample, lag)
		} else if place := random.below(b.pairs); place < modelPairs {
			b.sample[place] = lag
		}
	})
	return bins
}

func (b binning) curve(lag int, model *stationary) VariogramCurve {
	curve := VariogramCurve{Lag: lag}
	for _, bin := range b {
		if bin.pairs == 0 {
			continue
		}
		n := float64(bin.pairs)
		curve.Distance, curve.Gamma, curve.Pairs = append(curve.Distance, bin.distance/n), append(curve.Gamma, bin.square/n/2), append(curve.Pairs, n)
		if model != nil {
			values := make([]float64, len(bin.sample))
			model.lags.Lags(bin.sample, values)
			curve.Expected = append(curve.Expected, model.lags.Variance+model.nugget-floats.Sum(values)/float64(len(values)))
		}
	}
	return curve
}
