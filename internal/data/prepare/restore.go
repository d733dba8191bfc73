package prepare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Restoration returns prepared values to the original units, at a list of points. At point i,
// the transform of the original value is shift[i] + scale[i]·z.
type Restoration struct {
	Unit    string          // of the original values; empty without a recipe
	Notices []report.Notice // what had to be interpolated

	transform    transform
	limit, floor float64 // a transformed value at or below the limit, which may be −∞, is restored to the floor
	shift, scale []float64
	doubt        []float64 // the variance of shift
}

// Restore evaluates the recipe at some places and times. Without a recipe, values stay as they are.
func Restore(r *dataset.Recipe, at dataset.Data) (Restoration, error) {
	n := at.Len()
	back := Restoration{limit: math.Inf(-1), shift: make([]float64, n), scale: slices.Repeat([]float64{1}, n), doubt: make([]float64, n)}
	if r == nil {
		return back, nil
	}
	back.Unit = r.Unit
	var censorAt *float64
	for _, step := range r.Steps {
		switch {
		case !ChangesValues(step):
		case step.Kind == censoring && step.Limit != nil && step.Floor != nil:
			censorAt, back.floor = step.Limit, *step.Floor
		case transform(step).isWhole():
			back.transform = transform(step)
		default:
			e, err := effectOf(step, at)
			if err != nil {
				return back, err
			}
			back.add(e, divides(step))
		}
	}
	if censorAt != nil {
		back.limit = back.transform.forward(*censorAt)
	}
	return back, nil
}

func (b *Restoration) censors() bool { return !math.IsInf(b.limit, -1) }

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

// untransform never decreases. A limit that has been shifted and scaled comes back a little off, and still counts as censored.
func (b *Restoration) untransform(v float64) float64 {
	if b.censors() && v <= b.limit+1e-12*math.Abs(b.limit) {
		return b.floor
	}
	return b.transform.inverse(v)
}

// Limit returns the prepared value at or below which a reading at point i is censored, or −∞ if none is.
func (b Restoration) Limit(i int) float64 { return (b.limit - b.shift[i]) / b.scale[i] }

// Prepared returns the prepared value that a reading at point i exceeds just when it exceeds y in the original units.
// That is −∞ if every reading does.
func (b Restoration) Prepared(i int, y float64) float64 {
	return (b.forward(y) - b.shift[i]) / b.scale[i]
}

func (b *Restoration) forward(y float64) float64 {
	if b.censors() && y >= b.floor {
		return max(b.limit, b.transform.forward(y))
	} else if b.censors() {
		return math.Inf(-1)
	}
	return b.transform.forward(y)
}

// gaussian undoes the shifts and scales of a normal distribution.
func (b Restoration) gaussian(i int, mean, variance float64) (float64, float64) {
	return b.shift[i] + b.scale[i]*mean, b.scale[i]*b.scale[i]*max(variance, 0) + b.doubt[i]
}

// Quantile restores the value that lies z standard deviations above a normal mean.
func (b Restoration) Quantile(i int, mean, variance, z float64) float64 {
	m, v := b.gaussian(i, mean, variance)
	return b.untransform(m + z*math.Sqrt(v))
}

// Interval restores the interval that reaches z standard deviations to either side of a normal mean.
func (b Restoration) Interval(i int, mean, variance, z float64) (lower, upper float64) {
	return b.Quantile(i, mean, variance, -z), b.Quantile(i, mean, variance, z)
}

// Exceedance returns the chance that the original value at point i is above y, where the prepared one is normal.
func (b Restoration) Exceedance(i int, mean, variance, y float64) float64 {
	m, v := b.gaussian(i, mean, variance)
	if excess := m - b.forward(y); excess != 0 || v > 0 {
		return normalBelow(excess / math.Sqrt(v))
	}
	return 0
}

// Moments returns the mean and variance of the original value at point i, where the prepared one is normal.
func (b Restoration) Moments(i int, mean, variance float64) (float64, float64) {
	m, v := b.gaussian(i, mean, variance)
	switch kind := b.transform.Kind; {
	case b.censors() || kind != "" && kind != squareRoot && kind != logarithm:
		return b.integratedMoments(m, math.Sqrt(v))
	case kind == squareRoot:
		m, v = squaredMoments(m, v)
	case kind == logarithm:
		m = math.Exp(m + v/2)
		v = m * m * math.Expm1(v)
	}
	return m - b.transform.Offset, v
}

// integratedMoments sums about the median, which keeps the digits of a small variance.
func (b Restoration) integratedMoments(m, sd float64) (mean, variance float64) {
	median := b.untransform(m)
	if sd == 0 {
		return median, 0
	}
	var first, second float64
	add := func(z, weight float64) {
		excess := b.untransform(m+sd*z) - median
		first, second = first+weight*excess, second+weight*excess*excess
	}
	flat := b.limit // up to here, all values are restored to one
	if b.transform.exponent() > 0 {
		flat = max(flat, 0)
	}
	if flat = (flat - m) / sd; !math.IsInf(flat, -1) {
		add(flat-1, normalBelow(flat))
	}
	overNormal(flat, math.Inf(1), add)
	return median + first, max(second-first*first, 0)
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
		switch {
		case !back.censors() || !prepared.IsCensored(i):
			original[i] = back.Value(i, z)
		case prepared.Recorded != nil:
			original[i] = prepared.Recorded[i]
		default:
			original[i] = back.floor
		}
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

// LogJacobians returns log |dz/dy| for each prepared value z, whose original is y. It is 0 for a censored
// reading, whose chance is the same on every scale.
//
// A root is infinitely steep at 0. So a 0 stands for all the values below half the least positive one,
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
		if terms[i] = 0; !prepared.IsCensored(i) {
			terms[i] = back.transform.logSlope(v, least) - math.Log(back.scale[i])
		}
	}
	return terms, nil
}
