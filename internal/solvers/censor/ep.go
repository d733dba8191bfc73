package censor

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/lanes"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// EP is expectation propagation for a truncated normal distribution. It replaces each censored reading by a
// pseudo-reading with a noise of its own, such that the mean and variance of that entry, given all the others'
// pseudo-readings, are the same under its own pseudo-reading as under its limit.
//
// The zero value is ready for use. It keeps its buffers between calls, and serves one goroutine.
type EP struct {
	// Tolerance is the change in an entry's mean or variance, relative to its spread, that is not worth an update.
	// It is 1e-4 by default, which a gradient summed over thousands of blocks needs. A prediction can do with 0.01.
	Tolerance float64

	order      []int // the exact readings, and then the censored ones
	joint      linalg.Matrix
	covariance linalg.Matrix // of the censored entries, given the exact readings and the sites; its upper triangle
	mean       []float64     // of the same, less their limits
	sites      []site
	// Updates of the covariance wait here until there are enough for one product: it is yet to lose rowsᵀ·scaled.
	rows, scaled linalg.Matrix
}

// site is a pseudo-reading, measured from its limit, and what its last visit found.
type site struct {
	precision, shift           float64 // one over its noise, and its value over its noise
	cavityMean, cavityVariance float64 // of its entry, given all but this site
	mean, variance             float64 // of the same, given the limit too
}

// proposed returns the site that turns the cavity into that mean and variance.
func (s site) proposed() site {
	s.precision = max(1/s.variance-1/s.cavityVariance, faintest/s.variance)
	s.shift = s.mean/s.variance - s.cavityMean/s.cavityVariance
	return s
}

const (
	batch      = 4 // updates in one product
	mostSweeps = 60
	// faintest is the least precision of a pseudo-reading, relative to that of its entry, which keeps its noise finite.
	faintest = 1e-12
	// pivotFloor is the least conditional variance of an exact reading, relative to the total.
	pivotFloor = 1e-12
)

// PseudoReadings replaces the censored ones among some readings. It is given the upper triangle of their covariance
// matrix, and each one's residual from its mean: that of the limit, if it is censored. It overwrites those with the
// pseudo-readings, and sets the noise that each reading adds to the diagonal. Kriging from them is then kriging from
// the censored data. It reports false if the matrix is singular.
func (e *EP) PseudoReadings(k *linalg.Matrix, residual []float64, censored []bool, noise []float64) bool {
	clear(noise)
	e.order, e.sites = e.order[:0], e.sites[:0]
	for i, is := range censored {
		if !is {
			e.order = append(e.order, i)
		}
	}
	exact := len(e.order)
	for i, is := range censored {
		if is {
			e.order, e.sites = append(e.order, i), append(e.sites, site{})
		}
	}
	if len(e.sites) == 0 {
		return true
	}
	if !e.condition(k, residual, exact) || !e.propagate() {
		return false
	}
	for c, i := range e.order[exact:] {
		s := &e.sites[c]
		*s = s.proposed() // a step too small for an update still takes the bias out of a gradient
		residual[i], noise[i] = residual[i]+s.shift/s.precision, 1/s.precision
	}
	return true
}

// Excess returns by how much the log probability of the last call's readings exceeds the Gaussian log density of their
// pseudo-readings. At a fixed point its derivative by the mean and the covariance is 0, so the two have one gradient.
func (e *EP) Excess() (sum float64) {
	for _, s := range e.sites {
		total, miss := s.cavityVariance+1/s.precision, s.cavityMean-s.shift/s.precision
		sum += logBelow(-s.cavityMean/math.Sqrt(s.cavityVariance)) + (math.Log(2*math.Pi*total)+miss*miss/total)/2
	}
	return sum
}

// condition sets the mean and the covariance of the censored entries, given the exact readings alone.
func (e *EP) condition(k *linalg.Matrix, residual []float64, exact int) bool {
	entry := func(i, j int) float64 { return k.At(min(i, j), max(i, j)) }
	// The censored columns start on a whole tile, and the residuals follow them.
	count, start := len(e.sites), (exact+3)&^3
	e.joint.Reset(exact, start+count+1)
	e.covariance.Reset(count, count+1)
	for a, i := range e.order {
		var beside []float64
		if a < exact {
			row := e.joint.Row(a)
			for b, j := range e.order[a:exact] {
				row[a+b] = k.At(i, j)
			}
			beside = row[start:]
			for c, j := range e.order[exact:] {
				beside[c] = entry(i, j)
			}
		} else {
			beside = e.covariance.Row(a - exact)
			for c, j := range e.order[a:] {
				beside[a-exact+c] = k.At(i, j)
			}
		}
		beside[count] = residual[i]
	}
	if exact > 0 {
		if !linalg.Cholesky(&e.joint, pivotFloor*k.At(0, 0)) {
			return false
		}
		whitened := e.joint.View(0, start, exact, count+1)
		linalg.SubMulTUpper(&e.covariance, whitened, whitened)
	}
	e.mean = slices.Grow(e.mean[:0], count+1)[:count+1] // which is read in pairs
	for c := range count {
		e.mean[c] = -e.covariance.At(c, count)
	}
	e.covariance.Cols = count
	return true
}

// propagate updates one site after another, until a sweep over them changes none.
func (e *EP) propagate() bool {
	tolerance, count := cmp.Or(e.Tolerance, 1e-4), len(e.sites)
	e.rows.Reset(batch, count)
	e.scaled.Reset(batch, count)
	e.rows.Rows = 0
	for sweep, changed := 0, true; changed && sweep < mostSweeps; sweep++ {
		changed = false
		for c := range e.sites {
			mean, variance := e.mean[c], e.covariance.At(c, c)
			for k := range e.rows.Rows {
				variance -= e.rows.At(k, c) * e.scaled.At(k, c)
			}
			s := &e.sites[c]
			inflation := 1 / (1 - s.precision*variance)
			if s.cavityMean, s.cavityVariance = (mean-s.shift*variance)*inflation, variance*inflation; !(variance > 0 && inflation > 0) {
				return false
			}
			spread := math.Sqrt(s.cavityVariance)
			ratio, share := moments(-s.cavityMean / spread)
			s.mean, s.variance = s.cavityMean-spread*ratio, s.cavityVariance*share
			move, shrink := s.mean-mean, 1-s.variance/variance
			if move*move < tolerance*tolerance*variance && math.Abs(shrink) < tolerance {
				continue
			}
			*s = s.proposed()
			e.update(c, move/variance, shrink/variance)
			changed = true
		}
	}
	e.flush()
	return true
}

// update adds a multiple of column c of the covariance to the mean, and takes a multiple of its square from the covariance.
func (e *EP) update(c int, toMean, fromCovariance float64) {
	waiting := e.rows.Rows
	row := e.rows.Row(waiting)
	for j := range c {
		row[j] = e.covariance.Data[j*e.covariance.Stride+c]
	}
	copy(row[c:], e.covariance.Row(c)[c:])
	// One pass takes two entries at a time, and all three earlier rows: the weight of one that is not waiting is 0.
	var weights [batch - 1]lanes.Pair
	for k := range waiting {
		weights[k] = lanes.Both(e.scaled.At(k, c))
	}
	stride, forMean, forScaled := e.rows.Stride, lanes.Both(toMean), lanes.Both(fromCovariance)
	rows, scaled := e.rows.Data, e.scaled.Data[waiting*stride:]
	for j := 0; j < len(row); j += 2 {
		own, mean := pairAt(rows, waiting*stride+j), pairAt(e.mean, j)
		v := lanes.Load(own).Sub(weights[0].Mul(lanes.Load(pairAt(rows, j)))).
			Sub(weights[1].Mul(lanes.Load(pairAt(rows, stride+j)))).Sub(weights[2].Mul(lanes.Load(pairAt(rows, 2*stride+j))))
		v.StoreArray(own)
		v.Mul(forScaled).StoreArray(pairAt(scaled, j))
		lanes.Load(mean).Add(v.Mul(forMean)).StoreArray(mean)
	}
	if e.rows.Rows++; e.rows.Rows == batch {
		e.flush()
	}
}

func pairAt(numbers []float64, i int) *[2]float64 { return (*[2]float64)(numbers[i : i+2]) }

func (e *EP) flush() {
	linalg.SubMulTUpper(&e.covariance, &e.scaled, &e.rows)
	e.rows.Rows = 0
}
