package prepare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Restoration returns prepared values to the original units, at a list of points. At point i,
// the root or logarithm of the original value is shift[i] + scale[i]·z.
type Restoration struct {
	Unit    string          // of the original values; empty without a recipe
	Notices []report.Notice // what had to be interpolated

	transform    dataset.Step
	shift, scale []float64
	doubt        []float64 // the variance of shift
}

// Restore evaluates the recipe at some places and times. Without a recipe, values stay as they are.
func Restore(r *dataset.Recipe, at dataset.Data) (Restoration, error) {
	n := at.Len()
	back := Restoration{shift: make([]float64, n), scale: slices.Repeat([]float64{1}, n), doubt: make([]float64, n)}
	if r == nil {
		return back, nil
	}
	back.Unit = r.Unit
	for _, step := range r.Steps {
		switch step.Kind {
		case selection, exclusion, holdOut:
		case squareRoot, logarithm:
			back.transform = step
		default:
			e, err := effectOf(step, at)
			if err != nil {
				return back, err
			}
			back.add(e, divides(step))
		}
	}
	return back, nil
}

func (b *Restoration) add(e effect, divides bool) {
	b.Notices = append(b.Notices, e.notices...)
	for i, amount := range e.amounts {
		if divides {
			b.scale[i] *= amount
			continue
		}
		b.shift[i] += b.scale[i] * amount
		if e.doubts != nil {
			b.doubt[i] += b.scale[i] * b.scale[i] * e.doubts[i]
		}
	}
}

// Value restores the prepared value z at point i.
func (b Restoration) Value(i int, z float64) float64 { return b.untransform(b.shift[i] + b.scale[i]*z) }

// untransform takes a negative root as 0, so that it never decreases.
func (b Restoration) untransform(v float64) float64 {
	switch b.transform.Kind {
	case squareRoot:
		v = max(v, 0)
		return v*v - b.transform.Offset
	case logarithm:
		return math.Exp(v) - b.transform.Offset
	}
	return v
}

// gaussian undoes the shifts and scales of a normal distribution.
func (b Restoration) gaussian(i int, mean, variance float64) (float64, float64) {
	return b.shift[i] + b.scale[i]*mean, b.scale[i]*b.scale[i]*max(variance, 0) + b.doubt[i]
}

// Interval restores the interval that reaches z standard deviations to either side of a normal mean.
func (b Restoration) Interval(i int, mean, variance, z float64) (lower, upper float64) {
	m, v := b.gaussian(i, mean, variance)
	return b.untransform(m - z*math.Sqrt(v)), b.untransform(m + z*math.Sqrt(v))
}

// Moments returns the mean and variance of the original value at point i, where the prepared one is normal.
func (b Restoration) Moments(i int, mean, variance float64) (float64, float64) {
	m, v := b.gaussian(i, mean, variance)
	switch b.transform.Kind {
	case squareRoot:
		m, v = squaredMoments(m, v)
	case logarithm:
		m = math.Exp(m + v/2)
		v = m * m * math.Expm1(v)
	}
	return m - b.transform.Offset, v
}

// squaredMoments returns the mean and variance of max(Y, 0)² for Y ~ N(m, v).
func squaredMoments(m, v float64) (mean, variance float64) {
	sd := math.Sqrt(v)
	switch {
	case m >= 8*sd:
		return m*m + v, 2 * v * (2*m*m + v)
	case m <= -8*sd:
		return 0, 0
	}
	above, density := math.Erfc(-m/sd/math.Sqrt2)/2, math.Exp(-m*m/v/2)/(math.Sqrt2*math.SqrtPi)
	mean = (m*m+v)*above + m*sd*density
	fourth := (m*m*m*m+6*m*m*v+3*v*v)*above + (m*m+5*v)*m*sd*density
	return mean, max(fourth-mean*mean, 0)
}

// Original returns prepared values to the original units.
func Original(r *dataset.Recipe, prepared dataset.Data) ([]float64, error) {
	back, err := Restore(r, prepared)
	if err != nil {
		return nil, err
	}
	original := make([]float64, prepared.Len())
	for i, z := range prepared.Value {
		original[i] = back.Value(i, z)
	}
	if r != nil && len(original) > 0 {
		roundOff(original)
	}
	return original, nil
}

// roundOff clears the rounding errors around 0, which would decide whether a value has a root or a logarithm.
func roundOff(values []float64) {
	size := max(slices.Max(values), -slices.Min(values))
	for i, v := range values {
		if math.Abs(v) < 1e-14*size {
			values[i] = 0
		}
	}
}

// LogJacobian is the sum of [LogJacobians]. Added to a log-likelihood of the prepared values, it gives
// that of the original ones, so that recipes on different scales can be compared.
func LogJacobian(r *dataset.Recipe, prepared dataset.Data) (float64, error) {
	terms, err := LogJacobians(r, prepared)
	return floats.Sum(terms), err
}

// LogJacobians returns log |dz/dy| for each prepared value z, whose original is y.
//
// The square root is infinitely steep at 0. So a 0 stands for all the values below half the least positive one,
// and takes the mean slope over them.
func LogJacobians(r *dataset.Recipe, prepared dataset.Data) ([]float64, error) {
	back, err := Restore(r, prepared)
	if err != nil {
		return nil, err
	}
	terms, greatest := make([]float64, prepared.Len()), 0.0
	for i, z := range prepared.Value {
		terms[i] = back.shift[i] + back.scale[i]*z
		greatest = max(greatest, terms[i])
	}
	least := math.Inf(1)
	for _, v := range terms {
		if v > 1e-7*greatest { // a smaller root is the rounding of 0
			least = min(least, v)
		}
	}
	for i, v := range terms {
		switch kind := back.transform.Kind; {
		case kind == logarithm:
			terms[i] = -v
		case kind != squareRoot || greatest == 0:
			terms[i] = 0
		case v >= least:
			terms[i] = -math.Log(2 * v)
		default:
			terms[i] = -math.Log(least / math.Sqrt2)
		}
		terms[i] -= math.Log(back.scale[i])
	}
	return terms, nil
}
